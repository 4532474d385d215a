#include "solver/observers/shortages.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace pipewave::solver {
namespace {

/// A demand is met if it lacks less than this share.
constexpr double kMetShare = 1e-4;

}  // namespace

void Shortages::see(double time, Instant instant) {
  if (instant != Instant::step_end) return;
  std::map<std::size_t, double> unmet;  // by shortage
  for (const Component& tap : plant_.rations) {
    const Site& site = plant_.sites[tap.from];
    const double lack = site.demand - tap.point.flow;
    const bool low = site.head - site.elevation < kRationedBelow;
    if (!low || lack <= kMetShare * site.demand + kSeatingFlow || site.demand <= 0) continue;
    auto shortage = std::ranges::find(shortages_, site.limiter->element, &Shortage::valve);
    if (shortage == shortages_.end())
      shortage = shortages_.insert(shortage, {site.limiter->element, time});
    shortage->most = std::max(shortage->most, unmet[shortage - shortages_.begin()] += lack);
    const auto place = std::ranges::lower_bound(shortage->nodes, tap.from, {}, &Element::index);
    if (place == shortage->nodes.end() || *place != tap.element)
      shortage->nodes.insert(place, tap.element);
  }
}

void Shortages::warn() const {
  for (const Shortage& shortage : shortages_) {
    journal_.warn(fmt::format(
        "{} does not meet the demand behind it{}; it passes what its setting allows, and up to "
        "{:.4g} m3/s goes unmet at {}",
        plant_.network.label(shortage.valve),
        shortage.time > 0 ? fmt::format(", first at t = {:.6g} s", shortage.time) : "",
        shortage.most, journal_.list(shortage.nodes)));
  }
}

}  // namespace pipewave::solver
