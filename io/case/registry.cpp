#include "io/case/registry.h"

namespace pipewave::io {

extern const ElementType<Node> kJunctionType, kReservoirType, kOutletType, kTankType,
    kAirVesselType, kAirValveType;
extern const ElementType<Link> kPipeType, kValveType, kPumpType, kCheckValveType, kReliefValveType,
    kOrificeType, kSiphonType;

std::span<const ElementType<Node>* const> node_types() {
  static constexpr std::array kTypes{&kJunctionType, &kReservoirType, &kOutletType,
                                     &kTankType,     &kAirVesselType, &kAirValveType};
  return kTypes;
}

std::span<const ElementType<Link>* const> link_types() {
  static constexpr std::array kTypes{&kPipeType,       &kValveType,       &kPumpType,
                                     &kCheckValveType, &kReliefValveType, &kOrificeType,
                                     &kSiphonType};
  return kTypes;
}

}  // namespace pipewave::io
