#pragma once

#include <sundials/sundials_nvector.h>

namespace pipewave::solver {

/// Gives a serial vector, and its clones, quick forms of the operations that IDA uses most.
/// Debian's own take a third of a large run.
void speed_up(N_Vector vector);

}  // namespace pipewave::solver
