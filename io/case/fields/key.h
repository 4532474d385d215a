// The keys of the case format as data: what the reader checks, and what a schema can list.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <string_view>

#include "io/units/units.h"

namespace pipewave::io {

inline constexpr double kUnbounded = std::numeric_limits<double>::infinity();

/// The values that are legal, in SI.
struct Range {
  double low = -kUnbounded;
  double high = kUnbounded;
  bool excludes_low = false;
  std::string_view wording;  // for a message, where the bounds in SI would read badly
};

inline constexpr Range kPositive{.low = 0, .excludes_low = true};
inline constexpr Range kNotNegative{.low = 0};
inline constexpr Range kZeroToOne{.low = 0, .high = 1, .wording = "from 0 to 1 (100 %)"};

/// The magnitudes, other than zero, that pass without a warning, in SI.
struct Usual {
  double low = 0;
  double high = kUnbounded;
  std::string_view slip;          // the unit that an implausible bare number was likely meant in
  double bare_high = kUnbounded;  // a tighter bound for a bare number
};

using Keywords = std::span<const std::string_view>;

template <const auto& kWords>
Keywords words() {
  return kWords;
}

inline constexpr std::array<std::string_view, 2> kFlags{"false", "true"};

struct KeyTable;

/// A key takes each form that it describes: a quantity, a keyword, a table or a section.
struct Key {
  enum class Shape {
    single,
    text,         // any text, or an id
    pair,         // [x, y] of quantities
    list,         // of sections, or else of ids
    one_or_list,  // a section or a quantity, or a list of them
    selection,    // a list of ids, or a section that says which elements
    by_id,        // a map from ids to sections, or else to elements of the registry
    by_type,      // a map from the registry's types to their keys
  };

  std::string_view name;
  std::string_view about;
  const Measure* measure = nullptr;
  Range range;
  Usual usual;
  Keywords (*keywords)() = nullptr;
  std::array<const Key*, 3> columns{};  // the third is rare
  const KeyTable* section = nullptr;
  Shape shape = Shape::single;
  bool is_log = false;  // whether its file is a logger's, even without clock times
  /// The place among the keywords of a word that is none of them, but stands for one.
  std::optional<std::size_t> (*other_spelling)(std::string_view) = nullptr;
};

inline constexpr std::size_t kMostKeys = 32;

/// The keys that one kind of map may hold.
struct KeyTable {
  template <std::size_t kCount>
  constexpr KeyTable(std::string_view table_name, const std::array<const Key*, kCount>& all)
      : name(table_name), keys(all) {
    static_assert(kCount <= kMostKeys);
  }

  std::string_view name;
  std::span<const Key* const> keys;
};

/// The keys that a family shares, followed by a member's own.
template <std::size_t kShared, class... Own>
constexpr auto extended(const std::array<const Key*, kShared>& shared, Own... own) {
  std::array<const Key*, kShared + sizeof...(Own)> all{};
  std::ranges::copy(shared, all.begin());
  std::size_t next = kShared;
  ((all[next++] = own), ...);
  return all;
}

}  // namespace pipewave::io
