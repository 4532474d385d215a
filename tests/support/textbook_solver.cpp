#include "tests/support/textbook_solver.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>

#include "models/pipe/pipe.h"
#include "tests/support/simulation.h"
#include "tests/support/textbook_events.h"
#include "tests/support/textbook_nodes.h"
#include "tests/support/textbook_pipe.h"

namespace pipewave::testing {
namespace textbook {
namespace {

/// A gate loses this many metres for each m³/s, so that its flow is defined between two held heads.
constexpr double kGateSlope = 1e-10;
constexpr double kShutOpening = 1e-6;

void require(bool holds, const std::string& what) {
  if (!holds) throw std::domain_error("the textbook solver needs " + what);
}

class Network {
 public:
  struct Line {
    ElasticPipe pipe;
    std::size_t from;  // junctions
    std::size_t to;
  };

  Network(const System& model, const Simulation& engine, double step, double fit_tolerance)
      : model_(model), step_(step), schedule_(model, step) {
    for (const Node& node : model.nodes) {
      require(!node.device && node.emitters.empty() && !node.free_jet, "plain nodes");
      add_junction(node.elevation, engine.first("head", node.id));
      junctions.back().fixed = node.head.has_value();
    }
    for (std::size_t node = 0; node < model.nodes.size(); ++node) add_outflow(node);
    std::vector<double> inflows(model.nodes.size());
    for (std::size_t index = 0; index < model.links.size(); ++index) {
      const Link& link = model.links[index];
      const Point start{engine.first("flow", link.id), junctions[link.from].head,
                        junctions[link.to].head};
      inflows[link.from] -= start.flow;
      inflows[link.to] += start.flow;
      add_link(index, start, fit_tolerance);
    }
    for (std::size_t node = 0; node < model.nodes.size(); ++node) {
      require_steady(model.nodes[node], junctions[node].head, inflows[node]);
    }
  }

  void advance(double time) {
    schedule_.time = time;
    for (const auto& command : commands_) command();
    for (Junction& junction : junctions) junction.supply = 0;
    for (const auto& [link, line] : lines) {
      junctions[line.from].supply += line.pipe.minus_at_from() / line.pipe.impedance();
      junctions[line.to].supply += line.pipe.plus_at_to() / line.pipe.impedance();
    }
    advance_nodes(junctions, passages_, step_);
    for (auto& [link, line] : lines) {
      line.pipe.advance(junctions[line.from].head, junctions[line.to].head);
    }
  }

  std::vector<Junction> junctions;    // the model's nodes come first
  std::map<std::size_t, Line> lines;  // by link

 private:
  [[nodiscard]] bool is_closed(std::size_t link) const {
    const double initial = model_.links[link].closed ? 0 : 1;
    return schedule_.value({Element::Kind::link, link}, Quantity::status, initial) == 0;
  }

  void require_steady(const Node& node, double head, double inflow) const {
    const double leak =
        node.leak * std::sqrt(2 * model_.medium.gravity * std::max(head - node.elevation, 0.0));
    const double misfit = node.head ? head - *node.head : inflow - node.demand - leak;
    require(std::abs(misfit) < 1e-10, "a steady start at " + node.id);
  }

  static void require_steady(const Link& link, const Device& device, const Point& start) {
    const double balance = device.balance(start).value;
    const bool seated = link.check_valve && start.flow == 0 && balance < 0;
    const bool balanced = std::abs(balance) < 1e-9 && (!link.check_valve || start.flow > -1e-10);
    require(link.closed ? start.flow == 0 : seated || balanced, "a steady start in " + link.id);
  }

  std::size_t add_junction(double elevation, double head) {
    junctions.push_back({.head = head, .boiling_head = boiling_head(model_, elevation, head)});
    return junctions.size() - 1;
  }

  void add_gas(Junction& junction, double volume) const {
    if (junction.fixed || std::isinf(junction.boiling_head)) return;
    junction.gas += free_gas(model_, volume);
    junction.cavity = junction.gas / (junction.head - junction.boiling_head);
  }

  /// A leak and a demand that follows pressure share a one-way passage to the open air, Q = c·√p.
  void add_outflow(std::size_t index) {
    const Node& node = model_.nodes[index];
    const Element subject{Element::Kind::node, index};
    if (node.head) {
      commands_.emplace_back([=, this, initial = *node.head] {
        junctions[index].head = schedule_.value(subject, Quantity::head, initial);
      });
      return;
    }
    const double pressure = std::max(junctions[index].head - node.elevation, 0.0);
    const bool follows = model_.analysis.demands == Analysis::Demands::orifice && pressure > 0;
    const auto coefficient = std::make_shared<double>();
    commands_.emplace_back([=, this, &node] {
      const double demand = schedule_.value(subject, Quantity::demand, node.demand);
      const double leak = schedule_.value(subject, Quantity::leak, node.leak);
      const bool orifice = follows && demand > 0;
      junctions[index].demand = orifice ? 0 : demand;
      *coefficient = leak * std::sqrt(2 * model_.medium.gravity) +
                     (orifice ? demand / std::sqrt(pressure) : 0);
    });
    commands_.back()();
    junctions.push_back({.head = node.elevation, .fixed = true});
    add_passage(
        {.from = index,
         .to = junctions.size() - 1,
         .loss = [=](double flow) { return flow * std::abs(flow) / std::pow(*coefficient, 2); },
         .flow = *coefficient * std::sqrt(pressure),
         .one_way = true},
        [=] { return *coefficient == 0; });
  }

  void add_passage(const Passage& passage, const std::function<bool()>& closed) {
    commands_.emplace_back([=, this, k = passages_.size()] { passages_[k].closed = closed(); });
    passages_.push_back(passage);
  }

  void add_link(std::size_t index, const Point& start, double fit_tolerance) {
    const Link& link = model_.links[index];
    const Pipe* pipe = link.device->pipe();
    if (pipe == nullptr) return add_valve(index, start);
    require_steady(link, *pipe, start);
    if (link.closed && !schedule_.changes({Element::Kind::link, index}, Quantity::status)) return;
    const Fit fit = fit_pipe(*pipe, step_, fit_tolerance);
    fit.reaches > 0 ? add_elastic(index, start, fit) : add_lumped(index, start, fit);
  }

  void add_valve(std::size_t index, Point start) {
    const Link& link = model_.links[index];
    const std::shared_ptr<Device> valve = link.device->clone();
    // A valve that is given by its flow has no law until the steady state sizes it.
    Remarks remarks;
    valve->start(start, remarks);
    require_steady(link, *valve, start);
    const double initial = valve->get(Quantity::opening, start).value_or(0);
    require(initial >= kShutOpening, "pipes, and valves that start with some opening");
    const auto opening = [=, this] {
      return schedule_.value({Element::Kind::link, index}, Quantity::opening, initial);
    };
    commands_.emplace_back([=]() mutable { valve->set(Quantity::opening, opening(), start); });
    add_passage({.from = link.from,
                 .to = link.to,
                 .loss = [=](double flow) { return -valve->balance({.flow = flow}).value; },
                 .flow = start.flow,
                 .one_way = link.check_valve},
                [=, this] { return is_closed(index) || opening() < kShutOpening; });
  }

  void add_lumped(std::size_t index, const Point& start, const Fit& fit) {
    const Link& link = model_.links[index];
    const Pipe& pipe = *link.device->pipe();
    const double gravity = model_.medium.gravity;
    add_passage({.from = link.from,
                 .to = link.to,
                 .loss = friction_law(model_, pipe, start.flow),
                 .flow = start.flow,
                 .inertia = pipe.data().length / (gravity * pipe.area()),
                 .one_way = link.check_valve},
                [=, this] { return is_closed(index); });
    const double half_volume = pipe.area() * pipe.data().length / 2;
    for (const std::size_t end : {link.from, link.to}) {
      junctions[end].storage += gravity * half_volume / (fit.wave_speed * fit.wave_speed);
      add_gas(junctions[end], half_volume);
    }
  }

  /// A pipe that an event opens or closes has a gate at each end; a check valve is one at `from`.
  void add_elastic(std::size_t index, Point start, const Fit& fit) {
    const Link& link = model_.links[index];
    const Pipe& pipe = *link.device->pipe();
    if (link.closed || (link.check_valve && start.flow == 0)) {
      start.head_from = start.head_to = std::max(start.head_from, start.head_to);
    }
    const auto add_gate = [&](std::size_t from, std::size_t to, bool one_way) {
      add_passage({.from = from,
                   .to = to,
                   .loss = [](double flow) { return kGateSlope * flow; },
                   .flow = start.flow,
                   .one_way = one_way},
                  [=, this] { return is_closed(index); });
    };
    const bool switched = schedule_.changes({Element::Kind::link, index}, Quantity::status);
    Line line{ElasticPipe(model_, link, fit, step_, start), link.from, link.to};
    if (switched || link.check_valve) {
      line.from = add_junction(model_.end_elevation(link, link.from), start.head_from);
      add_gate(link.from, line.from, link.check_valve);
    }
    if (switched) {
      line.to = add_junction(model_.end_elevation(link, link.to), start.head_to);
      add_gate(line.to, link.to, false);
    }
    for (const std::size_t end : {line.from, line.to}) {
      junctions[end].admittance += 1 / line.pipe.impedance();
      add_gas(junctions[end],
              pipe.area() * pipe.data().length / static_cast<double>(2 * fit.reaches));
    }
    lines.emplace(index, line);
  }

  const System& model_;
  double step_;
  Schedule schedule_;
  std::vector<Passage> passages_;
  std::vector<std::function<void()>> commands_;  // each brings one setting up to the present
};

}  // namespace
}  // namespace textbook

TextbookResult solve_by_textbook(const Model& model) {
  const double step = model.numerics.time_step.value();
  const System laid_out = lay_out(model);
  textbook::Network network(laid_out, Simulation(model), step, model.numerics.wave_speed_tolerance);
  TextbookResult result;
  result.heads.resize(model.nodes.size());
  const auto steps = static_cast<int>(std::ceil(model.analysis.duration / step - 1e-6));
  for (int count = 0; count <= steps; ++count) {
    if (count > 0) network.advance(count * step);
    for (std::size_t node = 0; node < model.nodes.size(); ++node) {
      result.heads[node].push_back(network.junctions[node].head);
    }
  }
  result.highest.resize(model.links.size());
  result.lowest.resize(model.links.size());
  for (const auto& [link, line] : network.lines) {
    result.highest[link] = line.pipe.highest;
    result.lowest[link] = line.pipe.lowest;
  }
  return result;
}

double distance_from_textbook(const Model& model, const Simulation& run,
                              const TextbookResult& expected) {
  if (run.outcome.status != Status::complete) throw std::runtime_error(run.outcome.failure);
  double distance = 0;
  const auto include = [&](double value) {
    distance = value <= distance ? distance : (std::isnan(value) ? HUGE_VAL : value);
  };
  for (std::size_t node = 0; node < model.nodes.size(); ++node) {
    include(largest_difference(run.series("head", model.nodes[node].id), expected.heads[node]));
  }
  const Table& envelope = *run.outcome.table("envelope");
  const std::vector<std::int64_t>& rows = envelope.integers("link");
  std::int64_t row = -1;
  for (std::size_t link = 0; link < model.links.size(); ++link) {
    if (model.links[link].device->pipe() != nullptr) ++row;
    const auto first = std::ranges::lower_bound(rows, row) - rows.begin();
    for (std::size_t x = 1; x + 1 < expected.highest[link].size(); ++x) {
      include(std::abs(envelope.numbers("head_max").at(first + x) - expected.highest[link][x]));
      include(std::abs(envelope.numbers("head_min").at(first + x) - expected.lowest[link][x]));
    }
  }
  return distance;
}

}  // namespace pipewave::testing
