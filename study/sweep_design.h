#pragma once

#include <cstddef>
#include <vector>

#include "io/case/studies/study.h"

namespace pipewave::study {

/// The value of each parameter in one run. It depends on nothing but the plan and the run's number.
[[nodiscard]] std::vector<double> values_of_run(const io::SweepPlan& plan, std::size_t run);

}  // namespace pipewave::study
