// Hand calculations, as `pipewave calc` does them:
//
//   const double bore = pipewave::calculate("orifice", {"flow=2 L/s", "head=3
//   m"}).values.at("diameter");
//
// A mistake, or inputs for which a formula has no answer, throws pipewave::Error.
#pragma once

#include <pipewave/error.h>

#include <map>
#include <string>
#include <vector>

namespace pipewave {

struct Calculated {
  /// Every quantity that was used or found, in SI.
  std::map<std::string, double> values;
  std::vector<std::string> warnings;
  /// The same for a reader.
  std::string text;
};

/// Each argument reads `key=value`.
[[nodiscard]] Calculated calculate(const std::string& name,
                                   const std::vector<std::string>& arguments);

/// The formula, keys and example of one calculation; or, for no name, the list of them.
[[nodiscard]] std::string calculation_help(const std::string& name = {});
/// All of that as Markdown.
[[nodiscard]] std::string calculation_manual();

}  // namespace pipewave
