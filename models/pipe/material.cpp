#include "models/pipe/material.h"

#include <algorithm>
#include <cctype>
#include <string>
#include <utility>

namespace pipewave {
namespace {

constexpr auto kOtherNames = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"steel", "carbonsteel mildsteel commercialsteel weldedsteel cs ms"},
    {"galvanised_steel", "galvanizedsteel galvanisediron galvanizediron galvanised galvanized gi"},
    {"used_galvanised_steel", "usedgalvanizedsteel"},
    {"cast_iron", "ci greyiron grayiron"},
    {"ductile_iron", "di dip ductile"},
    {"copper", "cu"},
    {"asbestos_cement", "ac acp"},
    {"concrete", "reinforcedconcrete rcp"},
    {"polyethylene", "pe hdpe mdpe pehd pead pe80 pe100 pe100rc pe4710 pe3608 polythene"},
    {"pvc", "upvc pvcu"},
    {"stainless_steel", "stainless ss ss304 ss316 inox"},
    {"grp", "frp gre fibreglass fiberglass"},
});

std::string letters_of(std::string_view name) {
  std::string letters;
  for (const unsigned char c : name) {
    if (std::isalnum(c) != 0 || c >= 0x80) letters += static_cast<char>(std::tolower(c));
  }
  return letters;
}

}  // namespace

std::optional<std::size_t> find_material(std::string_view name) {
  const auto place = [](const Material* found) {
    return found == kMaterials.end() ? std::nullopt
                                     : std::optional<std::size_t>(found - kMaterials.begin());
  };
  if (const auto exact = place(std::ranges::find(kMaterials, name, &Material::name))) return exact;
  const std::string letters = letters_of(name);
  for (const auto& [usual, others] : kOtherNames) {
    if ((' ' + std::string(others) + ' ').find(' ' + letters + ' ') != std::string::npos)
      return place(std::ranges::find(kMaterials, usual, &Material::name));
  }
  return place(std::ranges::find(kMaterials, letters,
                                 [](const Material& one) { return letters_of(one.name); }));
}

}  // namespace pipewave
