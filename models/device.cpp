#include "models/device.h"

#include <cstddef>

namespace pipewave {

std::string_view name_of(Setting setting) {
  static constexpr auto kNames =
      std::to_array<std::string_view>({"opening", "status", "demand", "leak", "head", "speed",
                                       "inflow", "setting", "trip", "start", "regulating"});
  return kNames.at(static_cast<std::size_t>(setting));
}

}  // namespace pipewave
