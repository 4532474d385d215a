#include <fmt/format.h>

#include "tools/commands.h"
#include "tools/console.h"
#include "tools/progress_line.h"
#include "tools/signals.h"

namespace pipewave::tools {
namespace {

template <class Kind>
Runs runs_of(const Kind& all) {
  return {all.fingerprint(), [all](const SweepOptions& options) { return all.run(options); },
          [all](std::size_t run, const std::function<bool()>& keep_going) {
            return all.compute(run, keep_going);
          }};
}

}  // namespace

Runs load_runs(const SweepArguments& arguments) {
  const Case base = load_case(arguments.run.input);
  return arguments.is_study ? runs_of(Study(base)) : runs_of(Sweep(base));
}

int conduct(const Runs& runs, const SweepArguments& arguments,
            const std::function<void(SweepQueue&)>& dispatcher) {
  ProgressLine progress(!arguments.run.quiet);
  const auto show_progress = [&](double share) {
    progress.show(share);
    return stop_signal() == 0;
  };
  catch_stop_signals();
  const SweepSummary summary = runs.run({.output = arguments.run.output,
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
  print_error(fmt::format("{} of {} runs failed; the table \"{}\" in \"{}\" says why",
                          summary.failed, summary.runs,
                          arguments.is_study ? "verdicts" : "messages", summary.file.string()));
  return kExitFailed;
}

int sweep_command(const SweepArguments& arguments) {
  return conduct(load_runs(arguments), arguments);
}

}  // namespace pipewave::tools
