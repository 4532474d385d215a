#include <fmt/format.h>
#include <pipewave/convert.h>

#include "tools/commands.h"
#include "tools/console.h"

namespace pipewave::tools {

int convert_command(const ConvertArguments& arguments) {
  const Conversion conversion = convert(arguments.network, arguments.output);
  for (const std::string& warning : conversion.warnings) print_warning(warning);
  for (const std::string& note : conversion.notes) print(fmt::format("Note  {}\n", note));
  print(fmt::format("Case  {}\n", conversion.file.string()));
  return kExitDone;
}

}  // namespace pipewave::tools
