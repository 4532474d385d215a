#include "tools/signals.h"

#include <atomic>
#include <csignal>

namespace pipewave::tools {
namespace {

std::atomic<int> caught{0};

void remember(int signal) { caught.store(signal, std::memory_order_relaxed); }

}  // namespace

void survive_failed_writes() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

// The handler stays for a second signal: `timeout` and job schedulers send theirs twice.
void catch_stop_signals() {
  std::signal(SIGINT, remember);
  std::signal(SIGTERM, remember);
  const bool under_nohup = std::signal(SIGHUP, SIG_IGN) == SIG_IGN;
  if (!under_nohup) std::signal(SIGHUP, remember);
}

int stop_signal() { return caught.load(std::memory_order_relaxed); }

}  // namespace pipewave::tools
