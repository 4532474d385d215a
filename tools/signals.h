#pragma once

namespace pipewave::tools {

/// Turns a closed pipe and a limit on file size into errors of the write, in place of death.
void survive_failed_writes();

/// From now on SIGINT, SIGTERM and SIGHUP only set stop_signal().
void catch_stop_signals();
/// The signal that asked the program to stop, or 0.
[[nodiscard]] int stop_signal();

}  // namespace pipewave::tools
