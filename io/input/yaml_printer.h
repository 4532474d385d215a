// From a tree back to text.
#pragma once

#include <string>

#include "io/input/value.h"

namespace pipewave::io {

/// A number in the unit that it was imported in, with the digits that read back to the same value.
[[nodiscard]] std::string number_as_written(const Value& number);

/// The tree of a case as YAML that reads back to the same case, with one element a line.
[[nodiscard]] std::string print_yaml(const Value& root);
/// Any value on one line.
[[nodiscard]] std::string print_yaml_line(const Value& value);

}  // namespace pipewave::io
