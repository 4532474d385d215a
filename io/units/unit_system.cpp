#include "io/units/unit_system.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numbers>
#include <sstream>

#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr double kFoot = 0.3048;
constexpr double kInch = 0.0254;
constexpr double kPound = 0.45359237;
constexpr double kPoundForce = kPound * 9.80665;
constexpr double kPsi = kPoundForce / (kInch * kInch);
constexpr double kCubicFoot = kFoot * kFoot * kFoot;
constexpr double kGpm = 231 * kInch * kInch * kInch / 60;
constexpr double kRankine = 5.0 / 9;

/// A unit that pipewave writes, and its customary counterpart.
struct Pair {
  std::string_view own;
  double own_size;
  std::string_view kind;
  std::string_view customary;
  double size;
  double own_offset = 0;
  double offset = 0;
};

constexpr auto kPairs = std::to_array<Pair>({
    {"m", 1, "length", "ft", kFoot},
    {"mm", 1e-3, "diameter", "in", kInch},
    {"cm2", 1e-4, "", "in2", kInch* kInch},
    {"m2", 1, "", "ft2", kFoot* kFoot},
    {"m3", 1, "volume", "ft3", kCubicFoot},
    {"m/s", 1, "velocity", "ft/s", kFoot},
    {"m/s2", 1, "", "ft/s2", kFoot},
    {"m3/s", 1, "flow", "gpm", kGpm},
    {"L/s", 1e-3, "flow", "gpm", kGpm},
    {"m3/h", 1 / 3600.0, "flow", "gpm", kGpm},
    // A standard cubic foot is at 60 °F, and a normal cubic metre at 0 °C.
    {"Nm3/h", 1 / 3600.0, "", "scfm", kCubicFoot / 60 * 273.15 / (519.67 * kRankine)},
    {"Pa", 1, "pressure", "psi", kPsi},
    {"kPa", 1e3, "pressure", "psi", kPsi},
    {"bar", 1e5, "pressure", "psi", kPsi},
    {"N", 1, "force", "lbf", kPoundForce},
    {"W", 1, "power", "hp", 550 * kFoot* kPoundForce},
    {"kW", 1e3, "power", "hp", 550 * kFoot* kPoundForce},
    {"J", 1, "", "kWh", 3.6e6},
    {"kg", 1, "", "lb", kPound},
    {"kg/s", 1, "", "lb/s", kPound},
    {"kg/m3", 1, "", "lb/ft3", kPound / kCubicFoot},
    {"kg*m2", 1, "", "lb*ft2", kPound* kFoot* kFoot},
    {"m2/s", 1, "", "cSt", 1e-6},
    {"Pa*s", 1, "", "cP", 1e-3},
    {"1/Pa", 1, "", "1/psi", 1 / kPsi},
    {"m3/s/Pa", 1, "", "gpm/psi", kGpm / kPsi},
    {"s2/m6", 1, "", "s2/ft6", 1 / (kCubicFoot * kCubicFoot)},
    {"J/kg/K", 1, "", "ft*lbf/lb/degR", kFoot* kPoundForce / kPound / kRankine},
    {"K", 1, "", "degF", kRankine, 0, 459.67 * kRankine},
    {"degC", 1, "", "degF", kRankine, 273.15, 459.67 * kRankine},
});

constexpr auto kChoices = std::to_array<UnitSystem::Choice>({{"length", &kLength},
                                                             {"diameter", &kLength},
                                                             {"volume", &kVolume},
                                                             {"velocity", &kVelocity},
                                                             {"flow", &kFlow},
                                                             {"pressure", &kPressure},
                                                             {"force", &kForce},
                                                             {"power", &kPower}});

const Pair* pair_of(std::string_view unit) {
  const auto* found = std::ranges::find(kPairs, unit, &Pair::own);
  return found == kPairs.end() ? nullptr : found;
}

}  // namespace

bool is_like_a_bore(std::string_view name) {
  return name.ends_with("diameter") || name.ends_with("roughness") || name.ends_with("thickness");
}

std::span<const UnitSystem::Choice> UnitSystem::choices() { return kChoices; }

UnitSystem UnitSystem::from_stored(std::string_view text, bool gas) {
  UnitSystem system(text.starts_with("us"), gas);
  std::istringstream lines{std::string(text)};
  for (std::string line; std::getline(lines, line);) {
    if (const std::size_t equals = line.find('='); equals != std::string::npos)
      system.choose(line.substr(0, equals), line.substr(equals + 1));
  }
  return system;
}

bool UnitSystem::choose(std::string_view kind, std::string_view unit) {
  const auto* choice = std::ranges::find(kChoices, kind, &Choice::kind);
  const std::optional<Unit> read = parse_unit(unit);
  if (choice == kChoices.end() || !read || read->dimension != choice->measure->dimension ||
      read->datum == Unit::Datum::absolute || printable(unit) != unit)
    return false;
  chosen_[std::string(kind)] = {std::string(trimmed(unit)), read->factor};
  return true;
}

std::string UnitSystem::stored() const {
  std::string text = us_ ? "us" : "si";
  for (const auto& [kind, unit] : chosen_) text += fmt::format("\n{}={}", kind, unit.name);
  return text;
}

std::optional<ShownUnit> UnitSystem::in_place_of(std::string_view unit) const {
  const Pair* pair = pair_of(unit);
  if (pair == nullptr) return std::nullopt;
  if (const auto own = chosen_.find(pair->kind); own != chosen_.end()) return own->second;
  if (!us_) return std::nullopt;
  if (gas_ && pair->kind == "flow") return ShownUnit{"cfm", kCubicFoot / 60};
  if (gas_ && (unit == "Pa" || unit == "kPa")) return ShownUnit{"inH2O", kInch * kWaterWeight};
  return ShownUnit{std::string(pair->customary), pair->size, pair->offset};
}

ShownUnit UnitSystem::shown(std::string_view unit) const {
  const Pair* pair = pair_of(unit);
  return in_place_of(unit).value_or(
      pair == nullptr ? ShownUnit{std::string(unit)}
                      : ShownUnit{std::string(unit), pair->own_size, pair->own_offset});
}

ShownUnit handy_unit(std::string_view si, std::string_view name) {
  if (si == "m" && is_like_a_bore(name)) return {"mm", 1e-3};
  if (si == "m2" && name.ends_with("leak")) return {"cm2", 1e-4};
  if (si == "m3/s") return {"L/s", 1e-3};
  if (si == "Pa") return {"bar", 1e5};
  if (si == "W") return {"kW", 1e3};
  if (si == "K") return {"degC", 1, 273.15};
  if (si == "rad/s") return {"rpm", std::numbers::pi / 30};
  return {std::string(si)};
}

ShownUnit UnitSystem::for_values(std::string_view unit, std::string_view name) const {
  const std::string_view like =
      unit == "Pa" ? "bar" : (unit == "m" && is_like_a_bore(name) ? "mm" : unit);
  return in_place_of(like).value_or(ShownUnit{std::string(unit)});
}

}  // namespace pipewave::io
