#pragma once

#include <chrono>

namespace pipewave::tools {

/// The share done and the time left, rewritten in place. It shows only when standard error is a
/// terminal, and only once a run has lasted long enough to wait for. A run of hours says so once,
/// to a terminal or not.
class ProgressLine {
 public:
  explicit ProgressLine(bool wanted);
  ~ProgressLine() { clear(); }
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  void show(double share);
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  bool enabled_;
  bool visible_ = false;
  bool warned_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point drawn_ = start_;
};

}  // namespace pipewave::tools
