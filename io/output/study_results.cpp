#include "io/output/study_results.h"

#include <fmt/format.h>

#include "models/results/table_builder.h"

namespace pipewave::io {

std::string RunVerdict::word() const {
  if (!has_ended()) return exit_status == kNotRun ? "not run" : "failed";
  if (exit_status == kExceeded) return "exceeded";
  return tightest ? "kept" : "done";
}

SweepResults::Counts StudyResults::counts() const {
  SweepResults::Counts counts;
  for (const RunVerdict& run : runs) counts.add(run.exit_status);
  return counts;
}

// The id of a screened element may hold a slash, which would part the name of its group.
std::string StudyResults::group_of(std::size_t run) const {
  std::string group = fmt::format("runs/{}/", designs[run / scenarios.size()]);
  for (const char letter : scenarios[run % scenarios.size()])
    group += letter == '/' ? "%2F" : std::string(1, letter);
  return group;
}

Table StudyResults::verdicts() const {
  Table table{"verdicts"};
  const TableBuilder columns(table, runs.size());
  const auto add = [&](const char* name, const char* units, const char* long_name,
                       auto RunVerdict::* cell) {
    columns.add(name, units, long_name, [&](auto i) { return runs[i].*cell; });
  };
  const auto tightest = [&](std::size_t i) {
    return runs[i].tightest.value_or(
        Placed<Finding>{"", {.allowed = std::nan(""), .reached = std::nan("")}});
  };
  columns.add("design_name", "", "design", [&](auto i) { return designs[i / scenarios.size()]; });
  columns.add("scenario_name", "", "scenario",
              [&](auto i) { return scenarios[i % scenarios.size()]; });
  columns.add("verdict", "", "kept, exceeded, done, failed or not run",
              [&](auto i) { return runs[i].word(); });
  columns.add("in_doubt", "1", "1 if the verdict lies within its error, or the run ended early",
              [&](auto i) { return std::int64_t{runs[i].in_doubt}; });
  columns.add("limit", "", "the limit with the least margin",
              [&](auto i) { return runs[i].tightest ? std::string(tightest(i).found.key()) : ""; });
  columns.add("place", "", "its worst node or pipe", [&](auto i) { return tightest(i).id; });
  columns.add("allowed", "1", "that limit, in Pa or m/s",
              [&](auto i) { return tightest(i).found.allowed; });
  columns.add("reached", "1", "the worst value, in Pa or m/s",
              [&](auto i) { return tightest(i).found.reached; });
  add("highest_pressure", "Pa", "highest gauge pressure, pipes included", &RunVerdict::highest);
  add("lowest_pressure", "Pa", "lowest gauge pressure, pipes included", &RunVerdict::lowest);
  add("newly_past", "1", "places past a limit that they kept before the event",
      &RunVerdict::newly_past);
  add("swing", "m", "greatest range of a node's head", &RunVerdict::swing);
  add("rank", "1", "by harm within the design, from 1; 0 unless the run ended", &RunVerdict::rank);
  add("solve_seconds", "s", "time of the solver", &RunVerdict::seconds);
  add("warning_count", "1", "number of warnings", &RunVerdict::warning_count);
  add("message", "", "its failure, or else its first warning", &RunVerdict::message);
  columns.add("group", "", "where its rows are, if they are kept",
              [&](auto i) { return runs[i].stored ? group_of(i) : ""; });
  return table;
}

}  // namespace pipewave::io
