// The root attributes that every results file has.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "models/results/table.h"

namespace pipewave::io {

inline constexpr std::int64_t kFormatVersion = 1;

[[nodiscard]] std::string name_of(Status status);
/// The outcome's own, with `format_version`, `status`, `warnings`, `notes` and any `failure`.
[[nodiscard]] std::vector<Attribute> root_attributes(const Outcome& outcome);

/// Whether pipewave wrote the file, in any release.
[[nodiscard]] bool is_results_file(const std::filesystem::path& file);

}  // namespace pipewave::io
