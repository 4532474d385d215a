#include "solver/hammer/nodes/junctions.h"

#include <algorithm>
#include <numeric>

namespace pipewave::solver {

Incidence::Incidence(const LineNetwork& graph)
    : first_(graph.joints.size() + 1), ends_(2 * graph.lines.size()) {
  for (const Line& line : graph.lines) {
    ++first_[line.from + 1];
    ++first_[line.to + 1];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  std::vector<std::size_t> next = first_;
  for (std::size_t line = 0; line < graph.lines.size(); ++line) {
    ends_[next[graph.lines[line].from]++] = {line, 0};
    ends_[next[graph.lines[line].to]++] = {line, 1};
  }
}

Slots::Slots(const LineNetwork& graph, const Plant& plant, const Incidence& incidence,
             const Districts& districts, int lanes)
    : of(graph.joints.size(), kDatum) {
  std::vector<bool> coupled(graph.joints.size());
  for (const Circuit::Link& link : graph.couplings) {
    // The closed form covers a spout, unless a cavity can be open while the spout runs.
    const Joint& joint = graph.joints[link.from];
    if (link.branch->to == kDatum && link.branch == plant.sites[link.from].spout &&
        joint.floor < joint.elevation) {
      continue;
    }
    coupled[link.from] = coupled[link.to] = true;
  }
  std::vector<std::vector<std::size_t>> members(districts.count);
  for (std::size_t joint = 0; joint < of.size(); ++joint) {
    const Joint& here = graph.joints[joint];
    const bool lacks_gas =
        plant.network.analysis.cavitation == Analysis::Cavitation::gas && here.gas == 0;
    if (graph.small_solvers && !coupled[joint] && !here.fixed && here.admittance > 0 &&
        !lacks_gas) {
      members[districts.of_joint[joint]].push_back(joint);
    }
  }
  for (std::vector<std::size_t>& joints : members) {
    std::ranges::stable_sort(joints, std::greater{},
                             [&](std::size_t joint) { return incidence.at(joint).size(); });
    for (const std::size_t joint : joints) {
      of[joint] = plain.size();
      plain.push_back(joint);
    }
    first_group.push_back((plain.size() + lanes - 1) / lanes);
    plain.resize(first_group.back() * lanes, kDatum);
  }
  count = plain.size();
  // District by district, so that threads seldom write to one cache line.
  std::vector<std::size_t> others;
  for (std::size_t joint = 0; joint < of.size(); ++joint) {
    if (of[joint] == kDatum) others.push_back(joint);
  }
  std::ranges::stable_sort(others, {},
                           [&](std::size_t joint) { return districts.of_joint[joint]; });
  for (const std::size_t joint : others) of[joint] = count++;
}

Junctions::Junctions(const LineNetwork& graph, const Plant& plant, const Incidence& incidence,
                     const Slots& slots, const PackedGrid& packed, const Kernels& kernels,
                     double step, const BoilingLog& boiling)
    : graph_(graph),
      plant_(plant),
      slots_(slots),
      kernels_(kernels),
      lanes_(kernels.lanes),
      step_(step),
      changed_(slots.first_group.size() - 1),
      boiling_(changed_.size()),
      largest_cavities_(slots.plain.size()) {
  const std::size_t groups = slots.first_group.back();
  for (std::size_t group = 0; group < groups; ++group) {
    const std::size_t busiest = slots.plain[group * lanes_];
    first_end_.push_back(first_end_.back() + incidence.at(busiest).size());
  }
  fields_ = AlignedArray(groups * lanes_ * kJunctionSize, AlignedArray::Use::dense);
  weights_ = AlignedArray(first_end_.back() * lanes_);
  ports_.resize(first_end_.back() * lanes_);
  for (std::size_t slot = 0; slot < groups * lanes_; ++slot) {
    field(slot, kFloor) = field(slot, kAlarm) = kNoFloor;
    std::size_t place = first_end_[slot / lanes_] * lanes_ + slot % lanes_;
    const std::size_t last_place = first_end_[slot / lanes_ + 1] * lanes_;
    if (slots.plain[slot] == kDatum) {
      for (; place < last_place; place += lanes_) ports_[place] = ports_[place - 1];
      if (plant.network.analysis.cavitation == Analysis::Cavitation::gas) field(slot, kFloor) = -1;
      continue;
    }
    const Joint& joint = graph.joints[slots.plain[slot]];
    field(slot, kImpedance) = 1 / joint.admittance;
    field(slot, kElevation) = joint.elevation;
    field(slot, kFloor) = boiling.enforced(joint.floor);
    field(slot, kAlarm) = boiling.alarm(joint.floor);
    field(slot, kFreeGas) = joint.gas / (joint.admittance * step);
    field(slot, kCavity) = field(slot, kFreeGas) / (joint.initial_head - joint.floor);
    field(slot, kHighestHead) = field(slot, kLowestHead) = joint.initial_head;
    refresh(slot);
    for (const Incidence::End& end : incidence.at(slots.plain[slot])) {
      ports_[place] = static_cast<Place>(packed.arrival(end.line, end.side));
      weights_[place] = 2 / graph.lines[end.line].impedance;
      place += lanes_;
    }
    // An unused end has no weight, and reads a port because no port changes during the pass.
    for (; place < last_place; place += lanes_) {
      ports_[place] = ports_[place - lanes_];
    }
  }
}

void Junctions::refresh(std::size_t slot) {
  const Draw draw = plant_.draw(slots_.plain[slot]);
  field(slot, kDemand) = draw.fixed;
  field(slot, kSpout) = draw.coefficient * field(slot, kImpedance) / 2;
}

void Junctions::solve(std::size_t district, double time, double* values, BoilingChanges& changes) {
  if (slots_.plain.empty()) return;
  const bool gas = plant_.network.analysis.cavitation == Analysis::Cavitation::gas;
  const JunctionPass pass{
      fields_.data(), first_end_.data(), ports_.data(), weights_.data(), values, time, gas};
  std::vector<std::size_t>& changed = changed_[district];
  kernels_.junctions(pass, slots_.first_group[district], slots_.first_group[district + 1], changed);
  for (const std::size_t slot : changed) {
    // A spare lane changes only if its neighbour's heads are no longer numbers.
    if (slots_.plain[slot] == kDatum) continue;
    changes.push_back({time, graph_.joints[slots_.plain[slot]].element, field(slot, kBoiling) > 0});
    if (changes.back().boiling) boiling_[district].push_back(slot);
  }
  if (!changed.empty())
    std::erase_if(boiling_[district], [&](std::size_t slot) { return field(slot, kBoiling) == 0; });
  for (const std::size_t slot : boiling_[district])
    largest_cavities_[slot] = std::max(largest_cavities_[slot], cavity_volume(slot));
  changed.clear();
}

Extreme Junctions::extreme(std::size_t slot) const {
  return {graph_.joints[slots_.plain[slot]].initial_head, field(slot, kHighestHead),
          field(slot, kLowestHead), field(slot, kTimeOfHighest), field(slot, kTimeOfLowest)};
}

}  // namespace pipewave::solver
