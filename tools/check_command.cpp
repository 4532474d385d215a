#include "tools/commands.h"
#include "tools/console.h"

namespace pipewave::tools {

int check_command(const CaseArguments& arguments) {
  const Summary summary = load_case(arguments).check(print_warning);
  print(summary.text);
  if (summary.status != Summary::Status::failed) return kExitDone;
  print_error(summary.failure);
  return kExitFailed;
}

}  // namespace pipewave::tools
