#include "models/device/quantity.h"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

namespace pipewave {

std::string_view name_of(Quantity quantity) {
  using Name = std::pair<Quantity, std::string_view>;
  constexpr auto kNames = std::to_array<Name>({{Quantity::opening, "opening"},
                                               {Quantity::status, "status"},
                                               {Quantity::demand, "demand"},
                                               {Quantity::leak, "leak"},
                                               {Quantity::head, "head"},
                                               {Quantity::pressure, "pressure"},
                                               {Quantity::level, "level"},
                                               {Quantity::flow, "flow"},
                                               {Quantity::speed, "speed"},
                                               {Quantity::inflow, "inflow"},
                                               {Quantity::setting, "setting"},
                                               {Quantity::trip, "trip"},
                                               {Quantity::load, "load"},
                                               {Quantity::start, "start"},
                                               {Quantity::regulating, "regulating"}});
  const auto* found = std::ranges::find(kNames, quantity, &Name::first);
  if (found == kNames.end()) throw std::logic_error("no event or condition names this quantity");
  return found->second;
}

}  // namespace pipewave
