#include <fmt/format.h>
#include <pipewave/report.h>

#include "tools/commands.h"
#include "tools/console.h"
#include "tools/signals.h"

namespace pipewave::tools {

int export_command(const ExportArguments& arguments) {
  catch_stop_signals();
  const Export done = export_csv(arguments.file,
                                 {.folder = arguments.folder,
                                  .decimal_comma = arguments.decimal_comma,
                                  .keep_going = [] { return stop_signal() == 0; }},
                                 units_named(arguments.units));
  if (done.interrupted) {
    print_error("interrupted; nothing is written");
    return kExitSignalBase + stop_signal();
  }
  for (const std::string& warning : done.warnings) print_warning(warning);
  print(fmt::format("{} CSV files in {}\n", done.files.size(), done.folder.string()));
  return kExitDone;
}

}  // namespace pipewave::tools
