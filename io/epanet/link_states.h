// The sections [STATUS] and [ENERGY], which add to the rows of links.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string_view>

#include "io/epanet/network.h"

namespace pipewave::io::epanet {

/// What [STATUS] says of a link: the last status and the last number, each as its word.
struct StatusWords {
  std::string_view status;  // empty if a number came after it
  std::string_view setting;
  bool by_range = false;
};

/// By link.
[[nodiscard]] std::map<std::size_t, StatusWords> read_statuses(Network& network);

struct Efficiencies {
  std::optional<Value> global;
  std::map<std::size_t, Value> by_pump;
};

[[nodiscard]] Efficiencies read_efficiencies(Network& network);

}  // namespace pipewave::io::epanet
