// The words of a table's header, and the unit among them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/units/quantity.h"

namespace pipewave::io {

struct HeaderUnit {
  std::optional<Unit> unit;  // fitted to the measure
  std::string problem;       // it continues a sentence about the column
  std::string unknown_word;  // with no unit found: a word that might be one
};

/// Finds the unit in `flow [L/s]`, `Elev_ft_NAVD88`, `km post`, `FlowGPM` and their like.
[[nodiscard]] HeaderUnit find_header_unit(std::string_view header, const Measure& measure,
                                          const Notation& notation);

/// A header's words outside its brackets, in lower case.
[[nodiscard]] std::vector<std::string> header_words(std::string_view header);

/// Whether a header may be that of a column which the manual calls `name`: `Chainage` for
/// `distance`, or `TDH` for `head`.
[[nodiscard]] bool is_known_as(std::string_view header, std::string_view name);

}  // namespace pipewave::io
