#pragma once

#include <cmath>
#include <cstddef>
#include <map>
#include <vector>

#include "solver/plant/journal.h"
#include "solver/plant/plant.h"

namespace pipewave::solver {

/// Fires a model's events, and moves the values that they change.
class Timeline {
 public:
  Timeline(Plant& plant, Journal& journal);

  /// A value that an event is moving.
  struct Drift {
    const Event* event;
    Tangent now;
  };

  /// Fires, in order, every event that is due at or before `time`, and returns them.
  std::vector<const Event*> fire(double time);
  /// Gives every moving value its value at `time`.
  void apply(double time);
  /// Forgets the changes that have ended by `time`.
  void retire(double time);
  /// fire(due), apply(time) and retire(time), at next to no cost when there is nothing to do.
  void step(double due, double time) {
    if (!pending_.empty() && pending_.begin()->first <= due) fire(due);
    if (moving_.empty()) return;
    apply(time);
    retire(time);
  }

  /// The values that are moving at `time`, with their rates.
  void list_drifts(double time, std::vector<Drift>& drifts) const;
  /// The first time after `time` at which a ramp turns, or at which any event is due.
  [[nodiscard]] double next_corner(double time) const;

  /// Schedules each `when` event whose condition has become true.
  void watch(double time);
  /// The conditions that watch() and `stop_when` read.
  [[nodiscard]] const std::vector<Condition>& conditions() const { return conditions_; }
  [[nodiscard]] bool should_stop() const;

 private:
  struct Motion {
    const Event* event;
    double began;
    double start;
  };
  struct Watch {
    const Event* event;
    bool held = false;
    bool spent = false;
    double due = HUGE_VAL;  // when its condition will have held long enough
  };

  Plant& plant_;
  Journal& journal_;
  std::multimap<double, const Event*> pending_;
  std::vector<Motion> moving_;
  std::vector<Watch> watches_;
  std::vector<Condition> conditions_;
};

}  // namespace pipewave::solver
