#include "solver/checks/quick_changes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>
#include <utility>

#include "models/pipe/pipe.h"

namespace pipewave::solver {
namespace {

/// A change over fewer periods 2L/a than this has a peak that a rigid column misses by much.
constexpr double kLeastPeriods = 5;
constexpr double kAssumedWaveSpeed = 1000;

double wave_speed_of(const Pipe& pipe) {
  return pipe.data().wave_speed.value_or(kAssumedWaveSpeed);
}

/// The time in which a table would cover its whole range at its steepest.
double duration_of(const Change& change) {
  const auto& knots = change.table.knots();
  if (knots.size() < 2) return change.duration();
  const auto [low, high] = std::ranges::minmax(knots, {}, &Curve::Knot::y);
  double steepest = 0;
  for (std::size_t i = 1; i < knots.size(); ++i) {
    steepest =
        std::max(steepest, std::abs(knots[i].y - knots[i - 1].y) / (knots[i].x - knots[i - 1].x));
  }
  return steepest > 0 ? (high.y - low.y) / steepest : 0;
}

}  // namespace

double joukowsky_head(const Pipe& pipe, double flow_change, const Medium& medium) {
  return wave_speed_of(pipe) * std::abs(flow_change) / (medium.gravity * pipe.area());
}

QuickChanges::QuickChanges(const Plant& plant) : plant_(plant), links_at_(plant.network) {}

double QuickChanges::travel_from(std::size_t node, Element source) const {
  using Arrival = std::pair<double, std::size_t>;
  std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> front;
  std::vector<bool> reached(plant_.sites.size());
  double last = 0;
  for (front.emplace(0, node); !front.empty();) {
    const auto [time, here] = front.top();
    front.pop();
    if (reached[here]) continue;
    reached[here] = true;
    last = time;
    const Site& site = plant_.sites[here];
    if (site.store != nullptr || (site.fixed && source != Element{Element::Kind::node, here}))
      break;
    for (const std::size_t index : links_at_[here]) {
      const Component& link = plant_.links[index];
      if (link.element == source || link.shut()) continue;
      const Pipe* pipe = link.pipe();
      front.emplace(time + (pipe != nullptr ? pipe->data().length / wave_speed_of(*pipe) : 0),
                    link.from == here ? link.to : link.from);
    }
  }
  return last;
}

void QuickChanges::judge(double time, const Event& event) {
  if (plant_.network.medium.fluid.gas || event.quantity == Quantity::inflow ||
      !judged_.insert(&event).second)
    return;
  double duration = duration_of(event.change);
  double travel = 0;
  if (event.subject.kind == Element::Kind::link) {
    const Component& link = plant_.links[event.subject.index];
    travel = std::max(travel_from(link.from, event.subject), travel_from(link.to, event.subject));
    if (const Pipe* pipe = link.pipe()) travel += pipe->data().length / wave_speed_of(*pipe);
    if (moved_by(event).quantity != event.quantity) {
      duration += link.law->time_scale().value_or(0);
    }
  } else {
    travel = travel_from(event.subject.index, event.subject);
  }
  if (duration < kLeastPeriods * 2 * travel)
    quick_.push_back({time, event.subject, duration, 2 * travel});
}

void QuickChanges::judge_jump(double time, const Component& pipe, double change) {
  const double head = joukowsky_head(*pipe.pipe(), change, plant_.network.medium);
  if (head > (jump_ ? 1.01 * jump_->head : kLeastSurge)) jump_ = {time, pipe.element, head};
}

void QuickChanges::write(Journal& journal) const {
  const Network& network = plant_.network;
  if (!quick_.empty()) {
    const Quick& first = quick_.front();
    std::vector<Element> others;
    for (const Quick& quick : quick_) {
      if (quick.subject != first.subject && std::ranges::count(others, quick.subject) == 0)
        others.push_back(quick.subject);
    }
    journal.warn(fmt::format(
        "at t = {:.6g} s, {} changes {}, but a wave takes 2L/a = {:.3g} s there and back{}; levels "
        "and volumes hold, but a rigid column misses the surge of such a change: use water_hammer "
        "for the pressures",
        first.time, network.label(first.subject),
        first.duration > 0 ? fmt::format("in {:.3g} s", first.duration) : "at once", first.period,
        others.empty() ? "" : " (likewise " + journal.list(others) + ")"));
  }
  if (jump_) {
    journal.warn(fmt::format(
        "at t = {:.6g} s, the flow in {} is checked at once; a rigid column leaves out that surge "
        "of about {:.3g} m: use water_hammer for the pressures",
        jump_->time, network.label(jump_->pipe), jump_->head));
  }
}

}  // namespace pipewave::solver
