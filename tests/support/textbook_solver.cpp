#include "tests/support/textbook_solver.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "solver/core/timeline.h"
#include "solver/hammer/network.h"
#include "solver/period/period.h"
#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

using solver::Circuit;
using solver::Line;

class TextbookPipe {
 public:
  TextbookPipe(const Line& line, bool cavities) : line_(line), cavities_(cavities) {
    for (std::size_t x = 0; x <= line.reaches; ++x) {
      const double head = line.initial_head(x);
      const double carried = line.swing - 2 * line.loss(line.swing);
      points_.push_back({.plus = head + carried,
                         .minus = head - carried,
                         .cavity = line.gas / (head - line.floor(x)),
                         .swing = line.swing,
                         .slowed = carried,
                         .head = head,
                         .terms = std::vector(line.convolution.size(), 0.0),
                         .followers = std::vector(line.creep.size(), head)});
      highest.push_back(head - line.tilt(x));
    }
    lowest = highest;
    late_minus_ = points_[1].minus;
    late_plus_ = points_[line.reaches - 1].plus;
  }

  /// C− at the `from` joint, and C+ at the `to` joint.
  [[nodiscard]] double at_from() const {
    return std::lerp(points_[1].minus, late_minus_, line_.lag) - 2 * line_.bias;
  }
  [[nodiscard]] double at_to() const {
    return std::lerp(points_[line_.reaches - 1].plus, late_plus_, line_.lag) + 2 * line_.bias;
  }

  void step(double head_from, double head_to) {
    std::vector<double> plus{2 * head_from - at_from()};
    std::vector<double> minus;
    for (std::size_t x = 0; x < line_.reaches; ++x) {
      plus.push_back(points_[x].plus);
      minus.push_back(points_[x + 1].minus);
    }
    minus.push_back(2 * head_to - at_to());
    late_minus_ = minus.front();
    late_plus_ = plus.back();
    for (std::size_t x = 0; x <= line_.reaches; ++x) update(x, plus[x], minus[x]);
  }

  std::vector<double> highest;
  std::vector<double> lowest;

 private:
  struct GridPoint {
    double plus;   // H + B·Q − friction, on its way downstream
    double minus;  // H − B·Q + friction, on its way upstream
    double cavity;
    double swing;
    double slowed;  // the swing after friction, on which Brunone's term acts
    double head;
    std::vector<double> terms;
    std::vector<double> followers;
  };

  double with_cavity(GridPoint& point, double head, double floor) const {
    if (!cavities_ || floor == solver::kNoFloor) return head;
    const double excess = floor - head + point.cavity;
    const double root = std::sqrt(excess * excess + 4 * line_.gas);
    point.cavity =
        excess > 0 ? (root + excess) / 2 : (line_.gas > 0 ? 2 * line_.gas / (root - excess) : 0);
    return floor - excess + point.cavity;
  }

  double friction(GridPoint& point, double swing, double head) const {
    double loss = line_.loss(swing);
    for (std::size_t k = 0; k < point.terms.size(); ++k) {
      point.terms[k] = line_.convolution[k].keep * point.terms[k] +
                       line_.convolution[k].gain * (swing - point.swing);
      loss += point.terms[k];
    }
    const double slowed = swing - 2 * loss;
    const double drag = line_.brunone * std::abs(head - point.head);
    loss += line_.brunone * (slowed - point.slowed) + std::clamp(slowed / 2, -drag, drag);
    point.swing = swing;
    point.slowed = slowed;
    point.head = head;
    return 2 * loss;
  }

  double creep(GridPoint& point, double head) const {
    double pull = 0;
    double gain = 0;
    for (std::size_t k = 0; k < point.followers.size(); ++k) {
      pull += line_.creep[k].gain * (head - point.followers[k]);
      gain += line_.creep[k].gain;
    }
    const double drop = pull / (1 + gain / 2);
    for (std::size_t k = 0; k < point.followers.size(); ++k) {
      point.followers[k] = std::lerp(head - drop / 2, point.followers[k], line_.creep[k].keep);
    }
    return drop;
  }

  void update(std::size_t x, double plus, double minus) {
    GridPoint& point = points_[x];
    const double head = with_cavity(point, (plus + minus) / 2, line_.floor(x));
    const double loss = friction(point, (plus - minus) / 2, head);
    const double drop = creep(point, head);
    point.plus = head + (head - minus) - loss - drop;
    point.minus = head - (plus - head) + loss - drop;
    highest[x] = std::max(highest[x], head - line_.tilt(x));
    lowest[x] = std::min(lowest[x], head - line_.tilt(x));
  }

  const Line& line_;
  bool cavities_;
  std::vector<GridPoint> points_;
  double late_minus_;
  double late_plus_;
};

/// Puts every joint in one circuit; `place` says where.
Circuit whole_circuit(const solver::Network& network, double step, bool cavities,
                      std::vector<std::size_t>& place) {
  std::vector<Circuit::Node> nodes;
  std::size_t free_count = 0;
  place.resize(network.joints.size());
  for (const bool fixed : {false, true}) {
    if (fixed) free_count = nodes.size();
    for (std::size_t index = 0; index < place.size(); ++index) {
      const solver::Joint& joint = network.joints[index];
      if (joint.fixed != fixed) continue;
      place[index] = nodes.size();
      nodes.push_back(
          {.head = joint.initial_head, .admittance = joint.admittance + joint.storage / step});
      if (!cavities || joint.floor == solver::kNoFloor) continue;
      nodes.back().floor = joint.floor;
      nodes.back().gas = joint.gas;
      nodes.back().cavity = joint.gas / (joint.initial_head - joint.floor);
    }
  }
  std::vector<Circuit::Link> links = network.couplings;
  for (Circuit::Link& link : links) {
    link.from = place[link.from];
    link.to = place[link.to];
  }
  return {nodes, free_count, links};
}

}  // namespace

TextbookResult solve_by_textbook(const Model& model) {
  solver::Journal journal(model);
  solver::Plant plant(model);
  solver::Period(plant, journal).start();
  plant.start(journal);
  const solver::Grid grid = solver::make_grid(plant);
  solver::Network network(plant, grid);
  const bool cavities = model.analysis.cavitation != Analysis::Cavitation::none;
  std::vector<TextbookPipe> pipes;
  pipes.reserve(network.lines.size());
  for (const Line& line : network.lines) pipes.emplace_back(line, cavities);
  std::vector<std::size_t> place;
  Circuit circuit = whole_circuit(network, grid.step, cavities, place);
  solver::Timeline timeline(plant, journal);

  TextbookResult result;
  for (const solver::Site& site : plant.sites) result.heads.push_back({site.head});
  for (std::size_t step = 1; step <= grid.steps; ++step) {
    const double time = static_cast<double>(step) * grid.step;
    timeline.step(time - 1e-6 * grid.step, time);
    for (std::size_t link = 0; link < plant.links.size(); ++link) network.refresh(link);
    for (std::size_t joint = 0; joint < place.size(); ++joint) {
      Circuit::Node& node = circuit.nodes[place[joint]];
      node.supply = network.joints[joint].storage / grid.step * node.head;
      if (joint >= plant.sites.size()) continue;
      node.supply -= plant.draw(joint).fixed;
      if (plant.sites[joint].fixed) node.head = plant.sites[joint].head;
    }
    for (std::size_t i = 0; i < pipes.size(); ++i) {
      const Line& line = network.lines[i];
      circuit.nodes[place[line.from]].supply += pipes[i].at_from() / line.impedance;
      circuit.nodes[place[line.to]].supply += pipes[i].at_to() / line.impedance;
    }
    if (circuit.solve(grid.step) != Circuit::Result::solved)
      throw std::runtime_error("no solution");
    for (std::size_t i = 0; i < pipes.size(); ++i) {
      const Line& line = network.lines[i];
      pipes[i].step(circuit.nodes[place[line.from]].head, circuit.nodes[place[line.to]].head);
    }
    for (std::size_t node = 0; node < plant.sites.size(); ++node) {
      result.heads[node].push_back(plant.sites[node].head = circuit.nodes[place[node]].head);
    }
  }
  result.highest.resize(model.links.size());
  result.lowest.resize(model.links.size());
  for (std::size_t i = 0; i < pipes.size(); ++i) {
    result.highest[network.lines[i].link] = pipes[i].highest;
    result.lowest[network.lines[i].link] = pipes[i].lowest;
  }
  return result;
}

double distance_from_textbook(const Model& model, const TextbookResult& expected) {
  const Simulation run(model);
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
