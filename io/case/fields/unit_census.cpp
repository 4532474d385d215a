#include "io/case/fields/unit_census.h"

#include <fmt/format.h>

#include <algorithm>

namespace pipewave::io {
namespace {

/// So many values tell the custom of a file, however long it is.
constexpr std::size_t kEnough = 500;

bool is_customary(std::string_view text) {
  const std::optional<Unit> unit = parse_unit(parse_number(text).rest);
  return unit && unit->customary;
}

}  // namespace

void UnitCensus::count(const Value& value, const Key& key, const Amount& amount) {
  const Dimension& dimension = key.measure->dimension;
  if (!value.is_text() || amount.value == 0 || key.shape == Key::Shape::pair ||
      (dimension.length == 0 && dimension.mass == 0))
    return;
  if (!amount.bare) {
    if (customary_ + metric_ < kEnough) ++(is_customary(value.text) ? customary_ : metric_);
  } else if (std::ranges::count(bare_, key.name, &Bare::name) == 0) {
    bare_.push_back({value.place(), key.name, key.measure->si, amount.value});
  }
}

void UnitCensus::warn(Diagnostics& warnings) const {
  if (customary_ < 2 || customary_ <= metric_) return;
  for (const Bare& bare : bare_) {
    warnings.add(
        bare.place, bare.name,
        fmt::format(" is a bare number among US units, and is read as {:g} {}; give it its unit",
                    bare.value, bare.unit));
  }
}

}  // namespace pipewave::io
