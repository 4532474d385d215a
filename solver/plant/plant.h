#pragma once

#include <array>
#include <cstddef>
#include <deque>
#include <vector>

#include "models/network/network.h"
#include "solver/plant/component.h"
#include "solver/plant/control_loop.h"
#include "solver/plant/journal.h"

namespace pipewave::solver {

/// A rationed demand is met in full above this pressure head, in metres.
inline constexpr double kRationedBelow = 1;

/// A node in a run.
struct Site {
  double head = 0;
  double elevation = 0;
  double demand = 0;
  double drawn_on_the_way = 0;  // along the pipes that lead here, whose flow is that at their start
  double leak = 0;
  double emitter = 0;  // k in Q = k·√(H − z), for what emitters give in a transient
  double cavity_volume = 0;
  double root_pressure = 0;  // √(H₀ − z) where the demand follows pressure, else 0
  bool fixed = false;
  bool cut_off = false;  // its demand is unmet, for want of any open path
  Component* store = nullptr;
  Component* tap = nullptr;            // it carries a pressure-driven demand
  const Component* limiter = nullptr;  // the valve behind which its demand is rationed, by the tap
  Component* spout = nullptr;  // present if the node can ever lose water in step with its pressure
};

/// What a node gives up: fixed + coefficient·√(H − z).
struct Draw {
  double fixed = 0;
  double coefficient = 0;
};

struct ProbeValue {
  double head = 0;
  double flow = 0;
};

/// The present state of a model's nodes and links. Solvers change it; events and results see it.
class Plant {
 public:
  explicit Plant(const Network& source);
  Plant(const Plant& other);
  Plant& operator=(const Plant&) = delete;

  /// Takes the steady state as the start of a run.
  void start(Journal& journal);

  /// The present value of anything that its element has.
  [[nodiscard]] double measure(const Signal& signal) const;
  /// What the element has been told, which a valve may not yet have followed.
  [[nodiscard]] double get(const Signal& setting) const;
  void set(const Signal& setting, double value);
  /// The value from which a change begins. A closed valve that is to move is opened, at no opening.
  /// A controller gives the setting up.
  double prepare(const Signal& setting);
  /// How far the condition is from holding: negative when it holds.
  [[nodiscard]] double margin(const Condition& condition) const;
  /// The set point less the measured value.
  [[nodiscard]] double error_of(const Controller& controller) const {
    return controller.set_point - measure(controller.measured);
  }
  /// A controller waits while its link is closed.
  [[nodiscard]] bool is_acting(const ControlLoop& loop) const {
    return !loop.released && !links[loop.controller().driven.subject.index].closed;
  }
  [[nodiscard]] Draw draw(std::size_t node) const;
  /// Those of the nodes that have a demand; or all of them, if none has.
  [[nodiscard]] std::vector<Element> thirsty_among(const std::vector<std::size_t>& nodes) const;
  /// All that leaves the network at a node.
  [[nodiscard]] double delivery(std::size_t node) const;
  /// The true volumes that pass a link's two ends, unless it is an elastic pipe.
  [[nodiscard]] std::array<double, 2> end_flows(std::size_t link) const;
  /// That of the device in a rigid-column analysis; else 0.
  [[nodiscard]] double inertia(const Branch& branch) const;
  /// Lets the demand at a node fail with its pressure, because a valve may hold its water back.
  void ration(std::size_t node, const Component& limiter);
  void end_rationing();
  /// The links, then all that is attached to nodes.
  [[nodiscard]] std::vector<Branch*> branches();
  /// Gives every branch the heads of its nodes.
  void share_heads();
  /// Its present value, in any analysis.
  [[nodiscard]] ProbeValue probe(std::size_t index) const;
  /// Sets flow_to and the probes, for an analysis whose pipes store no water.
  void fill_rigid_pipes();

  const Network& network;
  std::vector<Site> sites;
  std::vector<Component> links;
  std::deque<Component> attachments;  // stores and spouts
  std::deque<Component> outflows;     // emitters and taps, in the order of their nodes
  std::deque<Component> rations;      // the taps of rationed demands
  std::deque<Component> charges;      // what holds each initial head, until a transient starts
  std::vector<double> flow_to;        // by link
  std::vector<ProbeValue> probes;
  std::vector<ControlLoop> loops;
  std::vector<Element> touched;  // by set(), until a solver clears it

 private:
  static Component& attach(std::deque<Component>& branches, std::size_t node,
                           const std::shared_ptr<const Device>& device);
  void add_outflows(std::size_t node);
  [[nodiscard]] std::vector<bool> settle_outflows();
  void open_outfalls();
  void start_loops();
  [[nodiscard]] ProbeValue probe_in_rigid_pipe(std::size_t index) const;
  void open_spout(std::size_t node);
};

}  // namespace pipewave::solver
