#include <fmt/format.h>
#include <pipewave/report.h>

#include "tools/commands.h"
#include "tools/console.h"

namespace pipewave::tools {
namespace {

void tell_of_page(const std::filesystem::path& page) {
  print(fmt::format("{:<18}{}\n", "Report", page.string()));
}

}  // namespace

int report_command(const ReportArguments& arguments) {
  using Units = ReportOptions::Units;
  tell_of_page(report(
      {arguments.files.begin(), arguments.files.end()},
      {.output = arguments.output, .units = arguments.units == "us" ? Units::us : Units::si}));
  return kExitDone;
}

void report_beside(const std::filesystem::path& results, const RunArguments& arguments) {
  if (!arguments.report || results.empty()) return;
  const auto page =
      report({results}, {.output = std::filesystem::path(results).replace_extension(".html")});
  if (!arguments.quiet) tell_of_page(page);
}

}  // namespace pipewave::tools
