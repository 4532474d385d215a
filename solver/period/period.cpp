#include "solver/period/period.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ranges>
#include <unordered_set>

#include "models/errors.h"
#include "solver/checks/gas_checks.h"
#include "solver/column/implicit_steps.h"
#include "solver/period/actions.h"
#include "solver/plant/rationing.h"
#include "solver/plant/shut_in.h"
#include "solver/steady/set_points.h"
#include "solver/steady/steady.h"

namespace pipewave::solver {
namespace {

constexpr int kMostPasses = 20;
/// EPANET's tolerance on a control's head, in metres.
constexpr double kHeadSlack = 1.524e-4;

bool has_patterns(const Network& network) {
  return network.operation.epanet_rules || !network.operation.patterned.empty();
}

double to_next_multiple(double time, double step) { return step - std::fmod(time, step); }

}  // namespace

Period::Period(Plant& plant, Journal& journal, const Numerics& numerics)
    : plant_(plant),
      journal_(journal),
      operation_(plant.network.operation),
      skeleton_(std::in_place, plant),
      tanks_(plant),
      crests_(plant),
      timetable_(operation_),
      rules_(plant, tanks_),
      patterned_(operation_.patterned),
      shortages_(plant, journal) {
  use(numerics);
}

void Period::use(const Numerics& numerics) {
  const Times& times = operation_.times;
  const bool own = plant_.network.analysis.type == Analysis::Type::extended_period;
  longest_step_ = std::min({own ? numerics.time_step.value_or(times.time_step) : times.time_step,
                            times.report_step.value_or(HUGE_VAL),
                            has_patterns(plant_.network) ? times.pattern_step : HUGE_VAL});
}

void Period::start() {
  const Analysis& analysis = plant_.network.analysis;
  while (time_ < analysis.start_at) {
    settle();
    advance(analysis.start_at - time_, [](double) {});
  }
  cut_off_ = suction_ = {};
  unmet_.clear();
  shortages_.forget();
  apply_presets();
  // A rigid column moves the tanks off their limits, so it needs their own law.
  if (analysis.type == Analysis::Type::rigid_column) tanks_.release(false);
  if (analysis.from_rest) {
    apply_patterns();
    apply_controls(false);
    charge_shut_in_parts(plant_);
    do {
      start_from_rest(plant_, journal_);
    } while (release_open_parts(plant_));
  } else {
    settle();
  }
  judge_initial_heads(plant_, journal_);
  plant_.touched.clear();
  if (analysis.type == Analysis::Type::water_hammer) tanks_.release(true);
  logging_ = true;
}

void Period::apply_presets() {
  for (const Event& preset : plant_.network.presets) {
    unpattern(preset);
    plant_.prepare(preset);
    plant_.set(preset, preset.change.target);
  }
}

void Period::act(const Action& action) {
  const std::optional<Quantity> changed = carry_out(plant_, action);
  if (changed) tanks_.forget_swings();
  if (changed && logging_) {
    journal_.log(time_ - plant_.network.analysis.start_at, {Element::Kind::link, action.link},
                 name_of(*changed));
  }
}

void Period::apply_patterns() {
  const Times& times = operation_.times;
  const auto period = static_cast<std::size_t>((time_ + times.pattern_start) / times.pattern_step);
  for (auto entry = patterned_.begin(); entry != patterned_.end();) {
    const Patterned& first = *entry;
    double value = 0;
    for (; entry != patterned_.end() && entry->subject == first.subject; ++entry) {
      const std::vector<double>* pattern =
          entry->pattern ? &operation_.patterns[*entry->pattern] : nullptr;
      value += entry->base * (pattern != nullptr ? (*pattern)[period % pattern->size()] : 1);
    }
    if (first.quantity == Quantity::speed) {
      act({.link = first.subject.index, .value = value});
    } else {
      plant_.set(first, value);
    }
  }
}

void Period::unpattern(const Signal& setting) {
  std::erase_if(patterned_, [&](const Patterned& entry) {
    return entry.subject == setting.subject &&
           (entry.quantity == setting.quantity || setting.quantity == Quantity::status);
  });
}

// Times and tank levels are known before a solve; other heads and flows only after it.
bool Period::is_due(const Control& control, bool on_solved_heads) const {
  if (control.trigger != Control::Trigger::when) return !on_solved_heads;
  const Condition& when = control.when;
  const Tanks::Store* store =
      when.subject.kind == Element::Kind::node ? tanks_.at(when.subject.index) : nullptr;
  if (store == nullptr) {
    const double slack = when.quantity == Quantity::flow
                             ? 0
                             : kHeadSlack * (when.quantity == Quantity::pressure
                                                 ? plant_.network.medium.specific_weight()
                                                 : 1);
    return on_solved_heads && plant_.margin(when) <= slack;
  }
  const double beyond = store->volume() - store->volume_at(when, plant_.network.medium);
  const double slack = (solved_ ? std::abs(store->net_inflow()) : 0) + 1e-12 * store->volume();
  return !on_solved_heads && (when.above ? beyond : -beyond) >= -slack;
}

bool Period::apply_controls(bool on_solved_heads) {
  std::vector<Action> due;
  std::unordered_set<std::size_t> links;
  const std::vector<const Control*> candidates = timetable_.candidates(time_);
  // The last control of a link wins.
  for (const Control* control : std::views::reverse(candidates)) {
    if (is_due(*control, on_solved_heads) && links.insert(control->action.link).second)
      due.push_back(control->action);
  }
  std::ranges::reverse(due);
  std::erase_if(due, [&](const Action& action) {
    // A change at the start outranks the controls of that moment.
    const bool preset =
        time_ == plant_.network.analysis.start_at &&
        std::ranges::count(plant_.network.presets, Element{Element::Kind::link, action.link},
                           &Event::subject) > 0;
    return preset || !would_change(plant_, action);
  });
  for (const Action& action : due) act(action);
  return !due.empty();
}

void Period::solve(bool logged) {
  const Network& network = plant_.network;
  for (Site& site : plant_.sites) site.cut_off = false;
  if (!plant_.rations.empty()) {
    plant_.end_rationing();
    skeleton_.emplace(plant_);
  }
  // After the start, a part that has once been opened has lost its initial pressure.
  for (Component& charge : plant_.charges) charge.closed = charge.closed && logging_;
  charge_shut_in_parts(plant_);
  for (;;) {
    balance(*skeleton_, network, journal_);
    if (logged) {
      for (const Modes& modes : skeleton_->circuit().switched())
        journal_.log(time_ - network.analysis.start_at, modes);
    }
    if (release_open_parts(plant_)) continue;
    const std::vector<Element> starved = skeleton_->starved();
    if (starved.empty() ? crests_.break_siphons() : crests_.give_up()) {
      skeleton_.emplace(plant_);
      continue;
    }
    if (starved.empty()) {
      crests_.fill_pockets();
      return refuse_leaking_parts(plant_);
    }
    refuse_choked_supply(plant_, starved);
    if (ration_starved(plant_, starved)) {
      skeleton_.emplace(plant_);
      continue;
    }
    const bool lenient =
        network.operation.epanet_rules || network.analysis.type == Analysis::Type::extended_period;
    bool shed = false;
    for (const Element node : starved) {
      Site& site = plant_.sites[node.index];
      if (lenient && site.demand != 0 && !site.cut_off) shed = site.cut_off = true;
    }
    if (!shed) refuse_starved(starved, journal_);
  }
}

void Period::solve_for_set_points() {
  const std::vector<Modes> before(plant_.links.begin(), plant_.links.end());
  const double time = time_ - plant_.network.analysis.start_at;
  for (const std::string& text : meet_set_points(plant_, [this] { solve(false); })) {
    if (std::ranges::none_of(unmet_, [&](const Unmet& known) { return known.text == text; }))
      unmet_.push_back({time, text});
  }
  if (!logging_) return;
  for (const Modes& modes : before) journal_.log(time, modes);
}

void Period::settle() {
  apply_patterns();
  apply_controls(false);
  tanks_.gate(time_ - plant_.network.analysis.start_at, logging_ ? &journal_ : nullptr);
  try {
    for (int pass = 0;; ++pass) {
      solve(logging_);
      if (!plant_.loops.empty()) solve_for_set_points();
      solved_ = true;
      plant_.touched.clear();
      if (!apply_controls(true)) break;
      if (pass == kMostPasses) {
        plant_.touched.erase(std::unique(plant_.touched.begin(), plant_.touched.end()),
                             plant_.touched.end());
        throw SolveError("the steady state did not converge: controls keep switching " +
                         journal_.list(plant_.touched));
      }
    }
  } catch (const SolveError& error) {
    if (time_ == 0) throw;
    throw SolveError(fmt::format("at {:g} s ({:.4g} h) of the extended period, {}", time_,
                                 time_ / kHour, error.what()));
  }
  note_affected();
  if (operation_.epanet_rules) tanks_.watch_swings();
}

void Period::note_affected() {
  shortages_.see(time_ - plant_.network.analysis.start_at, Instant::step_end);
  const auto mark = [&](Affected& affected, std::size_t node) {
    affected.at.resize(plant_.sites.size());
    affected.at[node] = true;
    if (!affected.time) affected.time = time_ - plant_.network.analysis.start_at;
  };
  for (std::size_t node = 0; node < plant_.sites.size(); ++node) {
    const Site& site = plant_.sites[node];
    if (site.cut_off) {
      mark(cut_off_, node);
    } else if (site.demand > 0 && site.tap == nullptr &&
               plant_.network.medium.pressure(site.head + kHeadSlack, site.elevation) < 0) {
      mark(suction_, node);
    }
  }
}

void Period::warn() {
  const auto tell = [&](const Affected& affected, std::string_view what,
                        std::string_view consequence) {
    if (!affected.time) return;
    std::vector<Element> nodes;
    for (std::size_t node = 0; node < affected.at.size(); ++node) {
      if (affected.at[node]) nodes.push_back({Element::Kind::node, node});
    }
    journal_.warn(
        fmt::format("{} {}{}; {}", what, journal_.list(nodes),
                    *affected.time > 0 ? fmt::format(", first at t = {:g} s", *affected.time) : "",
                    consequence));
  };
  // A rigid column goes on rationing, and tells of it at its end.
  if (plant_.network.analysis.type != Analysis::Type::rigid_column) shortages_.warn();
  tell(cut_off_, "no open path can carry the demand at",
       plant_.network.analysis.transient() ? "it goes unmet even if a path opens, unless the case "
                                             "is pressure_driven, and the heads there mean nothing"
                                           : "it goes unmet, and the heads there mean nothing");
  for (const auto& [time, text] : unmet_)
    journal_.warn(time > 0 ? fmt::format("first at t = {:g} s, {}", time, text) : text);
  tanks_.warn(journal_);
  if (has_shortened_)
    journal_.note("steps were shortened where tanks would have overshot one another");
  tell(suction_, "the pressure is negative under the demand at",
       "the full demand is taken all the same");
}

bool Period::matters(const Control& control) const {
  const bool held_shut =
      plant_.links[control.action.link].seated && control.action.posture == Posture::open;
  return held_shut || would_change(plant_, control.action);
}

double Period::time_to(const Control& control) const {
  if (!matters(control)) return HUGE_VAL;
  const Condition& when = control.when;
  const Tanks::Store* store =
      when.subject.kind == Element::Kind::node ? tanks_.at(when.subject.index) : nullptr;
  if (store == nullptr || when.above != (store->net_inflow() > 0)) return HUGE_VAL;
  return store->time_to(store->volume_at(when, plant_.network.medium));
}

double Period::time_to_pass(const Condition& condition) const {
  const Tanks::Store* store =
      condition.subject.kind == Element::Kind::node ? tanks_.at(condition.subject.index) : nullptr;
  if (store == nullptr || condition.above != (store->net_inflow() > 0)) return HUGE_VAL;
  const double time =
      (store->volume_at(condition, plant_.network.medium) - store->volume()) / store->net_inflow();
  return time >= 0 ? std::floor(time) + 1 : HUGE_VAL;
}

double Period::next_step(double most) const {
  const Times& times = operation_.times;
  double step = std::min({most, longest_step_, tanks_.time_to_limit()});
  if (has_patterns(plant_.network)) {
    // EPANET leaves the patterns' start out of this sum, and so takes up their changes late.
    step = std::min(step, to_next_multiple(time_ + times.pattern_start, times.pattern_step) +
                              (plant_.network.operation.epanet_rules ? times.pattern_start : 0));
  }
  if (times.report_step) step = std::min(step, to_next_multiple(time_, *times.report_step));
  for (const Control* control : timetable_.conditional()) step = std::min(step, time_to(*control));
  return timetable_.time_to_next(time_, step,
                                 [this](const Control& control) { return matters(control); });
}

// EPANET takes the whole step, and Tanks warns of what comes of that.
double Period::calm(double step) {
  if (operation_.epanet_rules || !skeleton_ || tanks_.are_still()) return step;
  const auto overshoots = [&, before = tanks_.moment()](double seconds) {
    // A little short of the end, where a tank may reach a limit and stop for that.
    tanks_.fill(0.99 * seconds);
    const bool overshot =
        skeleton_->solve() == Circuit::Result::solved && tanks_.have_overshot(before);
    tanks_.go_back(before);
    balance(*skeleton_, plant_.network, journal_);
    return overshot;
  };
  const double asked = step;
  step = std::min(step, 2 * calm_step_);
  while (step >= 2 && overshoots(step)) step = std::floor(step / 2);
  calm_step_ = step < asked ? step : HUGE_VAL;
  has_shortened_ = has_shortened_ || step < asked;
  return step;
}

// Rules are tested on the way, and the first that acts ends the step.
double Period::run_rules(double step) {
  const double began = time_;
  const double rule_step =
      std::min(longest_step_,
               operation_.times.rule_step.value_or(std::max(1.0, std::floor(longest_step_ / 10))));
  while (time_ < began + step && ruled_.empty()) {
    const double part = operation_.rules.empty()
                            ? step
                            : std::min(to_next_multiple(time_, rule_step), began + step - time_);
    time_ += part;
    tanks_.fill(part);
    ruled_ = rules_.due_actions(time_, part);
  }
  return time_ - began;
}

void Period::finish_step() {
  for (const Action& action : ruled_) act(action);
  ruled_.clear();
}

}  // namespace pipewave::solver
