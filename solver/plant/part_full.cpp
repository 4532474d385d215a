#include "solver/plant/part_full.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/pipe/pipe.h"

namespace pipewave::solver {
namespace {

enum Guard : int { kFilling, kDrying };

constexpr double kLeastSuction = 1e-6;  // m
constexpr double kLeastFlow = 1e-9;     // m³/s

/// Where the water's surface meets the grade line of the full pipe beyond it.
double empty_length(const Curve& depth, double fall, double loss) {
  const std::vector<Curve::Knot>& knots = depth.knots();
  const auto gap = [&](Curve::Knot knot) { return knot.y - loss * knot.x / knots.back().x - fall; };
  for (std::size_t i = 1; i < knots.size(); ++i) {
    if (gap(knots[i]) >= 0)
      return std::lerp(knots[i - 1].x, knots[i].x,
                       gap(knots[i - 1]) / (gap(knots[i - 1]) - gap(knots[i])));
  }
  return knots.back().x;
}

}  // namespace

Curve depth_below_end(const Network& network, std::size_t link, int end) {
  std::vector<Curve::Knot> knots = network.profile(network.links[link]).knots();
  const double length = knots.back().x;
  if (end == 1) std::ranges::reverse(knots);
  const double top = knots.front().y;
  for (double depth = 0; Curve::Knot & knot : knots) {
    depth = std::max(depth, top - knot.y);
    knot = {end == 0 ? knot.x : length - knot.x, depth};
  }
  return Curve(std::move(knots));
}

Dual PartFullPipe::balance(const Point& point) const {
  if (mode_ == Mode::full) return full_->balance(point);
  if (mode_ == Mode::dry) return point.carrying(0);
  return sign() * ((side == 0 ? point.from() : point.to()) - crest_);
}

double PartFullPipe::guard(int index, const Point& point) const {
  const double pressure = (side == 0 ? point.head_from : point.head_to) - crest_;
  const double outflow = sign() * point.flow;
  if (index == kFilling) {
    return mode_ == Mode::full ? std::max(pressure + kLeastSuction, kLeastFlow - outflow)
                               : spare_head(point) + kLiftingHead;
  }
  if (mode_ == Mode::full) return 1;
  return mode_ == Mode::dry ? kLiftingHead - pressure : outflow + kSeatingFlow;
}

void PartFullPipe::cross(int index, Point& /*point*/) {
  if (index == kFilling) {
    mode_ = mode_ == Mode::full ? Mode::part_full : Mode::full;
  } else {
    mode_ = mode_ == Mode::dry ? Mode::part_full : Mode::dry;
  }
}

Crests::Crests(Plant& plant) : plant_(plant) {
  for (const Component& device : plant.attachments) {
    if (device.admits_air()) valves_.push_back({device.from});
  }
  for (Component& link : plant.links) {
    for (Valve& valve : valves_) {
      if (link.from == valve.node || link.to == valve.node) valve.links.push_back(&link);
    }
  }
}

double Crests::suction(const Valve& valve) const {
  return plant_.sites[valve.node].elevation - plant_.sites[valve.node].head;
}

// One at a time, and the highest first, because breaking one siphon may drown the other crests.
bool Crests::break_siphons() {
  Component* chosen = nullptr;
  std::size_t crest = 0;
  std::pair most(0.0, 0.0);
  for (const Valve& valve : valves_) {
    for (Component* link : valve.links) {
      const std::pair draw(suction(valve),
                           link->from == valve.node ? link->point.flow : -link->point.flow);
      const bool siphons = draw.first > 2 * kLeastSuction && draw.second > kLeastFlow;
      if (!siphons || link->pipe() == nullptr || !link->law->is_plain_loss() || draw <= most)
        continue;
      most = draw;
      chosen = link;
      crest = valve.node;
    }
  }
  if (chosen == nullptr || given_up_) return false;
  chosen->law =
      &pipes_.emplace_back(*chosen, chosen->from == crest ? 0 : 1, plant_.sites[crest].elevation);
  return true;
}

bool Crests::give_up() {
  for (const PartFullPipe& pipe : pipes_) pipe.link->restore_law();
  const bool any = !pipes_.empty() && !given_up_;
  given_up_ = given_up_ || any;
  return any;
}

void Crests::fill_pockets() {
  if (valves_.empty() || given_up_) return;
  for (const Valve& valve : valves_) {
    for (Component* link : valve.links) link->air = {};
  }
  for (const PartFullPipe& pipe : pipes_) {
    if (!pipe.link->shut()) pipe.link->air.at(pipe.side).fall = pipe.spare_head(pipe.link->point);
  }
  for (const Valve& valve : valves_) {
    // Where no water reaches the crest, it stands at its own level in each pipe.
    const auto stands = [](const Component* link) {
      return link->shut() || (link->pipe() != nullptr && std::abs(link->point.flow) <= kLeastFlow);
    };
    const double lift =
        std::ranges::all_of(valve.links, stands) ? std::max(suction(valve), 0.0) : 0;
    double volume = 0;
    for (Component* link : valve.links) {
      const int end = link->from == valve.node ? 0 : 1;
      Component::AirStretch& air = link->air.at(end);
      air.fall += lift;
      if (link->shut() || air.fall <= kLeastSuction) {
        air = {};
        continue;
      }
      air.length = empty_length(depth_below_end(plant_.network, link->element.index, end), air.fall,
                                std::abs(link->pipe()->head_loss(link->point.flow).value));
      volume += air.length * link->pipe()->area();
    }
    Site& site = plant_.sites[valve.node];
    if (volume > 0) site.head += lift;
    site.store->set(Quantity::volume, volume);
  }
  plant_.share_heads();
}

}  // namespace pipewave::solver
