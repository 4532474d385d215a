#pragma once

#include <pipewave/sweep.h>

namespace pipewave::api {

/// Has the queue's runs done on threads; 0 is one for each core. Progress stays on the caller's.
void work_on_threads(const Sweep& sweep, SweepQueue& queue, int threads);

}  // namespace pipewave::api
