#include <fmt/core.h>

#include "tools/commands.h"

namespace pipewave::tools {

Case load_case(const CaseArguments& arguments) {
  Case study = Case::load(arguments.file);
  for (const std::string& text : arguments.overrides) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos || equals == 0) {
      throw Error(
          Error::Kind::input,
          fmt::format("--set \"{}\": write PATH=VALUE, such as links.main.diameter=300mm", text));
    }
    study = study.with(text.substr(0, equals), text.substr(equals + 1));
  }
  return study;
}

}  // namespace pipewave::tools
