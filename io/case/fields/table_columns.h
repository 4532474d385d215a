// Which columns of a file are a table's, and how they are written.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "io/case/fields/fields.h"
#include "io/input/csv.h"

namespace pipewave::io {

struct Columns {
  Columns(const Key& key, const Notation& notation)
      : count(key.columns[2] != nullptr ? 3 : 2),
        most(count),
        notations{notation, notation, notation} {}

  std::size_t count;
  std::size_t most;  // cells in a row
  std::array<Notation, 3> notations;
  std::array<std::size_t, 3> positions{0, 1, 2};
};

/// `chosen` holds the headers, or the numbers from 1, that the case names; it may be empty.
/// Mistakes are reported, and then there is none.
[[nodiscard]] std::optional<Columns> find_columns(Fields& fields, const CsvTable& csv,
                                                  const Key& key, std::span<const Value> chosen);

}  // namespace pipewave::io
