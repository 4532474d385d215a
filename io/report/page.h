#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>

namespace pipewave::io {

/// A whole HTML page for one results file, or for several overlaid. `us_units` is how it opens.
/// Throws UnreadableFile, or InputError for files that cannot share a page.
[[nodiscard]] std::string report_page(std::span<const std::filesystem::path> files,
                                      std::optional<bool> us_units);

/// Whether a file is such a page, of any release.
[[nodiscard]] bool is_report(const std::filesystem::path& file);

}  // namespace pipewave::io
