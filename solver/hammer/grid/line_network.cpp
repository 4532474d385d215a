#include "solver/hammer/grid/line_network.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <utility>

#include "models/device/openings/resistor.h"
#include "models/fluid/hydraulics.h"
#include "solver/hammer/grid/deferred_friction.h"
#include "solver/plant/part_full.h"

namespace pipewave::solver {
namespace {

Joint make_joint(const Network& network, Element element, double head, double elevation,
                 bool fixed) {
  const double floor = elevation + network.medium.vapour_head();
  return {.element = element,
          .initial_head = head,
          .elevation = elevation,
          .fixed = fixed,
          .floor = fixed || head <= floor ? kNoFloor : floor};
}

/// The lowest head to which events take a reservoir; endless if none moves it.
double lowest_fixed_head(const Network& network, std::size_t node) {
  double lowest = HUGE_VAL;
  for (const Event& event : network.events) {
    if (event.subject != Element{Element::Kind::node, node} || event.quantity != Quantity::head)
      continue;
    const auto& knots = event.change.table.knots();
    lowest = std::min(lowest, knots.empty() ? event.change.target
                                            : std::ranges::min(knots, {}, &Curve::Knot::y).y);
  }
  return lowest;
}

/// One of the equal pieces of a pipe.
class Piece final : public Law {
 public:
  Piece(const Pipe& pipe, double share) : pipe_(&pipe), share_(share) {}

  [[nodiscard]] Dual balance(const Point& point) const override {
    const Tangent loss = pipe_->head_loss(point.flow);
    return point.losing({share_ * loss.value, share_ * loss.slope});
  }
  [[nodiscard]] double typical_flow() const override { return pipe_->typical_flow(); }
  [[nodiscard]] bool is_plain_loss() const override { return true; }

 private:
  const Pipe* pipe_;
  double share_;
};

}  // namespace

LineNetwork::LineNetwork(Plant& plant, const Grid& grid)
    : line_of(plant.links.size(), kDatum),
      small_solvers(grid.numerics.small_solvers),
      plant_(plant) {
  const Network& network = plant.network;
  for (std::size_t node = 0; node < network.nodes.size(); ++node) {
    joints.push_back(make_joint(network, {Element::Kind::node, node}, plant.sites[node].head,
                                network.nodes[node].elevation, plant.sites[node].fixed));
  }
  const std::vector<bool> switched = switched_links(network);
  for (Component& link : plant.links) {
    if (link.pipe() != nullptr || (link.closed && !switched[link.element.index])) continue;
    couplings.push_back({&link, link.from, link.to});
  }
  lines.reserve(grid.pipes.size());
  for (const PipeFit& fit : grid.pipes) {
    if (fit.reaches > 0) add_line(fit, grid);
    if (fit.kind == PipeFit::Kind::lumped) add_lumped(fit);
  }
  if (grid.numerics.defers_friction) defer_friction(lines, grid);
  joints.push_back({.fixed = true});
  for (auto* kind : {&plant.attachments, &plant.outflows}) {
    for (Branch& branch : *kind) couplings.push_back({&branch, branch.from, datum()});
  }
}

bool LineNetwork::is_slope(const Component& link, int end) const {
  const Component* store = plant_.sites[end == 0 ? link.from : link.to].store;
  if (store == nullptr || !store->admits_air() || link.pipe()->guard_count() > 0) return false;
  return link.air.at(end).length > 0 ||
         depth_below_end(plant_.network, link.element.index, end).knots().back().y > 0;
}

void LineNetwork::add_slope(const Component& link, int end, Branch& branch) {
  auto law = std::make_unique<Falling>(*branch.law, (end == 0 ? 1 : -1) * link.air.at(end).fall);
  slopes.push_back({link.element.index, end, &branch, law.get()});
  branch.law = laws_.emplace_back(std::move(law)).get();
}

void LineNetwork::add_gas(std::size_t joint, double volume) {
  if (joints[joint].floor > kNoFloor) joints[joint].gas += gas_content(plant_.network, volume);
}

std::size_t LineNetwork::add_gate(const Branch& link, std::size_t node, double head, bool seat) {
  const Network& network = plant_.network;
  const std::size_t joint = joints.size();
  joints.push_back(make_joint(network, link.element, head,
                              network.end_elevation(network.links[link.element.index], node),
                              false));
  // An open gate loses nothing, so no cavity could stand against a reservoir that falls lower.
  const bool drains = !seat || (node == link.from ? link.backward : link.forward);
  if (drains && lowest_fixed_head(network, node) <= joints[joint].floor)
    joints[joint].floor = kNoFloor;
  Branch& gate = gates_.emplace_back();
  gate.element = link.element;
  gate.from = node == link.from ? node : joint;
  gate.to = node == link.from ? joint : node;
  gate.law = laws_.emplace_back(std::make_unique<Resistor>(0)).get();
  gate.point = {link.point.flow, joints[gate.from].initial_head, joints[gate.to].initial_head};
  gate.closed = link.closed;
  if (seat) {
    gate.forward = link.forward;
    gate.backward = link.backward;
    gate.seated = link.seated;
    gate.check_valve = link.check_valve;
    gate.lifts_once = link.lifts_once;
  }
  couplings.push_back({&gate, gate.from, gate.to});
  return joint;
}

// A pipe that can be closed has a gate at each end. A one-way pipe has its seat at the `from` end,
// or at its outlet.
void LineNetwork::add_line(const PipeFit& fit, const Grid& grid) {
  const Network& network = plant_.network;
  const Component& link = plant_.links[fit.link];
  const bool seat_to = link.one_way() && link.seat_at_to;
  const bool seat_from = link.one_way() && !seat_to;
  Point inside{link.point.flow, joints[link.from].initial_head, joints[link.to].initial_head};
  const std::array<bool, 2>& joins_piece = network.links[fit.link].joins_piece;
  if (link.closed && joins_piece[1]) {
    inside.head_from = inside.head_to;
  } else if (link.closed) {
    inside.head_from = inside.head_to = std::max(inside.head_from, inside.head_to);
  } else if (link.seated) {
    inside.head_from = inside.head_to = seat_from ? inside.head_to : inside.head_from;
  }
  inside.head_from -= link.air[0].fall;
  inside.head_to -= link.air[1].fall;
  line_of[fit.link] = lines.size();
  Line& line = lines.emplace_back(make_line(network, fit, grid, inside));
  const auto joint_at = [&](int end, std::size_t node, double head, bool seat) {
    const bool slopes_down = is_slope(link, end);
    const bool shuts = fit.switched && !joins_piece.at(end);
    if (!shuts && !seat && !slopes_down) return node;
    const std::size_t joint = add_gate(link, node, head, seat);
    if (joins_piece.at(end)) gates_.back().closed = false;
    if (slopes_down) {
      // The water's surface may fall far below this end, which then holds air.
      joints[joint].floor = kNoFloor;
      add_slope(link, end, gates_.back());
    }
    return joint;
  };
  line.from = joint_at(0, link.from, inside.head_from, seat_from);
  line.to = joint_at(1, link.to, inside.head_to, seat_to);
  const double reach = link.pipe()->area() * line.length / static_cast<double>(line.reaches);
  for (const std::size_t joint : {line.from, line.to}) {
    joints[joint].admittance += 1 / line.impedance;
    add_gas(joint, reach / 2);
  }
}

// The link itself is the first piece, and has the pipe's status and its seat.
void LineNetwork::add_lumped(const PipeFit& fit) {
  const Network& network = plant_.network;
  Component& link = plant_.links[fit.link];
  const Pipe& pipe = *network.links[fit.link].device->pipe();
  const double share = 1 / static_cast<double>(fit.pieces);
  const double flow = link.point.flow;
  double offset = 0;
  const auto resistance = constant_resistance(pipe, flow, network.analysis.friction);
  if (resistance && pipe.guard_count() == 0) {
    link.law = laws_.emplace_back(std::make_unique<Resistor>(share * *resistance)).get();
    offset = share * pipe.head_loss(flow).value - square_law(share * *resistance, flow).value;
  } else if (fit.pieces > 1) {
    link.law = laws_.emplace_back(std::make_unique<Piece>(pipe, share)).get();
  }
  const double last_head = joints[link.to].initial_head;
  const double first_head = link.shut() ? last_head : joints[link.from].initial_head;
  const double volume = share * pipe.area() * pipe.data().length;
  std::size_t from = link.from;
  for (std::size_t piece = 1; piece <= fit.pieces; ++piece) {
    const std::size_t to = piece == fit.pieces ? link.to : joints.size();
    if (const double along = share * static_cast<double>(piece); to != link.to) {
      const double elevation = network.profile(network.links[fit.link])(along * pipe.data().length);
      joints.push_back(make_joint(network, link.element, std::lerp(first_head, last_head, along),
                                  elevation, false));
    }
    Branch& branch =
        piece == 1 ? static_cast<Branch&>(link)
                   : later_pieces_.emplace_back(Branch{link.element, from, to, link.law, {flow}});
    couplings.push_back({&branch, from, to, share * pipe.inertia(), offset});
    if (fit.pieces > 1) pieces[fit.link].push_back(couplings.back());
    for (const std::size_t joint : {std::exchange(from, to), to}) {
      joints[joint].storage +=
          network.medium.gravity * volume / (2 * fit.wave_speed * fit.wave_speed);
      add_gas(joint, volume / 2);
    }
  }
  for (const int end : {0, 1}) {
    if (is_slope(link, end)) add_slope(link, end, link);
  }
}

void LineNetwork::refresh(std::size_t link) {
  if (line_of[link] == kDatum) return;
  for (Branch& gate : gates_) {
    if (gate.element.index != link) continue;
    const bool at_from = gate.from == plant_.links[link].from;
    gate.closed =
        plant_.links[link].closed && !plant_.network.links[link].joins_piece.at(at_from ? 0 : 1);
  }
}

}  // namespace pipewave::solver
