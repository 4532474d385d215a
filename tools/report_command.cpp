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

ReportOptions::Units units_named(const std::string& word) {
  if (word.empty()) return ReportOptions::Units::as_in_the_case;
  return word == "us" ? ReportOptions::Units::us : ReportOptions::Units::si;
}

int report_command(const ReportArguments& arguments) {
  tell_of_page(report({arguments.files.begin(), arguments.files.end()},
                      {.output = arguments.output, .units = units_named(arguments.units)}));
  return kExitDone;
}

void report_beside(const std::filesystem::path& results, const RunArguments& arguments) {
  if (!arguments.report || results.empty()) return;
  const auto page =
      report({results}, {.output = std::filesystem::path(results).replace_extension(".html")});
  if (!arguments.quiet) tell_of_page(page);
}

}  // namespace pipewave::tools
