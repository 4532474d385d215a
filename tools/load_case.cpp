#include "tools/commands.h"

namespace pipewave::tools {

Case load_case(const CaseArguments& arguments) {
  Case study = Case::load(arguments.file);
  for (const std::string& assignment : arguments.overrides) study = study.with(assignment);
  if (!arguments.units.empty()) study = study.with("units", arguments.units);
  if (arguments.design) study = study.with_design(*arguments.design);
  if (arguments.scenario) study = study.with_scenario(*arguments.scenario);
  return study;
}

}  // namespace pipewave::tools
