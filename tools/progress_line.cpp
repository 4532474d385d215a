#include "tools/progress_line.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cmath>
#include <string>

#include "tools/console.h"

namespace pipewave::tools {
namespace {

constexpr std::chrono::milliseconds kRedrawInterval{400};
constexpr int kLineWidth = 32;

std::string in_words(double seconds) {
  if (seconds < 120) return fmt::format("{:.0f} s", std::ceil(seconds));
  if (seconds < 7200) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

ProgressLine::ProgressLine(bool wanted) : enabled_(wanted && isatty(STDERR_FILENO) != 0) {}

void ProgressLine::show(double share) {
  if (!enabled_ || share <= 0) return;
  const Clock::time_point now = Clock::now();
  if (now - drawn_ < kRedrawInterval) return;
  const double left = std::chrono::duration<double>(now - start_).count() * (1 - share) / share;
  const std::string text = fmt::format("{:3.0f} %, {} left", 100 * share, in_words(left));
  print_aside(fmt::format("\r{:<{}}", text, kLineWidth));
  drawn_ = now;
  visible_ = true;
}

void ProgressLine::clear() {
  if (visible_) print_aside("\r\033[K");
  visible_ = false;
}

}  // namespace pipewave::tools
