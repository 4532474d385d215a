#include "io/case/shown_units.h"

#include <fmt/format.h>

#include "io/case/sections.h"

namespace pipewave::io {
namespace {

constexpr std::array<std::string_view, 2> kSystems{"si", "us"};
constexpr Key kSystem{
    .name = "system", .about = "The units of all that is not named", .keywords = words<kSystems>};

constexpr Key unit_key(std::string_view name, std::string_view about) {
  return {.name = name, .about = about, .shape = Key::Shape::text};
}

constexpr Key kOfLength = unit_key("length", "The unit of lengths, heads and elevations");
constexpr Key kOfHead = unit_key("head", "The same as length");
constexpr Key kOfDiameter = unit_key("diameter", "The unit of bores and roughness");
constexpr Key kOfVolume = unit_key("volume", "The unit of volumes");
constexpr Key kOfVelocity = unit_key("velocity", "The unit of velocities");
constexpr Key kOfFlow = unit_key("flow", "The unit of flows by volume");
constexpr Key kOfPressure = unit_key("pressure", "The unit of gauge pressures");
constexpr Key kOfForce = unit_key("force", "The unit of forces");
constexpr Key kOfPower = unit_key("power", "The unit of powers");
constexpr std::array kKeyList{&kOfLength, &kOfHead,     &kOfDiameter, &kOfVolume, &kOfVelocity,
                              &kOfFlow,   &kOfPressure, &kOfForce,    &kOfPower,  &kSystem};
constexpr KeyTable kKeys{"units", kKeyList};

UnitSystem read_system(Fields& top) {
  if (top.has(kUnits) && top.peek(kUnits)->is_text())
    return UnitSystem(top.keyword(kUnits) == 1, top.in_gas());
  Fields fields = top.section(kUnits);
  UnitSystem system(fields.keyword(kSystem) == 1, top.in_gas());
  const Key* length = fields.choose({&kOfLength, &kOfHead});
  for (const auto& [kind, measure] : UnitSystem::choices()) {
    const Key* key =
        kind == kOfLength.name ? length : *std::ranges::find(kKeyList, kind, &Key::name);
    if (key == nullptr) continue;
    if (const std::optional<std::string_view> unit = fields.text(*key);
        unit && !system.choose(kind, *unit)) {
      fields.error(*key, fmt::format("cannot be {}; it needs the unit of {}{}",
                                     described(*fields.peek(*key)), measure->name,
                                     measure == &kPressure
                                         ? " that is not absolute, such as bar, psi or mH2O"
                                         : ""));
    }
  }
  return system;
}

}  // namespace

constexpr Key kUnits{.name = "units",
                     .about = "The units of the summary, the sheets and the report",
                     .keywords = words<kSystems>,
                     .section = &kKeys};

void read_units(Fields& top) { read_system(top); }

UnitSystem shown_units(const Document& document) {
  if (document.root().find(kUnits.name) == nullptr) return UnitSystem();
  Context context{document};
  Fields top(context, &document.root(), kCaseKeys, {"the case"});
  read_medium(top);
  return read_system(top);
}

}  // namespace pipewave::io
