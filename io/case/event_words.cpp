#include "io/case/event_words.h"

#include <fmt/format.h>

#include <algorithm>

namespace pipewave::io {
namespace {

/// By the opening that the case has drawn, unless another event may have moved it.
std::string_view opening_verb(const Model& model, Element subject, double target) {
  if (target == 0 || target == 1) return target == 0 ? "closes" : "opens";
  const auto moves_it = [&](const Event& event) { return event.subject == subject; };
  const Device* device =
      subject.kind == Element::Kind::link ? model.links[subject.index].device.get() : nullptr;
  if (device == nullptr || std::ranges::any_of(model.events, moves_it) ||
      std::ranges::any_of(model.presets, moves_it))
    return "moves";
  return target < device->get(Quantity::opening, Point{}).value_or(1) ? "closes" : "opens";
}

}  // namespace

std::string event_words(const Fields& fields, const Key& key, const Key& meaning,
                        const Change& change, Element subject) {
  const Model& model = fields.context().model;
  if (key.name == "status") return change.target == 1 ? "opens at once" : "shuts at once";
  if (key.name == "action") return change.target == 1 ? "starts" : "trips";
  if (!change.table.empty())
    return fmt::format("{} follows {} ({})", key.name, change.repeats ? "a cycle" : "a table",
                       fields.worded(meaning, {&change.table, 1}));
  const std::string verb = key.name == "opening"
                               ? std::string(opening_verb(model, subject, change.target))
                               : fmt::format("{} goes", key.name);
  return fmt::format(
      "{} to {} {}{}", verb, fields.worded(meaning, change.target),
      change.over > 0 ? fmt::format("over {:g} s", change.over) : "at once",
      change.exponent != 1 ? fmt::format(", with exponent {:g}", change.exponent) : "");
}

}  // namespace pipewave::io
