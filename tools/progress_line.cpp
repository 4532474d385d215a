#include "tools/progress_line.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <string>

#include "tools/console.h"

namespace pipewave::tools {
namespace {

constexpr std::chrono::milliseconds kRedrawInterval{400};
/// Before this, the start-up would weigh too much in the pace.
constexpr std::chrono::seconds kSettlingTime{2};
constexpr double kLongRun = 3600;  // s
constexpr int kLineWidth = 32;

std::string in_words(double seconds) {
  if (seconds < 120) return fmt::format("{:.0f} s", std::ceil(seconds));
  if (seconds < 7200) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

ProgressLine::ProgressLine(bool wanted) : enabled_(wanted && isatty(STDERR_FILENO) != 0) {}

void ProgressLine::show(double share) {
  if ((warned_ && !enabled_) || share <= 0) return;
  const Clock::time_point now = Clock::now();
  if (now - drawn_ < kRedrawInterval) return;
  const double left = std::chrono::duration<double>(now - start_).count() * (1 - share) / share;
  drawn_ = now;
  if (!warned_ && left > kLongRun && now - start_ > kSettlingTime) {
    clear();
    print_warning(
        fmt::format("at this pace the run will take about {:.1f} hours; Ctrl-C stops it, and keeps "
                    "what is done",
                    left / 3600));
    warned_ = true;
  }
  if (!enabled_) return;
  const std::string text = fmt::format("{:3.0f} %, {} left", 100 * share, in_words(left));
  print_aside(fmt::format("\r{:<{}}", text, kLineWidth));
  visible_ = true;
}

void ProgressLine::clear() {
  if (visible_) print_aside("\r\033[K");
  visible_ = false;
}

}  // namespace pipewave::tools
