#include "solver/hammer/junctions.h"

#include <algorithm>
#include <numeric>

namespace pipewave::solver {

Incidence::Incidence(const Network& network)
    : first_(network.joints.size() + 1), ends_(2 * network.lines.size()) {
  for (const Line& line : network.lines) {
    ++first_[line.from + 1];
    ++first_[line.to + 1];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  std::vector<std::size_t> next = first_;
  for (std::size_t line = 0; line < network.lines.size(); ++line) {
    ends_[next[network.lines[line].from]++] = {line, 0};
    ends_[next[network.lines[line].to]++] = {line, 1};
  }
}

Slots::Slots(const Network& network, const Plant& plant, const Incidence& incidence, int lanes)
    : of(network.joints.size(), kDatum) {
  std::vector<bool> coupled(network.joints.size());
  for (const Circuit::Link& link : network.couplings) {
    // The closed form covers a spout, unless a cavity can be open while the spout runs.
    const Joint& joint = network.joints[link.from];
    if (link.branch->to == kDatum && link.branch == plant.sites[link.from].spout &&
        joint.gas == 0 && joint.floor < joint.elevation) {
      continue;
    }
    coupled[link.from] = coupled[link.to] = true;
  }
  for (std::size_t joint = 0; joint < of.size(); ++joint) {
    const Joint& here = network.joints[joint];
    const bool lacks_gas =
        plant.model.analysis.cavitation == Analysis::Cavitation::gas && here.gas == 0;
    if (!coupled[joint] && !here.fixed && here.admittance > 0 && !lacks_gas) plain.push_back(joint);
  }
  std::ranges::stable_sort(plain, {},
                           [&](std::size_t joint) { return incidence.at(joint).size(); });
  for (const std::size_t joint : plain) of[joint] = count++;
  count = (count + lanes - 1) / lanes * lanes;
  for (std::size_t& slot : of) {
    if (slot == kDatum) slot = count++;
  }
}

Junctions::Junctions(const Network& network, const Plant& plant, const Incidence& incidence,
                     const Slots& slots, const Lattice& lattice, const Kernels& kernels,
                     double step, BoilingLog& boiling)
    : network_(network),
      plant_(plant),
      slots_(slots),
      kernels_(kernels),
      lanes_(kernels.lanes),
      step_(step),
      boiling_(boiling) {
  const std::size_t count = slots.plain.size();
  const std::size_t groups = (count + lanes_ - 1) / lanes_;
  for (std::size_t group = 1; group <= groups; ++group) {
    const std::size_t busiest = slots.plain[std::min(group * lanes_, count) - 1];
    first_end_.push_back(first_end_.back() + incidence.at(busiest).size());
  }
  fields_ = Pool(groups * lanes_ * kJunctionSize);
  weights_ = Pool(first_end_.back() * lanes_);
  ports_.resize(first_end_.back() * lanes_);
  for (std::size_t slot = 0; slot < groups * lanes_; ++slot) {
    field(slot, kFloor) = field(slot, kAlarm) = kNoFloor;
    if (slot >= count) continue;
    const Joint& joint = network.joints[slots.plain[slot]];
    field(slot, kImpedance) = 1 / joint.admittance;
    field(slot, kElevation) = joint.elevation;
    field(slot, kFloor) = boiling.enforced(joint.floor);
    field(slot, kAlarm) = boiling.alarm(joint.floor);
    field(slot, kFreeGas) = joint.gas / (joint.admittance * step);
    field(slot, kCavity) = field(slot, kFreeGas) / (joint.initial_head - joint.floor);
    field(slot, kHighestHead) = field(slot, kLowestHead) = joint.initial_head;
    refresh(slot);
    std::size_t place = first_end_[slot / lanes_] * lanes_ + slot % lanes_;
    for (const Incidence::End& end : incidence.at(slots.plain[slot])) {
      ports_[place] = static_cast<std::int64_t>(lattice.arrival(end.line, end.side));
      weights_[place] = 2 / network.lines[end.line].impedance;
      place += lanes_;
    }
    // An unused end has no weight, and reads a port because no port changes during the pass.
    for (; place < first_end_[slot / lanes_ + 1] * lanes_; place += lanes_) {
      ports_[place] = ports_[place - lanes_];
    }
  }
}

void Junctions::refresh(std::size_t slot) {
  const Draw draw = plant_.draw(slots_.plain[slot]);
  field(slot, kDemand) = draw.fixed;
  field(slot, kSpout) = draw.coefficient * field(slot, kImpedance) / 2;
}

void Junctions::solve(double time, double* values) {
  if (slots_.plain.empty()) return;
  const bool gas = plant_.model.analysis.cavitation == Analysis::Cavitation::gas;
  const JunctionPass pass{
      fields_.data(), first_end_.data(), ports_.data(), weights_.data(), values, time, gas};
  kernels_.junctions(pass, 0, first_end_.size() - 1, changed_);
  for (const std::size_t slot : changed_) {
    boiling_.change(time, network_.joints[slots_.plain[slot]].element, field(slot, kBoiling) > 0);
  }
  changed_.clear();
}

Extreme Junctions::extreme(std::size_t slot) const {
  return {network_.joints[slots_.plain[slot]].initial_head, field(slot, kHighestHead),
          field(slot, kLowestHead), field(slot, kTimeOfHighest), field(slot, kTimeOfLowest)};
}

}  // namespace pipewave::solver
