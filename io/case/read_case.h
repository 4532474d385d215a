// From a document to a model.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/input/document.h"
#include "io/units/quantity.h"
#include "models/errors.h"
#include "models/network/model.h"

namespace pipewave::io {

struct ReadCase {
  Model model;
  std::vector<std::string> warnings;         // each one line: `file:line:column: text`
  std::vector<std::string> notes;            // likewise
  std::vector<std::filesystem::path> files;  // every input, tables included
};

/// An override that was read as a quantity.
struct OverrideRead {
  std::string path;
  const Measure* measure;
  Notation notation;
};

/// Checks a document and builds its model. Throws InputError with all mistakes, in file order.
/// `solve`, `sweep` and the sections of a study are left to `studies/`.
[[nodiscard]] ReadCase read_case(const Document& document,
                                 std::vector<OverrideRead>* overrides = nullptr);
/// The same without the list of inputs, for a run whose tables nobody will see.
[[nodiscard]] ReadCase read_for_trial(const Document& document);

/// The error with the file and line of the value that its keys lead to, or of the nearest parent.
[[nodiscard]] InputError locate(const Document& document, const ModelError& error);

}  // namespace pipewave::io
