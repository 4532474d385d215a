#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "io/output/study_results.h"
#include "io/units/unit_system.h"

namespace pipewave::io {

struct StudyOccasion {
  std::string title;
  std::size_t idle = 0;  // screened elements that were left out
  std::size_t resumed = 0;
  bool complete = true;
  std::vector<std::string> warnings;  // beside those of the runs
  std::vector<std::string> notes;
  Saved saved;
  UnitSystem units;
};

/// The table of designs against scenarios, and the worst of each design.
[[nodiscard]] std::string summarise_study(const StudyResults& results,
                                          const StudyOccasion& occasion);

}  // namespace pipewave::io
