// A whole case in SI: the graph, its events, and what to do with it.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/device/device.h"
#include "models/fluid/fluid.h"
#include "models/network/controller.h"
#include "models/network/event.h"
#include "models/network/measurement.h"
#include "models/network/numerics.h"
#include "models/network/operation.h"
#include "models/network/paperwork.h"

namespace pipewave {

/// How a demand follows the pressure in a transient.
enum class DemandLaw { fixed, orifice };

/// A place on a pipe, by its distance from the `from` node.
struct Along {
  std::size_t link = 0;
  double distance = 0;
};

struct Node {
  std::string id;
  std::string_view type = "junction";  // for messages; it points at a literal
  double elevation = 0;
  std::optional<std::array<double, 2>> position;
  std::optional<Along> along;
  double demand = 0;                     // m³/s; negative for an inflow
  double leak = 0;                       // effective area μA, in m²
  std::optional<double> head;            // fixed: a reservoir or an outlet
  std::optional<double> initial_head;    // if no open path joins it to a fixed head
  bool free_jet = false;                 // an outlet
  bool level_with_links = false;         // a reservoir given no elevation; see lay_out()
  std::shared_ptr<const Device> device;  // a store, such as a tank; often none
  std::vector<std::shared_ptr<const Device>> emitters;  // outflows that follow the pressure
  std::optional<DemandLaw> demand_law;                  // in place of the analysis's
};

struct Link {
  std::string id;
  std::string_view type = "pipe";  // for messages; it points at a literal
  std::size_t from = 0;
  std::size_t to = 0;
  bool closed = false;
  bool check_valve = false;
  double chainage = 0;                // of its `from` end, if it is a piece of a drawn pipe
  std::array<bool, 2> joins_piece{};  // at each end: whether the same drawn pipe goes on there
  std::optional<double> rating;       // Pa; it holds at both its nodes too
  std::vector<Curve::Knot>
      ratings;  // of a pipe, each from its distance on; `rating` is then the least
  std::shared_ptr<const Device> device;
};

struct Analysis {
  enum class Type { steady, water_hammer, rigid_column, extended_period };
  enum class Friction { steady, quasi_steady, unsteady, brunone };
  enum class Cavitation { vapour, gas, none };
  using Demands = DemandLaw;

  Type type = Type::steady;
  double duration = 0;
  bool finds_duration = false;  // it is endless until it has been found
  Friction friction = Friction::quasi_steady;
  Cavitation cavitation = Cavitation::vapour;
  double void_fraction = 1e-7;  // of free gas at atmospheric pressure
  Demands demands = Demands::fixed;
  bool inertia = true;
  bool from_rest = false;
  double start_at = 0;  // the time of the extended period from whose state it starts
  std::optional<Condition> stop_when;

  /// Whether devices move by their own dynamics.
  [[nodiscard]] bool transient() const {
    return type == Type::water_hammer || type == Type::rigid_column;
  }
};

/// The keyword of the case format.
[[nodiscard]] std::string_view name_of(Analysis::Type type);

struct Probe {
  std::string id;
  std::size_t link = 0;  // a pipe
  double distance = 0;
};

/// In Pa and m/s.
struct Limits {
  std::optional<double> max_pressure;
  std::optional<double> min_pressure;
  std::optional<double> max_velocity;
  std::optional<double> max_pressure_range;
  std::optional<double> max_reverse_speed;  // of a pump, as a share of its rated speed
  std::optional<double>
      surge_allowance;  // the share by which a transient may pass a highest pressure

  [[nodiscard]] bool any() const {
    return max_pressure || min_pressure || max_velocity || max_pressure_range || max_reverse_speed;
  }
  /// Takes the stricter of each pair of limits, and keeps its own allowance if it has one.
  void tighten(const Limits& other);
};

/// Limits for some nodes and pipes only.
struct LocalLimits {
  Limits limits;
  std::vector<Element> places;
};

/// A straight run of a pipe, between two distances. Its force counts toward `to`.
struct Leg {
  std::string id;
  std::size_t link = 0;
  double from = 0;
  double to = 0;
};

struct Output {
  std::optional<double> interval;
  std::optional<std::vector<std::size_t>> nodes;  // in the case's order; nothing means all
  std::optional<std::vector<std::size_t>> links;
  std::vector<Probe> probes;
  std::vector<Leg> legs;
};

/// What a model and its network have in common.
struct System {
  Medium medium;
  std::vector<Node> nodes;
  std::vector<Link> links;
  std::vector<Event> events;
  std::vector<Event> presets;  // made before the state that the run starts from
  std::vector<Controller> controllers;
  Operation operation;
  Analysis analysis;
  Output output;
  Limits limits;
  std::vector<LocalLimits> local_limits;
  std::vector<Measurement> measured;
  std::vector<Input> inputs;
  Presentation presentation;

  [[nodiscard]] const std::string& id_of(Element element) const;
  /// Such as `valve "gate"`.
  [[nodiscard]] std::string label(Element element) const;
  /// The keys that lead to the element in the case, for a ModelError.
  [[nodiscard]] std::vector<std::string> keys_of(Element element) const;
  /// Whether there is any limit or rating to judge by.
  [[nodiscard]] bool has_limits() const;
  [[nodiscard]] bool limits_velocity() const;
  /// The elevation at which a link meets one of its two nodes.
  [[nodiscard]] double end_elevation(const Link& link, std::size_t node) const;
  /// A pipe's elevation by distance, from end to end.
  [[nodiscard]] Curve profile(const Link& link) const;
};

/// The case as it is drawn.
struct Model : System {
  std::string title;
  Numerics numerics;  // as the case asks for them
};

/// By link, whether an event, a controller, a control or a rule acts on it.
[[nodiscard]] std::vector<bool> commanded_links(const System& system);

/// By node or by link, the local limits together.
[[nodiscard]] std::vector<Limits> local_limits_by(const System& system, Element::Kind kind);

/// The nodes with no path, open or shut, to a fixed head, a tank with a level or an initial head.
[[nodiscard]] std::vector<std::size_t> nodes_without_source(const System& system);

}  // namespace pipewave
