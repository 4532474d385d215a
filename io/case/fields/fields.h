#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/case/fields/context.h"
#include "io/case/fields/key.h"
#include "io/input/value.h"
#include "io/units/quantity.h"
#include "models/math/curve.h"

namespace pipewave::io {

class Fields;

/// What a map describes, for messages: `analysis`, `pipe "main"`, `wall of pipe "main"`.
struct Subject {
  std::string_view kind;
  const Value* entry = nullptr;      // whose key is the id
  std::optional<std::size_t> index;  // in a list
  const Subject* owner = nullptr;

  [[nodiscard]] std::string text() const;
};

/// The entries of one map, read by key. Mistakes go to the context and nothing throws: a value
/// that is wrong reads as one that is absent. A key that the map lacks comes from its defaults.
class Fields {
 public:
  using Choices = std::initializer_list<const Key*>;

  /// Reports keys that are unknown or repeated. A null or a missing value is an empty map.
  Fields(Context& context, const Value* map, const KeyTable& table, Subject subject,
         const Fields* defaults = nullptr);

  [[nodiscard]] Context& context() const { return context_; }
  [[nodiscard]] const Subject& subject() const { return subject_; }
  /// Whether all that was read so far was right.
  [[nodiscard]] bool ok() const { return ok_; }
  /// For a mistake that a nested map has reported.
  void spoil() { ok_ = false; }
  [[nodiscard]] bool in_gas() const { return context_.model.medium.fluid.gas.has_value(); }
  [[nodiscard]] bool knows(const Key& key) const {
    return std::ranges::count(table_.keys, &key) > 0;
  }
  [[nodiscard]] bool has(const Key& key) const { return peek(key) != nullptr; }
  /// The value as written, or null. Unlike the readers below, it does not count as a use.
  [[nodiscard]] const Value* peek(const Key& key) const { return values_[slot(key)]; }
  /// The place of a key's value, or else of the map.
  [[nodiscard]] Place place(const Key& key) const;

  const Value* value(const Key& key);
  std::optional<double> quantity(const Key& key);
  /// The fallback is listed among the inputs as our default.
  double quantity_or(const Key& key, double fallback);
  /// Reports a quantity that is absent, and then gives a stand-in.
  double required(const Key& key);
  std::optional<std::array<double, 2>> pair(const Key& key);
  std::optional<std::string_view> text(const Key& key);
  /// The word's place among the key's keywords.
  std::optional<std::size_t> keyword(const Key& key);
  /// For a key that takes a quantity or one keyword: whether it is given the keyword.
  bool says(const Key& key);
  /// For keywords that are listed in the order of an enumeration.
  template <class Enum>
  Enum keyword(const Key& key, Enum fallback) {
    if (!has(key)) list(key, key.keywords()[static_cast<std::size_t>(fallback)]);
    return static_cast<Enum>(keyword(key).value_or(static_cast<std::size_t>(fallback)));
  }
  /// For a key whose keywords are kFlags. It takes yes, no, on and off too.
  bool flag(const Key& key, bool fallback);
  /// Rows written in place, or in a CSV file. The first column must rise.
  std::optional<Curve> table(const Key& key) { return table_as(key, key); }
  /// The rows of a maker's table, which begin at the origin if they would begin after it.
  std::vector<Curve::Knot> rows_from_origin(const Key& key);
  /// For a key whose kind of quantity depends on the element, as `meaning` states it.
  std::optional<double> quantity_as(const Key& key, const Key& meaning);
  std::optional<Curve> table_as(const Key& key, const Key& meaning);
  /// Each later column against the first; none if the table is absent.
  std::vector<Curve> columns(const Key& key) { return columns_as(key, key); }
  /// A nested map. Its keys fall back on those of the same map in the defaults.
  Fields section(const Key& key);
  /// The items of a list, or the entries of a map by id, as the key's shape has it.
  std::span<const Value> items(const Key& key);
  /// The index of the node or link that a key names.
  std::optional<std::size_t> reference(const Key& key, Element::Kind kind);
  std::optional<std::size_t> reference(const Value& id, Element::Kind kind);

  /// Which of several alternatives is given. The map's own beats a merged one, and that beats
  /// a default; two of equal standing are a mistake.
  const Key* choose(std::span<const Key* const> keys);
  const Key* choose(Choices keys) { return choose(std::span(keys)); }
  /// Whether `a` comes from nearer the map than `b` does, in the order of choose().
  [[nodiscard]] bool outranks(const Key& a, const Key& b) const { return rank(a) > rank(b); }
  /// Reports an absent key, unless a mistake that was reported explains its absence.
  bool require(const Key& key, std::string_view why = {}) { return require_any({&key}, why); }
  bool require_any(std::span<const Key* const> keys, std::string_view why = {});
  bool require_any(Choices keys, std::string_view why = {}) {
    return require_any(std::span(keys), why);
  }
  /// Reports a key that the map itself gives although it has no effect, `why` being such as
  /// "without roughness".
  void reject(const Key& key, std::string_view why);
  /// Reads every value only to check it.
  void check_all();
  /// Reports the map's own keys that nothing has read.
  void finish();

  /// Messages about a key's value. The cause continues a sentence that begins with the key.
  void error(const Key& key, std::string_view cause) { error(place(key), key, cause); }
  void error(Place at, const Key& key, std::string_view cause);
  /// For a value that cannot be read, whose stand-in may cause other errors.
  void unreadable(Place at, const Key& key, std::string_view cause);
  void warn(Place at, const Key& key, std::string_view cause);
  void warn(const Key& key, std::string_view cause) { warn(place(key), key, cause); }
  void note(Place at, const Key& key, std::string_view cause);
  void note(const Key& key, std::string_view cause) { note(place(key), key, cause); }
  /// A message that continues a sentence about the subject.
  void error(Place at, std::string_view cause);

  /// Any value as a quantity of `key`, checked against its range.
  std::optional<double> quantity(const Value& value, const Key& key, const Notation& notation);
  [[nodiscard]] Notation notation() const;
  /// How the key's values are written. In a gas, flows are masses and heads are pressures; they
  /// are read into the terms of Medium.
  [[nodiscard]] const Measure& measure_of(const Key& key) const;
  /// A value of the key with its unit, for a reader.
  [[nodiscard]] std::string worded(const Key& key, double value) const;
  /// The rows of a table of the key, or their range if they are many.
  [[nodiscard]] std::string worded(const Key& key, std::span<const Curve> columns) const;

 private:
  using Mask = std::uint32_t;

  [[nodiscard]] std::size_t slot(const Key& key) const {
    // A city asks for the same few keys a million times, so each one's last slot is tried first.
    static thread_local std::array<std::uint8_t, 1024> last{};
    std::uint8_t& guess = last[reinterpret_cast<std::uintptr_t>(&key) / 64 % last.size()];
    if (guess >= table_.keys.size() || table_.keys[guess] != &key) guess = find_slot(key);
    return guess;
  }
  [[nodiscard]] std::uint8_t find_slot(const Key& key) const;
  [[nodiscard]] Mask bit(const Key& key) const { return Mask{1} << slot(key); }
  [[nodiscard]] int rank(const Key& key) const;
  void bind(const Value& map);
  void bind(const Value& entry, std::size_t index);
  /// Adds a value to the model's inputs, while the context lists them.
  void list(const Key& key, std::string_view text);
  std::vector<Curve> columns_as(const Key& key, const Key& meaning);
  void report_unknown(const Value& entry);
  void check_plausible(const Value& value, const Key& key, const Amount& quantity);

  Context& context_;
  const KeyTable& table_;
  Subject subject_;
  Place place_;
  std::array<const Value*, kMostKeys> values_{};
  const Fields* defaults_;
  Mask own_ = 0;
  Mask used_ = 0;
  Mask excused_ = 0;  // absent because of a mistake that has been reported
  bool ok_ = true;
};

/// How a value looks, for a message: its text in quotes, or "a list".
[[nodiscard]] std::string described(const Value& value);

/// Reports ids that are repeated, empty or not printable. `kind` is such as "node".
void check_ids(Context& context, const IdIndex& ids, std::string_view kind);

}  // namespace pipewave::io
