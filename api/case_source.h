#pragma once

#include <pipewave/case.h>

#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/input/document.h"
#include "io/output/results_file.h"
#include "models/network/model.h"

namespace pipewave {

struct Case::Source {
  std::filesystem::path file;
  io::Document document;
  std::string overrides;           // PATH=VALUE, one a line
  std::vector<Attribute> choices;  // its `design` and its `scenario`, if any are chosen

  /// The results file: the one asked for, or else the default.
  [[nodiscard]] std::filesystem::path output(const std::filesystem::path& asked) const {
    return asked.empty() ? file.filename().replace_extension(".h5") : asked;
  }
  [[nodiscard]] bool overrides_path(std::string_view path) const;
  /// Notes on the overrides that the chosen design and scenario undo, or that any of them does.
  [[nodiscard]] std::vector<std::string> replaced_overrides(bool by_any) const;
  void choose(const std::string& kind, const std::string& name);
  /// What to say of the sections that a single run leaves aside, or of those that it has chosen.
  [[nodiscard]] std::vector<std::string> study_notes() const;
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
