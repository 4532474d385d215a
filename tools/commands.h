// The subcommands, one source file each. They return the exit status, or throw pipewave::Error.
#pragma once

#include <pipewave/case.h>
#include <pipewave/report.h>
#include <pipewave/study.h>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace pipewave::tools {

inline constexpr int kExitDone = 0;
inline constexpr int kExitFailed = 1;
inline constexpr int kExitBadInput = 2;
inline constexpr int kExitExceeded = 3;
inline constexpr int kExitSignalBase = 128;

struct CaseArguments {
  std::string file;
  std::vector<std::string> overrides;  // PATH=VALUE
  std::optional<std::string> design, scenario;
  std::string units;  // `si`, `us`, or empty for the case's own
};

struct RunArguments {
  CaseArguments input;
  std::string output;
  int threads = 0;
  bool quiet = false;
  bool report = false;
};

struct ConvertArguments {
  std::string network;
  std::string output;
};

struct ReportArguments {
  std::vector<std::string> files;
  std::string output;
  std::string units;
};

struct ExportArguments {
  std::string file;
  std::string folder;
  bool decimal_comma = false;
  std::string units;
};

struct CalcArguments {
  std::string name;
  std::vector<std::string> values;
  bool json = false;
  bool help = false;
  bool manual = false;
};

struct SweepArguments {
  RunArguments run;
  bool resume = false;
  bool is_study = false;
};

[[nodiscard]] ReportOptions::Units units_named(const std::string& word);
[[nodiscard]] Case load_case(const CaseArguments& arguments);

[[nodiscard]] int calc_command(const CalcArguments& arguments);
[[nodiscard]] int report_command(const ReportArguments& arguments);
[[nodiscard]] int export_command(const ExportArguments& arguments);
/// For --report: writes the page beside the results.
void report_beside(const std::filesystem::path& results, const RunArguments& arguments);
[[nodiscard]] int run_command(const RunArguments& arguments);
[[nodiscard]] int schema_command();
[[nodiscard]] int check_command(const CaseArguments& arguments);
[[nodiscard]] int convert_command(const ConvertArguments& arguments);

[[nodiscard]] int sweep_command(const SweepArguments& arguments);

/// A sweep or a study, whichever the arguments ask for.
struct Runs {
  std::string fingerprint;
  std::function<SweepSummary(const SweepOptions&)> run;
  std::function<std::string(std::size_t, const std::function<bool()>&)> compute;
};

[[nodiscard]] Runs load_runs(const SweepArguments& arguments);
/// Does them, on threads unless there is a dispatcher, and tells the user.
[[nodiscard]] int conduct(const Runs& runs, const SweepArguments& arguments,
                          const std::function<void(SweepQueue&)>& dispatcher = {});

using SweepCommand = int (*)(const SweepArguments&);
/// Parses the command line and calls the subcommand that it names. With a `parallel_sweep`, `sweep`
/// and `study` are the only ones.
[[nodiscard]] int dispatch(int argc, const char* const* argv, SweepCommand parallel_sweep);
/// The same, with every error turned into its message and exit status.
[[nodiscard]] int execute(int argc, const char* const* argv, SweepCommand parallel_sweep = nullptr);

}  // namespace pipewave::tools
