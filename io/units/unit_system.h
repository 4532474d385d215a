// The units in which a user reads results. Everything is computed and stored in SI.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/units/units.h"

namespace pipewave::io {

inline constexpr std::string_view kBareNumber = "a bare number is in SI";

/// A value in SI is figure·size + offset.
struct ShownUnit {
  std::string name;
  double size = 1;
  double offset = 0;

  [[nodiscard]] double figure(double in_si) const { return (in_si - offset) / size; }
};

class UnitSystem {
 public:
  /// A kind of quantity whose unit a case may choose.
  struct Choice {
    std::string_view kind;
    const Measure* measure;
  };
  [[nodiscard]] static std::span<const Choice> choices();

  explicit UnitSystem(bool us = false, bool gas = false) : us_(us), gas_(gas) {}
  /// From what stored() gave. Whatever it cannot read stays in SI.
  [[nodiscard]] static UnitSystem from_stored(std::string_view text, bool gas);

  /// False if that is no unit of the kind.
  bool choose(std::string_view kind, std::string_view unit);

  [[nodiscard]] bool is_us() const { return us_; }
  [[nodiscard]] bool is_plain() const { return !us_ && chosen_.empty(); }
  [[nodiscard]] const std::map<std::string, ShownUnit, std::less<>>& chosen() const {
    return chosen_;
  }
  /// For an attribute: the system, and then a line `kind=unit` for each choice.
  [[nodiscard]] std::string stored() const;

  /// What stands for a unit that pipewave writes, such as `m3/s`, `L/s` or `mm`. Nothing if it
  /// stays.
  [[nodiscard]] std::optional<ShownUnit> in_place_of(std::string_view unit) const;
  /// The same, or else that unit itself.
  [[nodiscard]] ShownUnit shown(std::string_view unit) const;
  /// For a column or a path in SI. Its name tells a bore from a length.
  [[nodiscard]] ShownUnit for_values(std::string_view unit, std::string_view name) const;

  /// A message with each of its quantities, a figure and then a unit, in these units and to as many
  /// digits. What stands in quotes or after `--set` is the user's own, and stays. `exact` figures
  /// are short only because they are round, as those of the inputs are.
  [[nodiscard]] std::string restate(std::string_view text, bool exact = false) const;

 private:
  bool us_;
  bool gas_;
  std::map<std::string, ShownUnit, std::less<>> chosen_;
};

/// Whether a column or an attribute of this name holds pipewave's own sentences.
[[nodiscard]] inline bool is_prose(std::string_view name) {
  return name == "text" || name == "message" || name == "warnings" || name == "notes" ||
         name == "failure";
}

/// The metric unit in which an engineer would say a value of this SI unit and this name.
[[nodiscard]] ShownUnit handy_unit(std::string_view si, std::string_view name);

/// Whether a length of this name is as small as a bore.
[[nodiscard]] bool is_like_a_bore(std::string_view name);

}  // namespace pipewave::io
