#include <fmt/format.h>
#include <fmt/ranges.h>
#include <pipewave/calc.h>

#include "tools/commands.h"
#include "tools/console.h"

namespace pipewave::tools {

int calc_command(const CalcArguments& arguments) {
  if (arguments.manual) {
    print(calculation_manual());
    return kExitDone;
  }
  if (arguments.help || arguments.name.empty()) {
    print(calculation_help(arguments.name));
    return kExitDone;
  }
  const Calculated calculated = calculate(arguments.name, arguments.values);
  for (const std::string& warning : calculated.warnings) print_warning(warning);
  // The keys are our own words, and the values are finite, so nothing needs escaping.
  std::vector<std::string> members;
  members.reserve(calculated.values.size());
  for (const auto& [key, value] : calculated.values)
    members.push_back(fmt::format("\"{}\": {}", key, value));
  print(arguments.json ? fmt::format("{{{}}}\n", fmt::join(members, ", ")) : calculated.text);
  return kExitDone;
}

}  // namespace pipewave::tools
