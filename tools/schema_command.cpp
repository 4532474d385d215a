#include <pipewave/schema.h>

#include <cstdio>

#include "tools/commands.h"
#include "tools/console.h"

namespace pipewave::tools {

int schema_command() {
  print(case_schema());
  if (std::ferror(stdout) == 0) return kExitDone;
  print_error("the schema could not be written in full");
  return kExitFailed;
}

}  // namespace pipewave::tools
