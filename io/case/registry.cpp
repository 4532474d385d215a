#include "io/case/registry.h"

namespace pipewave::io {

extern const ElementType<Node> kJunctionType, kReservoirType, kOutletType;
extern const ElementType<Link> kPipeType, kValveType;

std::span<const ElementType<Node>* const> node_types() {
  static constexpr std::array kTypes{&kJunctionType, &kReservoirType, &kOutletType};
  return kTypes;
}

std::span<const ElementType<Link>* const> link_types() {
  static constexpr std::array kTypes{&kPipeType, &kValveType};
  return kTypes;
}

}  // namespace pipewave::io
