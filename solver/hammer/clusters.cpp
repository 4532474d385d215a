#include "solver/hammer/clusters.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "models/disjoint_sets.h"
#include "models/errors.h"
#include "models/hydraulics.h"

namespace pipewave::solver {

Clusters::Clusters(const Network& network, const Plant& plant, const Incidence& incidence,
                   const Slots& slots, const Lattice& lattice, double step, Journal& journal,
                   BoilingLog& boiling)
    : network_(network),
      plant_(plant),
      step_(step),
      journal_(journal),
      boiling_(boiling),
      member_of_(network.joints.size(), kDatum) {
  const std::vector<Joint>& joints = network.joints;
  DisjointSets groups(joints.size());
  for (const Circuit::Link& link : network.couplings) {
    if (!joints[link.from].fixed && !joints[link.to].fixed) groups.join(link.from, link.to);
  }
  std::map<std::size_t, std::pair<std::vector<std::size_t>, std::vector<Circuit::Link>>> parts;
  for (std::size_t joint = 0; joint < joints.size(); ++joint) {
    if (!joints[joint].fixed && !slots.is_plain(joint))
      parts[groups.find(joint)].first.push_back(joint);
  }
  for (std::size_t index = 0; index < network.couplings.size(); ++index) {
    const Circuit::Link& link = network.couplings[index];
    const std::size_t end = joints[link.from].fixed ? link.to : link.from;
    if (slots.is_plain(end)) continue;
    parts[joints[end].fixed ? joints.size() + index : groups.find(end)].second.push_back(link);
  }
  clusters_.reserve(parts.size());
  for (auto& [key, part] : parts) {
    add_cluster(part.first, std::move(part.second), incidence, slots, lattice);
  }
}

void Clusters::add_cluster(const std::vector<std::size_t>& joints, std::vector<Circuit::Link> links,
                           const Incidence& incidence, const Slots& slots, const Lattice& lattice) {
  const std::size_t first_member = members_.size();
  std::vector<Circuit::Node> nodes;
  bool direct = links.size() == 1;
  for (const std::size_t index : joints) {
    const Joint& joint = network_.joints[index];
    const double head = joint.initial_head;
    member_of_[index] = members_.size();
    members_.push_back({.joint = index,
                        .slot = slots.of[index],
                        .cluster = clusters_.size(),
                        .first_end = ends_.size(),
                        .last_end = ends_.size() + incidence.at(index).size(),
                        .storage = joint.storage / step_,
                        .alarm = boiling_.alarm(joint.floor),
                        .extreme = {head, head, head}});
    for (const Incidence::End& end : incidence.at(index)) {
      ends_.push_back(
          {lattice.arrival(end.line, end.side), 2 / network_.lines[end.line].impedance});
    }
    if (joint.element.kind == Element::Kind::node) refresh(index);
    const double floor = boiling_.enforced(joint.floor);
    nodes.push_back({.head = head,
                     .admittance = joint.admittance + joint.storage / step_,
                     .floor = floor > kNoFloor ? floor : -std::numeric_limits<double>::infinity(),
                     .gas = joint.gas,
                     .cavity = joint.gas / (head - joint.floor)});
    direct = direct && nodes.back().admittance > 0 && joint.gas == 0;
  }
  std::vector<std::size_t> fixed_slots;
  const auto local = [&](std::size_t joint) {
    if (!network_.joints[joint].fixed) return member_of_[joint] - first_member;
    const auto known = std::ranges::find(fixed_slots, slots.of[joint]) - fixed_slots.begin();
    if (known == std::ssize(fixed_slots)) fixed_slots.push_back(slots.of[joint]);
    return joints.size() + known;
  };
  for (Circuit::Link& link : links) {
    link.from = local(link.from);
    link.to = local(link.to);
  }
  nodes.resize(joints.size() + fixed_slots.size());
  clusters_.push_back({Circuit(std::move(nodes), joints.size(), links), first_member, joints.size(),
                       std::move(fixed_slots), direct ? links[0] : Circuit::Link{}});
}

void Clusters::refresh(std::size_t joint) {
  members_[member_of_[joint]].demand = plant_.draw(joint).fixed;
}

// One square-law link between two linear nodes is a quadratic. Anything else that happens, such as
// a switch or a cavity, is left to the circuit.
bool Clusters::solve_directly(Cluster& cluster) const {
  const Circuit::Link& link = cluster.only_link;
  if (link.branch == nullptr) return false;
  Branch& branch = *link.branch;
  const std::optional<double> resistance = branch.device->resistance();
  Circuit::Node& from = cluster.circuit.nodes[link.from];
  Circuit::Node& to = cluster.circuit.nodes[link.to];
  if (!resistance || from.boiling || to.boiling) return false;
  const double from_impedance = from.admittance > 0 ? 1 / from.admittance : 0;
  const double to_impedance = to.admittance > 0 ? 1 / to.admittance : 0;
  const Point before = branch.point;
  Point& point = branch.point;
  point.flow = 0;
  point.head_from = from.admittance > 0 ? from.supply * from_impedance : from.head;
  point.head_to = to.admittance > 0 ? to.supply * to_impedance : to.head;
  bool exact = true;
  if (!branch.shut() && std::isfinite(*resistance)) {
    const double inertia = link.inertia / step_;
    const double drive = point.head_from - point.head_to - link.offset + inertia * before.flow;
    const double half = (from_impedance + to_impedance + inertia) / 2;
    point.flow = drive / (half + std::sqrt(half * half + *resistance * std::abs(drive)));
    point.head_from -= from_impedance * point.flow;
    point.head_to += to_impedance * point.flow;
    exact = std::isfinite(point.flow) &&
            (*resistance == 0 || *resistance * point.flow * point.flow >= kRoundedHead);
  }
  if (!exact || point.head_from < from.floor || point.head_to < to.floor ||
      branch.violated_guard() >= 0) {
    point = before;
    return false;
  }
  from.head = point.head_from;
  to.head = point.head_to;
  return true;
}

void Clusters::solve_generally(Cluster& cluster, double time) {
  Circuit& circuit = cluster.circuit;
  const Circuit::Result result = circuit.solve(step_);
  const Model& model = plant_.model;
  const auto member = [&](std::size_t node) {
    return network_.joints[members_[cluster.first_member + node].joint].element;
  };
  if (result != Circuit::Result::solved) {
    const std::vector<Element> culprits = circuit.culprits(result);
    throw SolveError(fmt::format(
        "at t = {:.6g} s, {} {}", time, model.label(culprits.empty() ? member(0) : culprits[0]),
        result == Circuit::Result::switching ? "keeps switching, and no state fits"
                                             : "has equations that do not converge"));
  }
  if (const std::vector<std::size_t> starved = circuit.starved(); !starved.empty()) {
    throw SolveError(fmt::format("at t = {:.6g} s, {} is cut off, but its flow is fixed", time,
                                 model.label(member(starved[0]))));
  }
  for (const Modes& before : circuit.switched()) journal_.log(time, before);
}

void Clusters::solve(double time, double* values) {
  for (Cluster& cluster : clusters_) {
    Circuit::Node* nodes = cluster.circuit.nodes.data();
    Member* members = members_.data() + cluster.first_member;
    for (std::size_t i = 0; i < cluster.member_count; ++i) {
      double supply = members[i].storage * nodes[i].head - members[i].demand;
      for (std::size_t end = members[i].first_end; end < members[i].last_end; ++end) {
        supply += ends_[end].weight * values[ends_[end].port];
      }
      nodes[i].supply = supply;
    }
    for (std::size_t i = 0; i < cluster.fixed_slots.size(); ++i) {
      nodes[cluster.member_count + i].head = values[cluster.fixed_slots[i]];
    }
    if (!solve_directly(cluster)) solve_generally(cluster, time);
    for (std::size_t i = 0; i < cluster.member_count; ++i) {
      Member& member = members[i];
      const double head = values[member.slot] = nodes[i].head;
      member.extreme.include(time, head);
      if ((head <= member.alarm) == member.boiling) continue;
      member.boiling = !member.boiling;
      boiling_.change(time, network_.joints[member.joint].element, member.boiling);
    }
  }
}

}  // namespace pipewave::solver
