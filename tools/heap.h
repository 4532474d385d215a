#pragma once

namespace pipewave::tools {

/// Makes the C library keep freed memory and take more in large pieces, where it can be told to.
/// Faulting in small pages would otherwise be a fifth of the time to read and solve a city.
void prepare_heap();

}  // namespace pipewave::tools
