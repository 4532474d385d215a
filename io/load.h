// From a file, a case or an EPANET network, to a document.
#pragma once

#include <filesystem>
#include <string>

#include "io/input/document.h"

namespace pipewave::io {

/// Throws InputError if the file cannot be read, or is neither YAML nor EPANET's.
[[nodiscard]] Document read_document(const std::filesystem::path& file);
/// The same for text in memory. Messages call it `name`; files that it names lie in `folder`.
[[nodiscard]] Document parse_document(std::string text, std::string name,
                                      std::filesystem::path folder);

/// Whether a file is YAML with the sections of a case, right or wrong.
[[nodiscard]] bool is_case_file(const std::filesystem::path& file);

}  // namespace pipewave::io
