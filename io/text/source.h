#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace pipewave::io {

/// One input: a file, or the text of a `--set`.
struct Source {
  enum class Kind { main_file, network_file, table_file, override };

  std::string name;
  std::string text;  // UTF-8, with "\n" for line ends
  Kind kind = Kind::main_file;
  std::string code_page;  // the legacy encoding that was guessed for it, if any
};

/// A byte of a source. Its line and column are counted only when a message needs them.
struct Place {
  const Source* source = nullptr;
  std::uint32_t offset = 0;

  bool operator==(const Place&) const = default;
  [[nodiscard]] std::size_t line() const;
};

/// `file:line:column: message`.
[[nodiscard]] std::string located(Place place, std::string_view message);
/// The same, followed by the line itself and a caret.
[[nodiscard]] std::string illustrated(Place place, std::string_view message);
/// Throws the illustrated message as an InputError.
[[noreturn]] void refuse(Place place, std::string_view message);

}  // namespace pipewave::io
