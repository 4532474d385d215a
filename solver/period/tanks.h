#pragma once

#include <cstddef>
#include <vector>

#include "solver/plant/journal.h"
#include "solver/plant/plant.h"

namespace pipewave::solver {

/// The tanks of an extended period, which fill by explicit steps of whole seconds.
class Tanks {
 public:
  /// A tank that has a level.
  struct Store {
    Component* branch;
    Basin* basin;
    Basin::Bounds bounds;
    double elevation;
    int limit = 0;  // +1 if full and −1 if empty, under EPANET's conventions

    [[nodiscard]] double volume() const { return branch->point.state[0]; }
    [[nodiscard]] double net_inflow() const { return branch->law->rate(0, branch->point).value; }
    [[nodiscard]] double level() const { return branch->measure(Quantity::level).value(); }
    /// The volume at which a condition on its level, head or pressure turns.
    [[nodiscard]] double volume_at(const Condition& condition, const Medium& medium) const;
    /// Whole seconds until it holds this volume; infinite if it is not heading there.
    [[nodiscard]] double time_to(double target) const;
  };

  explicit Tanks(Plant& plant);

  /// The tank at a node, or null.
  [[nodiscard]] const Store* at(std::size_t node) const;
  /// Whole seconds until some tank is full or empty.
  [[nodiscard]] double time_to_limit() const;
  void fill(double seconds);
  /// Under EPANET's conventions, shuts the links that would feed a full tank or drain an empty
  /// one. Tanks that reach a limit are logged if there is a journal.
  void gate(double time, Journal* journal);
  /// Leaves the limits to the tanks' own law from now on. Shut links stay so if `keep_gates`.
  void release(bool keep_gates);

 private:
  struct Gate {
    Component* link;
    bool forward;
    bool backward;
  };

  void open_gates();

  Plant& plant_;
  std::vector<Store> stores_;  // in the order of their nodes
  std::vector<Gate> gates_;
};

}  // namespace pipewave::solver
