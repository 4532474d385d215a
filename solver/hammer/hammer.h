#pragma once

#include <memory>

#include "solver/hammer/memory/districts.h"
#include "solver/run/control.h"
#include "solver/run/method.h"
#include "solver/system/thread_pool.h"

namespace pipewave::solver {

/// The method of characteristics, on as many threads as pay within the run's limit.
[[nodiscard]] std::unique_ptr<Method> water_hammer(const Run& run, const RunControl& control);
/// The same, with the work divided as told.
[[nodiscard]] std::unique_ptr<Method> water_hammer(const Run& run, const DistrictOptions& districts,
                                                   const ThreadOptions& threads);

}  // namespace pipewave::solver
