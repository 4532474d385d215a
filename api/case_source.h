#pragma once

#include <pipewave/case.h>

#include <filesystem>
#include <string>
#include <vector>

#include "io/input/document.h"
#include "models/model.h"
#include "models/results.h"

namespace pipewave {

struct Case::Source {
  std::filesystem::path file;
  io::Document document;
  std::string overrides;  // PATH=VALUE, one a line

  /// The results file: the one asked for, or else the default.
  [[nodiscard]] std::filesystem::path output(const std::filesystem::path& asked) const {
    return asked.empty() ? file.filename().replace_extension(".h5") : asked;
  }
  /// What every results file says of its origin.
  [[nodiscard]] std::vector<Attribute> attributes(const Model& model, double seconds) const;
};

}  // namespace pipewave
