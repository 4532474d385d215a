#pragma once

#include <optional>
#include <string>
#include <vector>

#include <cmath>
#include "solver/observers/shortages.h"
#include "solver/period/rules.h"
#include "solver/period/timetable.h"
#include "solver/plant/part_full.h"
#include "solver/steady/skeleton.h"

namespace pipewave::solver {

/// A chain of steady states under a model's patterns, controls and rules, stepped as EPANET does.
/// Every analysis takes its starting state from here.
class Period {
 public:
  Period(Plant& plant, Journal& journal, const Numerics& numerics);

  /// An extended period takes its longest step from here, if it is given.
  void use(const Numerics& numerics);

  /// Brings the plant to the model's starting state. Nothing on the way is logged.
  void start();
  /// Sets what patterns and controls ask for now, and solves. Throws SolveError.
  void settle();
  /// Fills the tanks up to the next time at which anything changes, and by at most `most` seconds.
  /// Returns the step. `before_change` is called with it while the last solve still stands.
  template <class Callback>
  double advance(double most, const Callback& before_change) {
    const double step = run_rules(calm(next_step(most)));
    before_change(step);
    finish_step();
    return step;
  }
  /// The whole seconds after which a tank will have passed the condition's level; else infinite.
  [[nodiscard]] double time_to_pass(const Condition& condition) const;
  /// Frees a value from its pattern, because an event has taken it over.
  void unpattern(const Signal& setting);
  /// Warns of the demands that were cut off, rationed or under suction in any state since the
  /// start.
  void warn();

 private:
  /// The nodes at which something was so, and when it first was.
  struct Affected {
    std::optional<double> time;
    std::vector<bool> at;
  };

  /// A controller's warning, and when it first held.
  struct Unmet {
    double time = 0;
    std::string text;
  };

  void apply_patterns();
  bool apply_controls(bool on_solved_heads);
  [[nodiscard]] bool is_due(const Control& control, bool on_solved_heads) const;
  [[nodiscard]] bool matters(const Control& control) const;
  /// Of one that waits for a condition.
  [[nodiscard]] double time_to(const Control& control) const;
  void act(const Action& action);
  void solve(bool logged);
  void solve_for_set_points();
  void note_affected();
  [[nodiscard]] double next_step(double most) const;
  /// Shortens a step until no tank overshoots its level of balance by much.
  double calm(double step);
  void apply_presets();
  double run_rules(double step);
  void finish_step();

  Plant& plant_;
  Journal& journal_;
  const Operation& operation_;
  std::optional<Skeleton> skeleton_;  // made anew when rationing begins or ends
  Tanks tanks_;
  Crests crests_;
  Timetable timetable_;
  Rules rules_;
  std::vector<Patterned> patterned_;
  std::vector<Action> ruled_;
  double longest_step_ = 0;
  double calm_step_ = HUGE_VAL;  // the last, while steps are being shortened
  bool has_shortened_ = false;
  double time_ = 0;
  bool logging_ = false;
  bool solved_ = false;
  std::vector<Unmet> unmet_;
  Affected cut_off_;
  Affected suction_;
  Shortages shortages_;
};

}  // namespace pipewave::solver
