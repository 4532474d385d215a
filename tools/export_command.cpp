#include <fmt/core.h>
#include <pipewave/report.h>

#include "tools/commands.h"
#include "tools/console.h"

namespace pipewave::tools {

int export_command(const ExportArguments& arguments) {
  const Export done = export_csv(
      arguments.file, {.folder = arguments.folder, .decimal_comma = arguments.decimal_comma});
  for (const std::string& warning : done.warnings) print_warning(warning);
  print(fmt::format("{} CSV files in {}\n", done.files.size(), done.folder.string()));
  return kExitDone;
}

}  // namespace pipewave::tools
