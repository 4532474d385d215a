// Lays the lines out in bundles, at their initial state.
#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "solver/hammer/grid/deferred_friction.h"
#include "solver/hammer/memory/packed_grid.h"

namespace pipewave::solver {
namespace {

/// Filling the lanes is at least the work of this many steps.
constexpr double kFillingSteps = 2;
/// The scale of a line without friction: far too small a loss to change a double, and exact.
constexpr double kLeastResistance = 0x1p-200;

/// Hands out consecutive vectors, or only counts them while it has no memory.
class Carver {
 public:
  Carver(double* start, std::size_t lanes) : start_(start), lanes_(lanes) {}

  double* take(int vectors, int skipped = 0) {
    double* place = start_ == nullptr ? nullptr : start_ + used_ + skipped * lanes_;
    used_ += vectors * lanes_;
    return place;
  }
  [[nodiscard]] std::size_t used() const { return used_; }

 private:
  double* start_;
  std::size_t lanes_;
  std::size_t used_ = 0;
};

void carve(Bundle& bundle, Carver& every_step, Carver& ranges, Carver& every_block,
           Carver& cavities) {
  const Features& features = bundle.features;
  const int points = bundle.longest + 1;
  bundle.ports = every_step.take(2 * kPortSize);
  bundle.law = every_step.take(features.plain() ? kPlainLawSize
                                                : kFading + kTermSize * features.convolution +
                                                      2 * features.creep);
  if (features.fitted || features.period > 0)
    bundle.fit = (features.fitted ? every_step : every_block).take(kFitSize);
  bundle.points.cavity = cavities.take(points);
  bundle.points.largest = cavities.take(features.gas ? 0 : points);
  if (features.plain() && bundle.block == 0) {
    bundle.points.waves = every_step.take(2 * (points + 1));
    bundle.points.range = ranges.take(2 * points);
    bundle.points.floor = every_block.take(points);
    return;
  }
  Carver& home = bundle.block == 0 ? every_step : every_block;
  bundle.points.waves = home.take(2 * ((features.plain() ? points : whole_groups(points)) + 3), 2);
  bundle.points.range = home.take(2 * (points + 3), 2);
  bundle.points.floor = home.take(points);
  if (!features.plain()) {
    bundle.memory = every_step.take(points * features.memory());
    bundle.convolution = every_step.take(whole_groups(points) / kGroup *
                                         static_cast<int>(convolution_size(features.convolution)));
    bundle.slots = every_step.take(features.convolution > 0 ? whole_groups(points) : 0);
    bundle.tiles = every_step.take(kTileSize);
  }
  if (bundle.block == 0) return;
  bundle.tiles = every_block.take(tile_count(bundle.longest) * kTileSize);
  bundle.inflow = every_step.take(2 * bundle.block);
  bundle.caps = every_step.take(2 * bundle.cap_size());
}

void fill_fit(const Line& line, double* lane, std::size_t lanes) {
  const auto set = [&](std::size_t field, double value) { lane[field * lanes] = value; };
  const FrictionFit& fit = line.fit.value();
  set(kSquareLaw, line.resistance);
  set(kAtRest, correction_at_rest(line));
  set(kLaminarEnd, fit.laminar_end);
  set(kTurbulentStart, fit.turbulent_start);
  set(kLaminar, fit.laminar);
  set(kLocal, fit.local);
  for (std::size_t i = 0; i < fit.cubic.size(); ++i) set(kCubic + i, fit.cubic[i]);
  for (int i = 0; i <= FrictionFit::kDegree; ++i) set(kNumerator + i, fit.numerator[i]);
  for (int i = 0; i < FrictionFit::kDegree; ++i) set(kDenominator + i, fit.denominator[i]);
}

}  // namespace

PackedGrid::PackedGrid(const std::vector<Line>& lines, const Cuts& cuts,
                       const std::vector<std::size_t>& slots, std::size_t slot_count,
                       const Districts& districts, const Kernels& kernels, bool clamp,
                       ThreadPool& workers)
    : lines_(lines),
      districts_(districts),
      kernels_(kernels),
      lanes_(kernels.lanes),
      clamp_(clamp),
      first_port_((slot_count + kMostLanes - 1) / kMostLanes * kMostLanes),
      stretches_(bundle_lines(lines, cuts, districts, kernels.lanes)),
      first_relay_(first_port_ + 2 * stretches_.size()),
      parts_(districts.parts) {
  for (std::size_t line = 0; line < lines.size(); ++line) relays_ += districts.is_cut(line) ? 2 : 0;
  shape_bundles();
  weigh_bundles();
  allocate();
  workers.run(bundles_.size(), kFillingSteps * work(0, parts_.size()), [&](std::size_t bundle) {
    for (std::size_t lane = 0; lane < lanes_; ++lane) fill_lane(bundle * lanes_ + lane);
  });
  connect(slots);
  kernels_.prime(bundles_.data(), 0, bundles_.size(), exchange(0));
}

void PackedGrid::shape_bundles() {
  bundles_.resize(stretches_.size() / lanes_);
  for (std::size_t index = 0; index < bundles_.size(); ++index) {
    Bundle& bundle = bundles_[index];
    const Stretch* lanes = &stretches_[index * lanes_];
    bundle.features = features_of(lines_[lanes[0].line]);
    for (std::size_t lane = 0; lane < lanes_; ++lane) {
      const Features own = features_of(lines_[lanes[lane].line]);
      bundle.features.convolution = std::max(bundle.features.convolution, own.convolution);
      bundle.features.creep = std::max(bundle.features.creep, own.creep);
    }
    bundle.longest = lanes[0].reaches;
    bundle.shortest = lanes[lanes_ - 1].reaches;
    const std::size_t part = lanes[0].part;
    if (parts_[part].bundles++ == 0) parts_[part].first_bundle = index;
    // Halos are copied from points that are up to date, into points that are.
    int block = std::min(block_for(bundle.longest),
                         part < districts_.count ? kLongestBlock : districts_.span);
    if (bundle.features.period > 0) block = std::min(block, bundle.features.period);
    if (bundle.features.plain() && !lanes[0].is_halo() && block <= bundle.shortest) {
      bundle.block = block;
    }
  }
}

void PackedGrid::allocate() {
  for (const bool counting : {true, false}) {
    Carver every_step(every_step_.data(), lanes_);
    Carver ranges(ranges_.data(), lanes_);
    Carver every_block(every_block_.data(), lanes_);
    Carver cavities(cavities_.data(), lanes_);
    for (Bundle& bundle : bundles_) carve(bundle, every_step, ranges, every_block, cavities);
    if (!counting) break;
    every_step_ = AlignedArray(every_step.used() + kLookAhead * lanes_, AlignedArray::Use::dense);
    ranges_ = AlignedArray(ranges.used() + kLookAhead * lanes_, AlignedArray::Use::dense);
    every_block_ = AlignedArray(every_block.used(), AlignedArray::Use::dense);
    cavities_ = AlignedArray(cavities.used());
  }

  for (AlignedArray& values : values_) values = AlignedArray(first_relay_ + 2 * relays_);
}

void PackedGrid::fill_law(const Line& line, int reaches, Bundle& bundle, int lane) const {
  const auto set = [&](std::size_t field, double value) {
    bundle.law[field * lanes_ + lane] = value;
  };
  const double scale = bundle.features.plain() ? std::max(line.resistance, kLeastResistance) : 1;
  set(kScale, scale);
  set(kUnscale, 1 / scale);
  set(kReaches, reaches);
  set(kTopFloor, kNoFloor);
  bundle.last_places[lane] = static_cast<Place>(2 * lanes_ * reaches + lane);
  if (line.fit) fill_fit(line, bundle.fit + lane, lanes_);
  if (bundle.features.plain()) return;
  set(kResistance, line.resistance);
  set(kGas, line.gas);
  set(kBrunone, line.brunone);
  std::size_t field = kFading;
  double total = 0;
  for (const Fading& term : line.convolution) {
    for (const double value : {term.keep, term.gain, term.gain * term.keep}) {
      const auto single = static_cast<float>(value);
      auto* vector = reinterpret_cast<std::byte*>(bundle.law + lanes_ * field++);
      for (const std::size_t half : {std::size_t{0}, lanes_})
        std::memcpy(vector + sizeof single * (half + lane), &single, sizeof single);
    }
    total += term.gain;
  }
  set(kTotalGain, total);
  field = kFading + kTermSize * bundle.features.convolution;
  double gain = 0;
  for (const Fading& term : line.creep) {
    set(field++, term.keep);
    set(field++, term.gain);
    gain += term.gain;
  }
  set(kCreepDivisor, 1 / (2 + gain));
}

void PackedGrid::fill_lane(std::size_t index) {
  const Stretch& stretch = stretches_[index];
  const Line& line = lines_[stretch.line];
  Bundle& bundle = bundles_[index / lanes_];
  const auto lane = static_cast<int>(index % lanes_);
  const auto lanes = static_cast<std::ptrdiff_t>(lanes_);
  const Features& features = bundle.features;
  const PointRow& points = bundle.points;
  fill_law(line, stretch.reaches, bundle, lane);
  const double carried = line.swing / 2 - line.loss(line.swing);
  const double scale = bundle.law[kScale * lanes + lane];
  for (int x = 0; x <= bundle.longest; ++x) {
    const double head = line.initial_head(stretch.first + std::min(x, stretch.reaches));
    const double floor = x > stretch.reaches ? kNoFloor : line.floor(stretch.first + x);
    points.waves[(2 * x + kForward) * lanes + lane] = scale * (head / 2 + carried);
    points.waves[(2 * x + kBackward) * lanes + lane] = scale * (head / 2 - carried);
    points.range[(2 * x + kHighest) * lanes + lane] =
        points.range[(2 * x + kLowest) * lanes + lane] = scale * head;
    points.floor[x * lanes + lane] = floor == kNoFloor ? kNoFloor : scale * floor;
    double& top = bundle.law[kTopFloor * lanes + lane];
    top = std::max(top, points.floor[x * lanes + lane]);
    if (features.plain()) continue;
    if (features.gas) points.cavity[x * lanes + lane] = line.gas / (head - floor);
    double* memory = bundle.memory + x * lanes * features.memory() + lane;
    if (features.brunone) {
      memory[0] = 2 * carried;
      memory[lanes] = head;
    }
    if (features.convolution > 0) {
      const std::ptrdiff_t place = x / kGroup * convolution_size(features.convolution) + x % kGroup;
      bundle.convolution[place * lanes + lane] = line.swing;
      bundle.slots[x * lanes + lane] = -bundle.law[kTotalGain * lanes + lane] * line.swing;
    }
    for (int term = 1; term <= features.creep; ++term) {
      memory[(features.memory() - term) * lanes] = head;
    }
  }
  if (bundle.block > 0) fill_block_floors(stretch.reaches, bundle, lane);
}

void PackedGrid::confine_floors(std::size_t line, double first, double last) {
  const Line& own = lines_[line];
  for (std::size_t index = 0; index < stretches_.size(); ++index) {
    const Stretch& stretch = stretches_[index];
    if (stretch.line != line) continue;
    Bundle& bundle = bundles_[index / lanes_];
    const std::size_t lane = index % lanes_;
    for (int x = 0; x <= stretch.reaches; ++x) {
      const double distance = own.distance(stretch.first + x);
      const double floor =
          distance < first || distance > last ? kNoFloor : own.floor(stretch.first + x);
      bundle.points.floor[x * lanes_ + lane] =
          floor == kNoFloor ? kNoFloor : bundle.law[kScale * lanes_ + lane] * floor;
    }
    if (bundle.block > 0) fill_block_floors(stretch.reaches, bundle, static_cast<int>(lane));
  }
}

void PackedGrid::fill_block_floors(int reaches, Bundle& bundle, int lane) const {
  const auto lanes = static_cast<std::ptrdiff_t>(lanes_);
  const auto floor = [&](int x) { return bundle.points.floor[x * lanes + lane]; };
  for (int x = 0; x < bundle.block; ++x) {
    bundle.cap(0, lanes).floor[x * lanes + lane] = clamp_ ? floor(x) : kNoFloor;
    bundle.cap(1, lanes).floor[x * lanes + lane] = clamp_ ? floor(reaches - x) : kNoFloor;
  }
  const int count = tile_count(bundle.longest);
  for (int index = 0; index < count; ++index) {
    const int end = index + 1 == count ? bundle.longest + 1 : (index + 1) * kTilePoints;
    double highest = kNoFloor;
    for (int x = std::max(0, index * kTilePoints - bundle.block); x < end; ++x) {
      highest = std::max(highest, floor(x));
    }
    double* tile = bundle.tiles + lanes * index * kTileSize + lane;
    tile[kHighestFloor * lanes] = highest;
    tile[kQuietBelow * lanes] = -HUGE_VAL;
    tile[kQuietAbove * lanes] = HUGE_VAL;
  }
}

}  // namespace pipewave::solver
