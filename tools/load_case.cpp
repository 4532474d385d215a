#include "tools/commands.h"

namespace pipewave::tools {

Case load_case(const CaseArguments& arguments) {
  Case study = Case::load(arguments.file);
  for (const std::string& assignment : arguments.overrides) study = study.with(assignment);
  return study;
}

}  // namespace pipewave::tools
