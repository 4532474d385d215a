#pragma once

namespace pipewave::solver {

/// The bytes that this process may use: the machine's memory, or a lower cap on it or its
/// container.
[[nodiscard]] double usable_memory();

}  // namespace pipewave::solver
