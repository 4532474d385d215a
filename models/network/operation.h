// How a network is run through the day: patterns, controls and rules.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "models/device/settings.h"
#include "models/network/event.h"

namespace pipewave {

inline constexpr double kHour = 3600;
inline constexpr double kDay = 24 * kHour;

/// All in whole seconds.
struct Times {
  double duration = 0;
  double time_step = kHour;
  double pattern_step = kHour;
  double pattern_start = 0;
  std::optional<double> report_step;
  std::optional<double> rule_step;
  double start_clock = 0;
};

/// A value that is `base` times a pattern. Those of one subject stand together, and add up.
struct Patterned : Signal {
  double base = 0;
  std::optional<std::size_t> pattern;
};

/// A change to a link: its posture, or else its speed or setting.
struct Action {
  std::size_t link = 0;
  std::optional<Posture> posture;
  Quantity quantity = Quantity::speed;
  double value = 0;
};

struct Control {
  enum class Trigger { at, clock, when };

  Trigger trigger = Trigger::at;
  double time = 0;
  Condition when;
  Action action;
};

struct RuleCondition : Signal {
  enum class Relation { equal, unequal, below, above, at_most, at_least };

  bool of_system = true;  // and not of its subject
  Relation relation = Relation::equal;
  double value = 0;  // of a status: its Posture
  double within = 0;
};

struct Rule {
  double priority = 0;
  std::vector<std::vector<RuleCondition>> clauses;  // it holds if some condition of each does
  std::vector<Action> then;
  std::vector<Action> otherwise;
};

/// Demand·((p − least)/(full − least))^exponent between two pressure heads.
struct PressureDriven {
  double least = 0;
  double full = 0;
  double exponent = 0.5;
};

struct Operation {
  Times times;
  std::vector<std::vector<double>> patterns;
  std::vector<Patterned> patterned;
  std::vector<Control> controls;
  std::vector<Rule> rules;
  std::optional<PressureDriven> pressure_driven;
  bool epanet_rules = false;  // for full tanks, cut-off demands and the steps of a period
};

}  // namespace pipewave
