#include <pipewave/calc.h>

#include "api/public_errors.h"
#include "io/calc/texts.h"

namespace pipewave {

Calculated calculate(const std::string& name, const std::vector<std::string>& arguments) {
  return api::with_public_errors([&] {
    const io::Worksheet done = io::work_out(io::find_calculation(name), arguments);
    Calculated calculated{.warnings = done.sheet.warnings, .text = io::worksheet_text(done)};
    for (std::size_t i = 0; i < done.sheet.values.size(); ++i) {
      const calc::Term& term = done.sheet.calculation->terms[i];
      if (done.sheet.used[i] && term.words == nullptr)
        calculated.values[term.name] = *done.sheet.values[i];
    }
    return calculated;
  });
}

std::string calculation_help(const std::string& name) {
  return api::with_public_errors([&] {
    return name.empty() ? io::calculation_list() : io::calculation_help(io::find_calculation(name));
  });
}

std::string calculation_manual() { return io::calculation_manual(); }

}  // namespace pipewave
