#include "io/case/registry.h"

namespace pipewave::io {

extern const ElementType<Node> kJunctionType, kReservoirType, kOutletType, kTankType,
    kAirVesselType, kAirValveType, kReceiverType;
extern const ElementType<Link> kPipeType, kValveType, kPumpType, kCheckValveType, kReliefValveType,
    kOrificeType, kSiphonType, kReducingValveType, kSustainingValveType, kFlowValveType,
    kBreakerValveType, kThrottleValveType, kPositionValveType, kGeneralValveType,
    kDisplacementPumpType, kRuptureDiskType, kTurbineType;

std::span<const ElementType<Node>* const> node_types() {
  static constexpr std::array kTypes{&kJunctionType,  &kReservoirType, &kOutletType,  &kTankType,
                                     &kAirVesselType, &kAirValveType,  &kReceiverType};
  return kTypes;
}

std::span<const ElementType<Link>* const> link_types() {
  static constexpr std::array kTypes{
      &kPipeType,          &kValveType,         &kPumpType,
      &kCheckValveType,    &kReliefValveType,   &kOrificeType,
      &kSiphonType,        &kReducingValveType, &kSustainingValveType,
      &kFlowValveType,     &kBreakerValveType,  &kThrottleValveType,
      &kPositionValveType, &kGeneralValveType,  &kDisplacementPumpType,
      &kRuptureDiskType,   &kTurbineType};
  return kTypes;
}

const Key* setting_key(std::string_view type) {
  for (const ElementType<Link>* known : link_types()) {
    if (known->keys.name != type) continue;
    const auto found = std::ranges::find(known->keys.keys, "setting", &Key::name);
    if (found != known->keys.keys.end()) return *found;
  }
  return nullptr;
}

}  // namespace pipewave::io
