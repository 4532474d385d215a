#include "io/report/wordings.h"

#include <map>
#include <sstream>
#include <string>

#include <nlohmann/json.hpp>

namespace pipewave::io {
namespace {

using nlohmann::json;
/// Each with whether its figures are exact.
using Sentences = std::map<std::string, bool>;

void add_lines(const json& text, bool exact, Sentences& sentences) {
  if (!text.is_string()) return;
  std::istringstream lines(text.get<std::string>());
  for (std::string line; std::getline(lines, line);) sentences[line] |= exact;
}

/// From attributes, and from columns as packed() writes them.
void gather(const json& part, bool exact, Sentences& sentences) {
  if (!part.is_structured()) return;
  if (part.is_object() && part.contains("values") && is_prose(part.value("name", ""))) {
    for (const json& text : part["values"]) add_lines(text, exact, sentences);
    return;
  }
  for (const auto& [key, child] : part.items()) {
    if (part.is_object() && is_prose(key)) add_lines(child, exact, sentences);
    if (!part.is_object() || (key != "values" && key != "axes"))
      gather(child, exact || (part.is_object() && key == "inputs"), sentences);
  }
}

json described(const UnitSystem& units, const Sentences& sentences) {
  json system{{"us", units.is_us()}, {"chosen", json::object()}, {"wordings", json::array()}};
  for (const auto& [kind, unit] : units.chosen()) system["chosen"][kind] = {unit.name, unit.size};
  for (const auto& [sentence, exact] : sentences) {
    if (const std::string said = units.restate(sentence, exact); said != sentence)
      system["wordings"].push_back(json::array({sentence, said}));
  }
  return system;
}

}  // namespace

void add_unit_systems(const UnitSystem& opening, bool gas, json& data) {
  Sentences sentences;
  gather(data, false, sentences);
  json& systems = data["systems"];
  systems["SI"] = described(UnitSystem(false, gas), sentences);
  systems["US"] = described(UnitSystem(true, gas), sentences);
  std::string name = opening.is_us() ? "US" : "SI";
  if (!opening.chosen().empty()) systems[name = "The project’s"] = described(opening, sentences);
  data["units"] = name;
}

}  // namespace pipewave::io
