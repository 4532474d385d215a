#pragma once

#include <pipewave/case.h>

#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "io/input/document.h"
#include "io/output/results_file.h"
#include "models/network/model.h"

namespace pipewave {

struct Case::Source {
  std::filesystem::path file;
  io::Document document;
  std::string overrides;  // PATH=VALUE, one a line

  /// The results file: the one asked for, or else the default.
  [[nodiscard]] std::filesystem::path output(const std::filesystem::path& asked) const {
    return asked.empty() ? file.filename().replace_extension(".h5") : asked;
  }
  /// Stores a finished run, and tells where, if that is a file.
  using Keep = std::function<std::optional<io::Saved>(Outcome)>;
  /// `open` gives the recorder, once the case has been read.
  [[nodiscard]] Summary run(const RunOptions& options, const std::function<Recorder&()>& open,
                            const Keep& keep) const;
  /// Adds what all results say of their origin.
  void sign(Outcome& outcome, const std::string& title, const Analysis& analysis,
            std::chrono::steady_clock::time_point began) const;
};

}  // namespace pipewave
