// Writing to the user. None of it throws: a reader that has gone away must not cost the results.
#pragma once

#include <string_view>

namespace pipewave::tools {

/// Fills closed standard streams, whose numbers the results file would otherwise take.
void reserve_standard_streams();

/// To standard output.
void print(std::string_view text);
/// To standard error, as it stands.
void print_aside(std::string_view text);
/// To standard error, on a line of its own.
void print_warning(std::string_view warning);
void print_error(std::string_view error);

}  // namespace pipewave::tools
