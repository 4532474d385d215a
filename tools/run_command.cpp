#include <fmt/format.h>

#include "tools/commands.h"
#include "tools/console.h"
#include "tools/progress_line.h"
#include "tools/signals.h"

namespace pipewave::tools {

int run_command(const RunArguments& arguments) {
  const Case study = load_case(arguments.input);
  ProgressLine progress(!arguments.quiet);
  const auto show_progress = [&](double share) {
    progress.show(share);
    return stop_signal() == 0;
  };
  const auto warn = [&](const std::string& warning) {
    progress.clear();
    print_warning(warning);
  };
  catch_stop_signals();
  const Summary summary = study.run({.output = arguments.output,
                                     .threads = arguments.threads,
                                     .progress = show_progress,
                                     .warn = warn});
  progress.clear();
  if (!arguments.quiet) print(summary.text);
  report_beside(summary.file, arguments);
  if (summary.status == Summary::Status::complete)
    return summary.violations.empty() ? kExitDone : kExitExceeded;
  if (summary.file.empty()) {
    print_error("interrupted before solve had its answer; nothing is written");
    return kExitSignalBase + stop_signal();
  }

  const bool failed = summary.status == Summary::Status::failed;
  print_error(fmt::format("{}; the rows so far are in \"{}\"",
                          failed ? summary.failure : "interrupted", summary.file.string()));
  return failed ? kExitFailed : kExitSignalBase + stop_signal();
}

}  // namespace pipewave::tools
