#pragma once

#include <bitset>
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
    std::bitset<8> swings;  // which of the last steps have turned its flow
    int refills = 0;        // times that it has come to its top in a step of moments
    double last_inflow = 0;
    double last_level = 0;
    bool doubtful = false;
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

  struct Moment {
    double volume;
    double level;
    double inflow;
  };
  [[nodiscard]] std::vector<Moment> moment() const;
  [[nodiscard]] bool are_still() const;
  /// Whether the flow of any has turned since then, and would carry its level far back.
  [[nodiscard]] bool have_overshot(const std::vector<Moment>& before) const;
  void go_back(const std::vector<Moment>& before);

  /// After a solve: notes the tanks that the steps throw to and fro.
  void watch_swings();
  void forget_swings();
  /// Tells of those, and of tanks that have lost or made water at a limit.
  void warn(Journal& journal) const;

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
