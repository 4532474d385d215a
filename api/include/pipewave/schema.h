#pragma once

#include <string>

namespace pipewave {

/// A JSON Schema (draft 7) of case files, for editors. It knows keys, keywords and the form of each
/// value; Case::check() also judges units, ids and what is missing.
[[nodiscard]] std::string case_schema();

}  // namespace pipewave
