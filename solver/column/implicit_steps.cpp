#include "solver/column/implicit_steps.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "models/errors.h"

namespace pipewave::solver {
namespace {

/// Switching is endless if this many switches pass within this share of the run.
constexpr std::size_t kManySwitches = 2000;
constexpr double kLeastProgress = 0.002;
constexpr int kMostStepsFromRest = 50;
constexpr double kImpulseRate = 300;     // m/s
constexpr double kLongestImpulse = 0.2;  // s

void take_step(PlantCircuit& circuit, double time, double step, const Network& network,
               Journal& journal) {
  const Circuit::Result result = circuit.solve(step);
  if (result == Circuit::Result::switching) {
    throw SolveError(
        fmt::format("at t = {:.6g} s, these switch without end: {}; give a valve a stroke_time or "
                    "a closing_time, or use water_hammer",
                    time, journal.list(circuit.circuit().culprits(result))));
  }
  if (result == Circuit::Result::diverged) {
    throw SolveError(fmt::format(
        "at t = {:.6g} s, the flow of {} did not converge; check its data, or use water_hammer",
        time, network.label(circuit.circuit().culprits(result).at(0))));
  }
  if (const std::vector<Element> starved = circuit.starved(); !starved.empty()) {
    throw SolveError(
        fmt::format("at t = {:.6g} s, the flow is fixed at {}, but no open path leads from there "
                    "to a reservoir "
                    "or to a tank that can carry it; with demands: orifice, a demand fails with "
                    "its pressure instead",
                    time, journal.list(starved)));
  }
  journal.warn_of_unsettled(time, circuit.circuit().unsettled());
}

std::vector<double> heads_of(const Plant& plant) {
  std::vector<double> heads;
  heads.reserve(plant.sites.size());
  for (const Site& site : plant.sites) heads.push_back(site.head);
  return heads;
}

std::vector<double> flows_of(const std::vector<Branch*>& branches) {
  std::vector<double> flows;
  flows.reserve(branches.size());
  for (const Branch* branch : branches) flows.push_back(branch->point.flow);
  return flows;
}

/// The heads of an impulse are no guess for the next step, and must not stay in a part that it cuts
/// off.
void restore_heads(Plant& plant, const PlantCircuit& circuit, const std::vector<double>& heads) {
  for (std::size_t node = 0; node < heads.size(); ++node) {
    if (!plant.sites[node].fixed && !circuit.is_cut_off(node)) plant.sites[node].head = heads[node];
  }
  plant.share_heads();
}

}  // namespace

double crossing_step(const Analysis& analysis) {
  return std::max(std::min(1e-5, 1e-6 * analysis.duration), 1e-11 * analysis.duration);
}

ImplicitSteps::ImplicitSteps(Plant& plant, Timeline& timeline, Journal& journal)
    : plant_(plant),
      timeline_(timeline),
      journal_(journal),
      circuit_(plant),
      quick_changes_(plant),
      step_(crossing_step(plant.network.analysis)) {}

double ImplicitSteps::cross(double time, const std::function<void()>& before_step) {
  const std::vector<double> heads = heads_of(plant_);
  before_.clear();
  double now = time;
  for (bool settled = false, first = true; !settled; first = false) {
    const double next = now + step_;
    bool changed = first || timeline_.next_corner(now) <= next;
    for (const Event* event : timeline_.fire(next)) {
      quick_changes_.judge(time, *event);
      if (event->when) recent_.push_back(event->subject);
    }
    const bool commanded = changed && !plant_.touched.empty();
    timeline_.apply(next);
    timeline_.retire(next);
    plant_.touched.clear();
    before_step();
    const std::vector<double> flows = flows_of(plant_.branches());
    take_step(circuit_, time, step_, plant_.network, journal_);
    now = next;
    for (const Modes& modes : circuit_.circuit().switched()) {
      changed = true;
      recent_.push_back(modes.branch().element);
      const auto same = [&](const Modes& known) { return &known.branch() == &modes.branch(); };
      if (std::ranges::none_of(before_, same)) before_.push_back(modes);
    }
    if (changed) {
      if (!commanded) judge_impulse(time, flows, heads);
      restore_heads(plant_, circuit_, heads);
    }
    check_progress(now);
    settled = !changed;
  }
  for (const Modes& modes : before_) journal_.log(time, modes);
  return now;
}

bool ImplicitSteps::stride(double time, double length) {
  timeline_.apply(time + length);
  for (ControlLoop& loop : plant_.loops) {
    if (!plant_.is_acting(loop)) continue;
    loop.advance(length, plant_.error_of(loop.controller()), 0);
    plant_.set(loop.controller().driven, loop.output());
  }
  plant_.touched.clear();
  take_step(circuit_, time, length, plant_.network, journal_);
  const std::vector<Modes>& switched = circuit_.circuit().switched();
  for (const Modes& modes : switched) journal_.log(time + length, modes);
  return switched.empty();
}

// A regulator that holds a store changes its flow within milliseconds.
double ImplicitSteps::outlast_impulse(double time, double limit) {
  const std::vector<double> flows = flows_of(plant_.branches());
  double now = time;
  for (double length = step_; now + length < std::min(limit, time + kLongestImpulse);) {
    const std::vector<double> heads = heads_of(plant_);
    stride(now, length);
    now += length;
    double change = 0;
    for (std::size_t node = 0; node < heads.size(); ++node) {
      change = std::max(change, std::abs(plant_.sites[node].head - heads[node]));
    }
    if (change < kImpulseRate * length) break;
    length = std::min(2 * length, kLongestImpulse / 20);
  }
  for (const Component& link : plant_.links) {
    if (link.pipe() == nullptr || plant_.inertia(link) == 0) continue;
    quick_changes_.judge_jump(time, link, link.point.flow - flows[link.element.index]);
  }
  return now;
}

// A column that is checked drives the head up. One that has lost its supply takes in air instead.
void ImplicitSteps::judge_impulse(double time, const std::vector<double>& flows,
                                  const std::vector<double>& heads) {
  for (const Component& link : plant_.links) {
    if (link.pipe() == nullptr) continue;
    const double change = link.point.flow - flows[link.element.index];
    const double impulse = plant_.inertia(link) * std::abs(change) / step_;
    const double rise =
        std::max(link.point.head_from - heads[link.from], link.point.head_to - heads[link.to]);
    if (impulse > 0 && rise > impulse / 2) quick_changes_.judge_jump(time, link, change);
  }
}

void ImplicitSteps::check_progress(double time) {
  if (recent_.size() < kManySwitches + plant_.links.size()) return;
  if (time - recent_from_ < kLeastProgress * plant_.network.analysis.duration) {
    std::map<std::pair<Element::Kind, std::size_t>, std::size_t> counts;
    for (const Element element : recent_) ++counts[{element.kind, element.index}];
    const auto& [busiest, times] =
        *std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
    throw SolveError(fmt::format(
        "at t = {:.6g} s, {} switches without end: {} times in the last {:.3g} s; give its "
        "conditions a gap between on and off, or a delay, or use water_hammer",
        time, plant_.network.label({busiest.first, busiest.second}), times, time - recent_from_));
  }
  recent_.clear();
  recent_from_ = time;
}

void start_from_rest(Plant& plant, Journal& journal) {
  const std::vector<Branch*> branches = plant.branches();
  std::vector<Point> initial;
  for (Branch* branch : branches) {
    branch->point.flow = 0;
    initial.push_back(branch->point);
  }
  const std::vector<double> heads = heads_of(plant);
  PlantCircuit circuit(plant);
  std::vector<double> flows;
  int steps = 0;
  for (bool settled = false; !settled && steps < kMostStepsFromRest; ++steps) {
    restore_heads(plant, circuit, heads);
    flows = flows_of(branches);
    take_step(circuit, 0, crossing_step(plant.network.analysis), plant.network, journal);
    settled = steps > 0 && circuit.circuit().switched().empty();
  }
  // Back from the end of those steps to t = 0.
  std::vector<Element> moving;
  for (std::size_t i = 0; i < branches.size(); ++i) {
    Point& point = branches[i]->point;
    const double flow = point.flow - steps * (point.flow - flows[i]);
    point.flow = std::abs(flow) < 0.5 * std::abs(point.flow) + kSeatingFlow ? 0 : flow;
    if (branches[i]->law->mode() == 0) point.state = initial[i].state;
    if (point.flow != 0 && i < plant.links.size() && plant.links[i].pipe() != nullptr)
      moving.push_back(branches[i]->element);
  }
  if (!moving.empty()) {
    journal.note("fixed flows, such as demands, keep these pipes from starting at rest: " +
                 journal.list(moving));
  }
}

}  // namespace pipewave::solver
