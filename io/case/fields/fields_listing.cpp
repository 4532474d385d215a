// The values of a case in words, for the list of inputs and for events.
#include <fmt/format.h>
#include "io/case/fields/fields.h"

#include <algorithm>

#include "io/text/text.h"
#include "io/units/unit_system.h"

namespace pipewave::io {

std::string Fields::worded(const Key& key, double value) const {
  const Measure& measure = measure_of(key);
  const Medium& medium = context_.model.medium;
  if (&measure != key.measure)
    value *= &measure == &kGasFlow ? medium.fluid.density : medium.specific_weight();
  ShownUnit unit = handy_unit(measure.si, key.name);
  if (in_gas() && measure.si == "Pa") unit = {"kPa", 1e3};
  if (&measure == &kFraction || key.name == "opening") unit = {"%", 0.01};
  return fmt::format("{:.6g}{}{}", unit.figure(value), unit.name.empty() ? "" : " ", unit.name);
}

std::string Fields::worded(const Key& key, std::span<const Curve> columns) const {
  constexpr std::size_t kMostRows = 12;
  const std::vector<Curve::Knot>& first = columns.front().knots();
  if (first.size() > kMostRows) {
    const auto [least, most] = std::ranges::minmax(first, {}, &Curve::Knot::y);
    return fmt::format("{} rows from {} to {}, between {} and {}", first.size(),
                       worded(*key.columns[0], first.front().x),
                       worded(*key.columns[0], first.back().x), worded(*key.columns[1], least.y),
                       worded(*key.columns[1], most.y));
  }
  std::string text;
  for (std::size_t row = 0; row < first.size(); ++row) {
    text += fmt::format("{}{}", row > 0 ? "; " : "", worded(*key.columns[0], first[row].x));
    for (std::size_t i = 0; i < columns.size(); ++i)
      text += fmt::format("{} {}", i == 0 ? ":" : ",",
                          worded(*key.columns.at(i + 1), columns[i].knots().at(row).y));
  }
  return text;
}

void Fields::list(const Key& key, std::string_view text) {
  if (!context_.lists_inputs) return;
  std::vector<Input>& inputs = context_.model.inputs;
  Input input{subject_.text(), std::string(key.name), std::string(text), "default"};
  if (has(key)) input.origin = (own_ & bit(key)) != 0 ? "given" : "defaults";
  const auto same = [&](const Input& other) {
    return other.key == input.key && other.element == input.element;
  };
  if (std::ranges::none_of(std::span(inputs).last(std::min(inputs.size(), kMostKeys)), same))
    inputs.push_back(std::move(input));
}

}  // namespace pipewave::io
