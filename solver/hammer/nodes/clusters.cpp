#include "solver/hammer/nodes/clusters.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "models/errors.h"
#include "models/math/disjoint_sets.h"

namespace pipewave::solver {

Clusters::Clusters(const LineNetwork& graph, const Plant& plant, const Incidence& incidence,
                   const Districts& districts, const Slots& slots, const PackedGrid& packed,
                   double step, Journal& journal, const BoilingLog& boiling)
    : graph_(graph),
      plant_(plant),
      step_(step),
      journal_(journal),
      boiling_(boiling),
      first_cluster_(districts.count + 1),
      member_of_(graph.joints.size(), kDatum) {
  const std::vector<Joint>& joints = graph.joints;
  DisjointSets groups(joints.size());
  for (const Circuit::Link& link : graph.couplings) {
    if (!joints[link.from].fixed && !joints[link.to].fixed) groups.join(link.from, link.to);
  }
  struct Parts {
    std::vector<std::size_t> joints;
    std::vector<Circuit::Link> links;
  };
  std::map<std::pair<std::size_t, std::size_t>, Parts> parts;  // by district and group
  for (std::size_t joint = 0; joint < joints.size(); ++joint) {
    if (joints[joint].fixed || slots.is_plain(joint)) continue;
    parts[{districts.of_joint[joint], groups.find(joint)}].joints.push_back(joint);
  }
  for (std::size_t index = 0; index < graph.couplings.size(); ++index) {
    const Circuit::Link& link = graph.couplings[index];
    const std::size_t end = joints[link.from].fixed ? link.to : link.from;
    if (slots.is_plain(end)) continue;
    const std::size_t group = joints[end].fixed ? joints.size() + index : groups.find(end);
    parts[{districts.of_joint[link.from], group}].links.push_back(link);
  }
  circuits_.reserve(parts.size());
  for (auto& [key, part] : parts) {
    add_cluster(part.joints, std::move(part.links), incidence, slots, packed);
    ++first_cluster_[key.first + 1];
  }
  std::partial_sum(first_cluster_.begin(), first_cluster_.end(), first_cluster_.begin());
}

void Clusters::add_member(std::size_t index, const Incidence& incidence, const Slots& slots,
                          const PackedGrid& packed) {
  const Joint& joint = graph_.joints[index];
  const double head = joint.initial_head;
  const double floor = boiling_.enforced(joint.floor);
  const double admittance = joint.admittance + joint.storage / step_;
  cluster_of_.push_back(clusters_.size());
  nodes_.push_back({.head = head,
                    .impedance = joint.fixed || admittance == 0 ? 0 : 1 / admittance,
                    .elevation = joint.elevation,
                    .floor = floor > kNoFloor && !joint.fixed ? floor : -HUGE_VAL});
  if (QuickNode& node = nodes_.back(); joint.gas > 0) {
    node.gas = joint.gas * node.impedance / step_;
    node.cavity = node.gas / (head - joint.floor);
  }
  members_.push_back({.joint = index,
                      .slot = slots.of[index],
                      .first_end = ends_.size(),
                      .last_end = ends_.size() + incidence.at(index).size(),
                      .storage = joint.storage / step_,
                      .alarm = boiling_.alarm(joint.floor),
                      .extreme = {head, head, head}});
  if (joint.fixed) return;
  for (const Incidence::End& end : incidence.at(index)) {
    ends_.push_back({packed.arrival(end.line, end.side), 2 / graph_.lines[end.line].impedance});
  }
  member_of_[index] = members_.size() - 1;
  if (joint.element.kind == Element::Kind::node) refresh_joint(index);
}

void Clusters::add_cluster(const std::vector<std::size_t>& joints, std::vector<Circuit::Link> links,
                           const Incidence& incidence, const Slots& slots,
                           const PackedGrid& packed) {
  Cluster cluster{.first_member = members_.size(),
                  .free_count = joints.size(),
                  .first_link = links_.size(),
                  .simple = graph_.small_solvers,
                  .first_device = devices_.size(),
                  .small = graph_.small_solvers};
  std::vector<Circuit::Node> nodes;
  for (const std::size_t index : joints) {
    add_member(index, incidence, slots, packed);
    const Joint& joint = graph_.joints[index];
    nodes.push_back({.head = joint.initial_head,
                     .admittance = joint.admittance + joint.storage / step_,
                     .floor = nodes_.back().floor,
                     .gas = joint.gas,
                     .cavity = joint.gas / (joint.initial_head - joint.floor)});
    cluster.simple = cluster.simple && nodes.back().admittance > 0 && joint.gas == 0;
  }
  const auto local = [&](std::size_t joint) {
    if (!graph_.joints[joint].fixed) return member_of_[joint] - cluster.first_member;
    std::size_t member = cluster.first_member + joints.size();
    while (member < members_.size() && members_[member].joint != joint) ++member;
    if (member == members_.size()) add_member(joint, incidence, slots, packed);
    return member - cluster.first_member;
  };
  // A spout is part of its node's closed form, if a pipe meets that and no cavity can feed the
  // spout.
  const auto is_in_head = [&](const Circuit::Link& link) {
    const QuickNode& node = nodes_[cluster.first_member + link.from];
    return link.branch->to == kDatum && link.branch == plant_.sites[link.branch->from].spout &&
           node.impedance > 0 && node.floor < node.elevation;
  };
  for (Circuit::Link& link : links) {
    const Branch& branch = *link.branch;
    link.from = local(link.from);
    if (is_in_head(link)) continue;
    if (branch.to == kDatum) {
      cluster.simple = false;
      continue;
    }
    link.to = local(link.to);
    links_.push_back({link.branch, link.from, link.to, link.inertia / step_, link.offset});
    clusters_of_link_.emplace(branch.element.index, clusters_.size());
  }
  cluster.member_count = members_.size() - cluster.first_member;
  cluster.link_count = links_.size() - cluster.first_link;
  cluster.simple = cluster.simple && cluster.link_count <= kMostQuickLinks;
  // The datum follows the members, and its head stays 0.
  nodes.resize(cluster.member_count + 1);
  for (Circuit::Link& link : links) {
    const Branch& branch = *link.branch;
    if (branch.to == kDatum) link.to = cluster.member_count;
    if (!is_in_head(link)) devices_.emplace_back(link, step_);
  }
  cluster.device_count = devices_.size() - cluster.first_device;
  cluster.small = cluster.small && cluster.device_count <= kMostDeviceLinks &&
                  cluster.member_count <= kMostDeviceLinks + 1;
  circuits_.emplace_back(std::move(nodes), joints.size(), links);
  clusters_.push_back(cluster);
  review(clusters_.size() - 1);
}

void Clusters::review(std::size_t index) {
  Cluster& cluster = clusters_[index];
  cluster.devices_are_behind = true;
  cluster.quick = cluster.simple && std::ranges::all_of(std::span(links_).subspan(
                                                            cluster.first_link, cluster.link_count),
                                                        &QuickLink::refresh);
}

void Clusters::refresh_joint(std::size_t joint) {
  const Draw draw = plant_.draw(joint);
  const std::size_t member = member_of_[joint];
  members_[member].demand = draw.fixed;
  members_[member].blocked = false;
  nodes_[member].spout = nodes_[member].floor < nodes_[member].elevation
                             ? draw.coefficient * nodes_[member].impedance / 2
                             : 0;
  // The change may be to the node's own device.
  if (cluster_of_[member] < clusters_.size())
    clusters_[cluster_of_[member]].devices_are_behind = true;
}

void Clusters::refresh_link(std::size_t link) {
  const auto [first, last] = clusters_of_link_.equal_range(link);
  for (auto entry = first; entry != last; ++entry) {
    const Cluster& cluster = clusters_[entry->second];
    for (const Member& member :
         std::span(members_).subspan(cluster.first_member, cluster.free_count)) {
      if (member.blocked) refresh_joint(member.joint);
    }
    review(entry->second);
  }
}

void Clusters::count_paths(Paths& paths) const {
  for (const Cluster& cluster : clusters_) {
    paths.quick_solves += cluster.quick_solves;
    paths.device_solves += cluster.device_solves;
    paths.general_solves += cluster.general_solves;
  }
}

double Clusters::cavity_volume(std::size_t joint) const {
  const std::size_t member = member_of_[joint];
  if (const QuickNode& node = nodes_[member]; node.impedance > 0)
    return node.cavity * step_ / node.impedance;
  const std::size_t index = cluster_of_[member];
  return circuits_[index].nodes[member - clusters_[index].first_member].cavity;
}

// Quick solves leave the circuit's heads and the spouts as they were.
void Clusters::update_circuit(std::size_t index) {
  Cluster& cluster = clusters_[index];
  for (std::size_t i = 0; i < cluster.free_count; ++i) {
    const QuickNode& node = nodes_[cluster.first_member + i];
    circuits_[index].move_node(i, node.head,
                               node.cavity > 0 ? node.cavity * step_ / node.impedance : 0);
    const std::size_t joint = members_[cluster.first_member + i].joint;
    Branch* spout = joint < plant_.sites.size() ? plant_.sites[joint].spout : nullptr;
    if (spout == nullptr || node.impedance == 0 || node.floor >= node.elevation) continue;
    const double pressure = node.head - node.elevation;
    spout->seated = pressure < 0;
    spout->point.flow = plant_.draw(joint).coefficient * std::sqrt(std::max(pressure, 0.0));
  }
  cluster.circuit_is_behind = false;
}

// An inflow that shut links leave nowhere to go stops, until an event changes one of them. A demand
// goes on asking, so that a valve may open to it.
void Clusters::tell_of_cut_off(std::size_t index, double time) {
  for (const std::size_t node : circuits_[index].starved()) {
    Member& member = members_[clusters_[index].first_member + node];
    const bool inflow = member.demand < 0;
    if (member.demand == 0) continue;
    if (inflow) member.demand = 0;
    member.blocked = inflow;
    if (std::exchange(member.was_cut_off, true)) continue;
    journal_.warn(fmt::format(
        "at t = {:.6g} s, {} is cut off, so its {} stops until a link reopens", time,
        plant_.network.label(graph_.joints[member.joint].element), inflow ? "inflow" : "demand"));
  }
}

bool Clusters::solve_small(Cluster& cluster) {
  constexpr int kLongestPause = 32;
  if (!cluster.small) return false;
  if (cluster.pause > 0) {
    --cluster.pause;
    return false;
  }
  const std::span nodes(nodes_.data() + cluster.first_member, cluster.member_count);
  const std::span devices(devices_.data() + cluster.first_device, cluster.device_count);
  if (std::exchange(cluster.devices_are_behind, false)) review_devices(devices);
  if (!solve_devices(nodes, cluster.free_count, devices, step_)) {
    // One failure is a switch. Several are a state that may last, such as a trapped node.
    cluster.failures = std::min(cluster.failures + 1, kLongestPause);
    cluster.pause = std::max(0, cluster.failures - 3);
    return false;
  }
  cluster.failures = 0;
  ++cluster.device_solves;
  if (cluster.simple)
    cluster.boiling =
        std::ranges::any_of(nodes, [](const QuickNode& node) { return node.cavity > 0; });
  return true;
}

void Clusters::solve_generally(std::size_t index, double time) {
  Cluster& cluster = clusters_[index];
  Circuit& circuit = circuits_[index];
  const Member* members = members_.data() + cluster.first_member;
  QuickNode* nodes = nodes_.data() + cluster.first_member;
  if (cluster.circuit_is_behind) update_circuit(index);
  for (std::size_t i = 0; i < cluster.free_count; ++i) circuit.nodes[i].supply = nodes[i].supply;
  for (std::size_t i = cluster.free_count; i < cluster.member_count; ++i) {
    circuit.nodes[i].head = nodes[i].unloaded;
  }
  const Circuit::Result result = circuit.solve(step_);
  const Network& network = plant_.network;
  const auto member = [&](std::size_t node) { return graph_.joints[members[node].joint].element; };
  if (result != Circuit::Result::solved) {
    const std::vector<Element> culprits = circuit.culprits(result);
    throw SolveError(fmt::format(
        "at t = {:.6g} s, {} {}", time, network.label(culprits.empty() ? member(0) : culprits[0]),
        result == Circuit::Result::switching
            ? "keeps switching, and no state fits; try a shorter time_step, or cavitation: gas"
            : "has equations that do not converge; check its data, or try a shorter time_step"));
  }
  if (const std::vector<std::size_t> starved = circuit.starved(); !starved.empty()) {
    const auto draws = [&](std::size_t node) { return members[node].demand != 0; };
    if (std::ranges::none_of(starved, draws)) {
      throw SolveError(fmt::format(
          "at t = {:.6g} s, {} is cut off, but a device forces a flow there; give that flow a way "
          "out, such as a relief valve or a pipe",
          time, network.label(member(starved[0]))));
    }
    tell_of_cut_off(index, time);
  }
  if (!circuit.switched().empty()) journal_.warn_of_unsettled(time, circuit.unsettled());
  for (const Modes& before : circuit.switched()) journal_.log(time, before);
  for (std::size_t i = 0; i < cluster.free_count; ++i) {
    nodes[i].head = circuit.nodes[i].head;
    nodes[i].cavity = circuit.nodes[i].cavity * nodes[i].impedance / step_;
  }
  cluster.boiling = std::ranges::any_of(circuit.nodes, &Circuit::Node::boiling);
  // Only the circuit keeps a cavity at a node that no pipe meets.
  for (std::size_t i = 0; i < cluster.free_count; ++i) {
    if (circuit.nodes[i].boiling && nodes[i].impedance == 0)
      cluster.pause = std::max(cluster.pause, 1);
  }
  review(index);
}

void Clusters::solve(std::size_t district, double time, double* values, BoilingChanges& changes) {
  for (std::size_t index = first_cluster_[district]; index < first_cluster_[district + 1];
       ++index) {
    Cluster& cluster = clusters_[index];
    QuickNode* nodes = nodes_.data() + cluster.first_member;
    Member* members = members_.data() + cluster.first_member;
    for (std::size_t i = 0; i < cluster.free_count; ++i) {
      double supply = members[i].storage * nodes[i].head - members[i].demand;
      for (std::size_t end = members[i].first_end; end < members[i].last_end; ++end) {
        supply += ends_[end].weight * values[ends_[end].port];
      }
      nodes[i].supply = supply;
      nodes[i].unloaded = supply * nodes[i].impedance;
    }
    for (std::size_t i = cluster.free_count; i < cluster.member_count; ++i) {
      nodes[i].unloaded = values[members[i].slot];
    }
    const bool quick = cluster.quick && !cluster.boiling &&
                       solve_quickly({nodes, cluster.member_count},
                                     {links_.data() + cluster.first_link, cluster.link_count});
    if (quick) {
      ++cluster.quick_solves;
      cluster.devices_are_behind = true;
    }
    if (quick || solve_small(cluster)) {
      cluster.circuit_is_behind = true;
    } else {
      ++cluster.general_solves;
      solve_generally(index, time);
    }
    for (std::size_t i = 0; i < cluster.free_count; ++i) {
      Member& member = members[i];
      const double head = values[member.slot] = nodes[i].head;
      if (head > member.extreme.highest || head < member.extreme.lowest) {
        member.extreme.include(time, head);
      }
      if (head <= member.alarm)
        member.largest_cavity = std::max(member.largest_cavity, cavity_volume(member.joint));
      if ((head <= member.alarm) == member.boiling) continue;
      member.boiling = !member.boiling;
      changes.push_back({time, graph_.joints[member.joint].element, member.boiling});
    }
  }
}

}  // namespace pipewave::solver
