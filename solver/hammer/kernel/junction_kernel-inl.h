// Junctions that join only lines, in closed form. Continuity is
// Σ(2·arrival − H)/B = demand + k·√(H − z), less the growth of any cavity.
#if defined(PIPEWAVE_JUNCTION_KERNEL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPEWAVE_JUNCTION_KERNEL_INL_H
#undef PIPEWAVE_JUNCTION_KERNEL_INL_H
#else
#define PIPEWAVE_JUNCTION_KERNEL_INL_H
#endif

#include "solver/hammer/kernel/vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

HWY_INLINE V junction_supply(const JunctionPass& pass, std::size_t group, const double* fields) {
  V supply = hn::Neg(load(fields, kDemand));
  for (std::ptrdiff_t end = pass.first_end[group]; end < pass.first_end[group + 1]; ++end) {
    supply = supply + load(pass.weights, end) * gather(pass.values, pass.ports + end * kLanes);
  }
  return supply;
}

/// The head above the floor at a junction with free gas, whose spout may run. While it does, the
/// gas is far from boiling and nearly linear in the head: each round takes its tangent, and solves
/// for the spout.
HWY_INLINE V gassy_height(V refilled, const double* fields) {
  const V floor = load(fields, kFloor);
  const V gas = load(fields, kFreeGas);
  const V spout = load(fields, kSpout);
  const V elevation = load(fields, kElevation);
  const V depth = elevation - floor;
  const Mask runs = hn::And(spout > all(0), (refilled - elevation) * depth + gas > all(0));
  V height = hn::Max(load(fields, kGasHeight), depth);
  Mask open = runs;
  for (int round = 0; round < kMostGasRounds && any(open); ++round) {
    const V inverse = all(1) / height;
    const V cavity = gas * inverse;
    const V softness = cavity * inverse;
    const V drive = hn::Max(refilled - elevation + cavity + softness * (height - depth), all(0));
    const V root = drive / (spout + hn::Sqrt(spout * spout + (all(1) + softness) * drive));
    const V next = depth + root * root;
    const V change = next - height;
    height = hn::IfThenElse(open, next, height);
    open = hn::And(open, softness * inverse * change * change > all(kGasTolerance));
  }
  if (hn::AllTrue(Tag(), runs)) return height;
  return hn::IfThenElse(runs, height, gas_cavity(refilled - floor, gas));
}

HWY_INLINE V junction_head(const JunctionPass& pass, V supply, double* fields) {
  const V refilled = supply * load(fields, kImpedance) - load(fields, kCavity);
  const V floor = load(fields, kFloor);
  if (pass.gas) {
    const V height = gassy_height(refilled, fields);
    store(height, fields, kGasHeight);
    const V cavity = load(fields, kFreeGas) / height;
    store(cavity, fields, kCavity);
    return floor + height;
  }
  store(hn::Max(floor - refilled, all(0)), fields, kCavity);
  const V spout = load(fields, kSpout);
  const V pressure = hn::Max(refilled - load(fields, kElevation), all(0));
  const V root = hn::Sqrt(spout * spout + pressure) - spout;
  return hn::Max(refilled - (spout + spout) * root, floor);
}

// The supplies get a loop of their own, so that more square roots are under way at once.
inline void solve_junctions(const JunctionPass& given, std::size_t first, std::size_t last,
                            std::vector<std::size_t>& changed) {
  const JunctionPass pass = given;  // a copy, which no store can alias
  for (std::size_t group = first; group < last; ++group) {
    const double* fields = pass.fields + group * kJunctionSize * kLanes;
    store(junction_supply(pass, group, fields), pass.values, group);
  }
  const V time = all(pass.time);
  for (std::size_t group = first; group < last; ++group) {
    double* fields = pass.fields + group * kJunctionSize * kLanes;
    const V head = junction_head(pass, load(pass.values, group), fields);
    store(head, pass.values, group);

    const V highest = load(fields, kHighestHead);
    const V lowest = load(fields, kLowestHead);
    store(hn::IfThenElse(head > highest + all(kNewRecord), time, load(fields, kTimeOfHighest)),
          fields, kTimeOfHighest);
    store(hn::IfThenElse(head < lowest - all(kNewRecord), time, load(fields, kTimeOfLowest)),
          fields, kTimeOfLowest);
    store(hn::Max(highest, head), fields, kHighestHead);
    store(hn::Min(lowest, head), fields, kLowestHead);

    const V boiling = hn::IfThenElseZero(head <= load(fields, kAlarm), all(1));
    if (HWY_UNLIKELY(any(boiling != load(fields, kBoiling)))) {
      HWY_ALIGN double now[kLanes];
      store(boiling, now, 0);
      for (int lane = 0; lane < kLanes; ++lane) {
        if (now[lane] != fields[kBoiling * kLanes + lane]) changed.push_back(group * kLanes + lane);
      }
      store(boiling, fields, kBoiling);
    }
  }
}

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
