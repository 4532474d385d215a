// EPANET 2.2 and 2.3 input files, read into the tree of a case.
#pragma once

#include <filesystem>

#include "io/input/arena.h"
#include "io/input/document.h"

namespace pipewave::io {

/// Whether its name ends in `.inp`.
[[nodiscard]] bool is_epanet_file(const std::filesystem::path& file);

/// The release whose reading is followed. With none stated it is 2.3, and a warning says where 2.2
/// would differ.
enum class EpanetVersion { unstated, v2_2, v2_3 };

/// The network in a source that `arena` keeps. It has an `analysis` only if the source is the main
/// input. Throws InputError with all of the file's own mistakes.
[[nodiscard]] Value parse_epanet(Arena& arena, const Source& source, Remarks& remarks,
                                 EpanetVersion version = EpanetVersion::unstated);

}  // namespace pipewave::io
