#include "io/export/in_units.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

namespace pipewave::io {
namespace {

/// Each row's unit, if the table says that row by row.
std::vector<ShownUnit> units_of_rows(Table& table, const UnitSystem& units) {
  std::vector<ShownUnit> rows;
  if (const auto own = std::ranges::find(table.columns, "unit", &Column::name);
      own != table.columns.end()) {
    for (std::string& unit : std::get<std::vector<std::string>>(own->values)) {
      const bool by_path = table.name == "calibrated";
      rows.push_back(units.for_values(unit, by_path ? table.texts("id").at(rows.size()) : ""));
      unit = rows.back().name;
    }
  } else if (table.find("limit") != nullptr) {
    for (const std::string& limit : table.texts("limit"))
      rows.push_back(units.for_values(
          limit == "max_velocity" ? "m/s" : (limit == "max_reverse_speed" ? "1" : "Pa"), ""));
  }
  return rows;
}

}  // namespace

Table in_units(Table table, const UnitSystem& units) {
  const std::vector<ShownUnit> rows = units_of_rows(table, units);
  const bool of_limits = table.find("limit") != nullptr;
  const std::string path = table.name == "solved" ? table.texts("id").at(0) : "";
  for (Column& column : table.columns) {
    if (auto* texts = std::get_if<std::vector<std::string>>(&column.values);
        texts != nullptr && is_prose(column.name) && table.name != "choices") {
      for (std::string& text : *texts) text = units.restate(text, table.name == "inputs");
    }
    auto* values = std::get_if<std::vector<double>>(&column.values);
    if (values == nullptr) continue;
    if (column.units == "1" && (of_limits || table.find("unit") != nullptr)) {
      for (std::size_t i = 0; i < values->size(); ++i)
        (*values)[i] = rows.at(i).figure((*values)[i]);
      if (of_limits && column.name != "error")
        column.units = fmt::format("{} or {}", units.for_values("Pa", "").name,
                                   units.for_values("m/s", "").name);
      continue;
    }
    // A trial's value has the path of its parameter as its long name.
    const ShownUnit unit = units.for_values(
        column.units,
        column.name != "value" ? column.name : (path.empty() ? column.long_name : path));
    for (double& value : *values) value = unit.figure(value);
    column.units = unit.name;
  }
  return table;
}

Attribute in_units(Attribute attribute, const UnitSystem& units) {
  using Known = std::pair<std::string_view, std::string_view>;
  constexpr auto kUnits = std::to_array<Known>({{"density", "kg/m3"},
                                                {"gravity", "m/s2"},
                                                {"vapour_head", "m"},
                                                {"scale_height", "m"},
                                                {"atmospheric_pressure", "Pa"},
                                                {"air_temperature", "K"}});
  if (auto* text = std::get_if<std::string>(&attribute.value);
      text != nullptr && is_prose(attribute.name))
    *text = units.restate(*text);
  const auto* known = std::ranges::find(kUnits, attribute.name, &Known::first);
  if (known == kUnits.end()) return attribute;
  const ShownUnit unit = units.for_values(known->second, "");
  if (unit.name == known->second) return attribute;
  return {fmt::format("{} [{}]", attribute.name, unit.name),
          unit.figure(std::get<double>(attribute.value))};
}

}  // namespace pipewave::io
