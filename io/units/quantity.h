// A number and its unit, turned into SI.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/text/number.h"
#include "io/units/units.h"

namespace pipewave::io {

/// What is known of a quantity besides its text.
struct Notation {
  double specific_weight = 0;  // ρg, which turns a column of the fluid into a pressure
  DecimalMark mark = DecimalMark::unknown;
  std::optional<Unit> bare_unit;  // from a table's header; already fitted to the measure
  double normal_density = 0;      // of a gas, which turns a normal flow into a mass flow
};

struct Amount {
  double value = 0;
  bool bare = false;       // it was given no unit
  std::string problem;     // empty if it was read; else it continues a sentence about the key
  std::string_view doubt;  // of a value that was read; it continues such a sentence too
};

[[nodiscard]] Amount parse_quantity(std::string_view text, const Measure& measure,
                                    const Notation& notation = {});

/// The unit as one of `measure`, such as metres for a pressure; nothing if it cannot be.
[[nodiscard]] std::optional<Unit> fit_unit(std::string_view text, const Measure& measure,
                                           const Notation& notation);
/// Why fit_unit() gave nothing. It continues a sentence about the key.
[[nodiscard]] std::string unit_problem(std::string_view text, const Measure& measure);

}  // namespace pipewave::io
