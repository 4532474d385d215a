#include <fmt/format.h>

#include "tools/commands.h"
#include "tools/console.h"
#include "tools/progress_line.h"
#include "tools/signals.h"

namespace pipewave::tools {

int conduct(const Sweep& sweep, const SweepArguments& arguments,
            const std::function<void(SweepQueue&)>& dispatcher) {
  ProgressLine progress(!arguments.run.quiet);
  const auto show_progress = [&](double share) {
    progress.show(share);
    return stop_signal() == 0;
  };
  catch_stop_signals();
  const SweepSummary summary = sweep.run({.output = arguments.run.output,
                                          .threads = arguments.run.threads,
                                          .resume = arguments.resume,
                                          .progress = show_progress,
                                          .dispatcher = dispatcher});
  progress.clear();
  if (!arguments.run.quiet) print(summary.text);
  report_beside(summary.file, arguments.run);
  if (summary.interrupted) {
    print_error(fmt::format("interrupted after {} of {} runs; add --resume to finish", summary.done,
                            summary.runs));
    return stop_signal() != 0 ? kExitSignalBase + stop_signal() : kExitFailed;
  }
  if (summary.failed == 0) return summary.exceeded > 0 ? kExitExceeded : kExitDone;
  print_error(fmt::format("{} of {} runs failed; the table \"messages\" in \"{}\" says why",
                          summary.failed, summary.runs, summary.file.string()));
  return kExitFailed;
}

int sweep_command(const SweepArguments& arguments) {
  return conduct(Sweep(load_case(arguments.run.input)), arguments);
}

}  // namespace pipewave::tools
