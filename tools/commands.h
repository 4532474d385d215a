// The subcommands, one source file each. They return the exit status, or throw pipewave::Error.
#pragma once

#include <pipewave/case.h>

#include <string>
#include <vector>

namespace pipewave::tools {

inline constexpr int kExitDone = 0;
inline constexpr int kExitFailed = 1;
inline constexpr int kExitBadInput = 2;
inline constexpr int kExitSignalBase = 128;

struct CaseArguments {
  std::string file;
  std::vector<std::string> overrides;  // PATH=VALUE
};

struct RunArguments {
  CaseArguments input;
  std::string output;
  int threads = 0;
  bool quiet = false;
};

struct ConvertArguments {
  std::string network;
  std::string output;
};

[[nodiscard]] Case load_case(const CaseArguments& arguments);

[[nodiscard]] int run_command(const RunArguments& arguments);
[[nodiscard]] int check_command(const CaseArguments& arguments);
[[nodiscard]] int convert_command(const ConvertArguments& arguments);

/// Parses the command line and calls the subcommand that it names.
[[nodiscard]] int dispatch(int argc, const char* const* argv);

}  // namespace pipewave::tools
