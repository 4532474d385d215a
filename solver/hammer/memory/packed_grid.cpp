#include "solver/hammer/memory/packed_grid.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <tuple>
#include <utility>

namespace pipewave::solver {
namespace {

/// A step is cut into at most this many tasks, so that taking one costs little beside doing it.
constexpr std::size_t kMostTasks = 256;
/// What a bundle's two ends and their joints cost in a step, in points.
constexpr double kEndsWork = 30;

/// What a point costs in a step, as a multiple of one in a blocked bundle.
double point_work(const Bundle& bundle) {
  const Features& features = bundle.features;
  if (features.plain()) return bundle.block > 0 ? 1 : 3;
  return 5 + features.convolution + 2 * features.memory() + (features.gas ? 10 : 0);
}

}  // namespace

void PackedGrid::weigh_bundles() {
  const auto lanes = static_cast<double>(lanes_);
  for (Part& part : parts_) {
    for (const Bundle& bundle : std::span(bundles_).subspan(part.first_bundle, part.bundles)) {
      const double points = lanes * point_work(bundle) * (bundle.longest + 1);
      const double ends = lanes * (kEndsWork + bundle.block);
      const int block = std::max(bundle.block, 1);
      part.mean_work += points + ends;
      for (int step = 0; step < kLongestBlock; ++step) {
        part.work[step] += ends + (step % block == 0 ? block * points : 0);
      }
    }
  }
}

double PackedGrid::work(std::size_t first_part, std::size_t last_part) const {
  double sum = 0;
  for (std::size_t part = first_part; part < last_part; ++part) sum += parts_[part].mean_work;
  return sum;
}

void PackedGrid::count_paths(Paths& paths) const {
  for (const Bundle& bundle : bundles_) {
    ++(bundle.block > 0 ? paths.blocked_bundles
                        : (bundle.memory == nullptr ? paths.plain_bundles : paths.general_bundles));
    paths.corrected_bundles += bundle.features.period > 0 ? 1 : 0;
  }
}

std::size_t PackedGrid::port(std::size_t stretch, int side) const {
  return first_port_ + (2 * (stretch / lanes_) + side) * lanes_ + stretch % lanes_;
}

double PackedGrid::unscale(std::size_t stretch) const {
  return bundles_[stretch / lanes_].law[kUnscale * lanes_ + stretch % lanes_];
}

Exchange PackedGrid::exchange(std::size_t step) const {
  return {values(step), values(step + 1), first_port_,         sources_.data(),
          step,         clamp_,           districts_.span == 0};
}

Crossing PackedGrid::crossing(std::size_t line, std::size_t point) const {
  for (std::size_t i = first_stretch_[line] + 1; i < first_stretch_[line + 1]; ++i) {
    if (stretches_[along_[i]].first != point) continue;
    return {port(along_[i - 1], 1), port(along_[i], 0), unscale(along_[i])};
  }
  throw std::logic_error("the line is not cut at this point");
}

void PackedGrid::advance(std::size_t part, std::size_t step) {
  const Part& own = parts_[part];
  if (relays_ > 0) relay_heads(own, step);
  kernels_.advance(bundles_.data(), own.first_bundle, own.first_bundle + own.bundles,
                   exchange(step));
}

void PackedGrid::advance(std::size_t part, std::size_t step, ThreadPool& workers) {
  const Part& own = parts_[part];
  const double due = own.work[step % kLongestBlock];
  if (!workers.pays(due)) {
    advance(part, step);
    return;
  }
  if (relays_ > 0) relay_heads(own, step);
  const Exchange now = exchange(step);
  const std::size_t tasks = std::min(own.bundles, kMostTasks);
  workers.run(tasks, due, [&](std::size_t task) {
    kernels_.advance(bundles_.data(), own.first_bundle + own.bundles * task / tasks,
                     own.first_bundle + own.bundles * (task + 1) / tasks, now);
  });
}

void PackedGrid::finish(std::size_t step, ThreadPool& workers) {
  const Exchange now = exchange(step);
  workers.run(bundles_.size(), work(0, parts_.size()) * static_cast<double>(step % kLongestBlock),
              [&](std::size_t index) { kernels_.finish(bundles_[index], now); });
}

std::size_t PackedGrid::period() const {
  int steps = std::max(1, districts_.span);
  for (const Bundle& bundle : bundles_) steps = std::lcm(steps, std::max(1, bundle.block));
  return static_cast<std::size_t>(steps);
}

double PackedGrid::head(std::size_t line, std::size_t point) const {
  const std::span own = std::span(along_).subspan(first_stretch_[line],
                                                  first_stretch_[line + 1] - first_stretch_[line]);
  const std::size_t index = std::ranges::upper_bound(
      own, point, {}, [&](std::size_t i) { return stretches_[i].first; })[-1];
  const PointRow& points = bundles_[index / lanes_].points;
  const std::size_t x = point - stretches_[index].first;
  const std::size_t lane = index % lanes_;
  const double cavity = points.cavity[x * lanes_ + lane];
  if (clamp_ && cavity > 0) return lines_[line].floor(point) + lines_[line].gas / cavity;
  const double waves = points.waves[(2 * x + kForward) * lanes_ + lane] +
                       points.waves[(2 * x + kBackward) * lanes_ + lane];
  // In the one step in which a cavity closes, the waves are short by its volume.
  return std::max(unscale(index) * waves, clamp_ ? lines_[line].floor(point) : -HUGE_VAL);
}

void PackedGrid::envelope(std::size_t line, std::span<double> highest,
                          std::span<double> lowest) const {
  for (std::size_t i = first_stretch_[line]; i < first_stretch_[line + 1]; ++i) {
    const Stretch& stretch = stretches_[along_[i]];
    const double* cell = bundles_[along_[i] / lanes_].points.range + along_[i] % lanes_;
    const double factor = unscale(along_[i]);
    for (int x = 0; x <= stretch.reaches; ++x, cell += 2 * lanes_) {
      highest[stretch.first + x] = factor * cell[kHighest * lanes_];
      lowest[stretch.first + x] = factor * cell[kLowest * lanes_];
    }
  }
}

// Free gas is at its largest under the lowest head.
void PackedGrid::largest_cavities(std::size_t line, std::span<double> cavities) const {
  const Line& own = lines_[line];
  for (std::size_t i = first_stretch_[line]; i < first_stretch_[line + 1]; ++i) {
    const Stretch& stretch = stretches_[along_[i]];
    const PointRow& points = bundles_[along_[i] / lanes_].points;
    for (std::size_t x = 0; std::cmp_less_equal(x, stretch.reaches); ++x) {
      const std::size_t lane = along_[i] % lanes_;
      const double lowest = points.range[(2 * x + kLowest) * lanes_ + lane];
      cavities[stretch.first + x] =
          own.gas > 0 ? std::max(0.0, own.gas / (lowest - own.floor(stretch.first + x)))
                      : unscale(along_[i]) * points.largest[x * lanes_ + lane];
    }
  }
}

std::optional<LineOnset> PackedGrid::first_onset() const {
  std::optional<LineOnset> first;
  for (std::size_t index = 0; index < bundles_.size(); ++index) {
    const Onset& onset = bundles_[index].onset;
    if (stretches_[index * lanes_].is_halo()) continue;
    if (onset.step == 0 || (first && first->step <= onset.step)) continue;
    const Stretch& stretch = stretches_[index * lanes_ + onset.lane];
    first = {onset.step, stretch.line, stretch.first + onset.point};
  }
  return first;
}

std::optional<std::size_t> PackedGrid::broken_line(std::size_t step) const {
  const double* ports = values(step) + first_port_;
  for (std::size_t index = 0; index < 2 * stretches_.size(); ++index) {
    if (!std::isfinite(ports[index])) {
      return stretches_[index / (2 * lanes_) * lanes_ + index % lanes_].line;
    }
  }
  return std::nullopt;
}

}  // namespace pipewave::solver
