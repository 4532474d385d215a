#include "io/case/condition.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/case/registry.h"
#include "io/units/opening.h"

namespace pipewave::io {
namespace {

constexpr Key kNode{.name = "node", .about = "The node to watch", .shape = Key::Shape::text};
constexpr Key kLink{.name = "link", .about = "The link to watch", .shape = Key::Shape::text};
constexpr Key kHeadAbove{
    "head_above", "Holds while the head is higher", &kHeadLevel, {}, kUsualLevel};
constexpr Key kHeadBelow{
    "head_below", "Holds while the head is lower", &kHeadLevel, {}, kUsualLevel};
constexpr Key kPressureAbove{
    "pressure_above", "Holds while the pressure is higher", &kPressure, {}, kUsualPressure};
constexpr Key kPressureBelow{
    "pressure_below", "Holds while the pressure is lower", &kPressure, {}, kUsualPressure};
constexpr Key kLevelAbove{"level_above", "Holds while the level is higher", &kLength, kNotNegative};
constexpr Key kLevelBelow{"level_below", "Holds while the level is lower", &kLength, kPositive};
constexpr Key kFlowAbove{"flow_above", "Holds while the flow is greater", &kFlow, {}, kUsualFlow};
constexpr Key kFlowBelow{"flow_below", "Holds while the flow is less", &kFlow, {}, kUsualFlow};
constexpr Key kSpeedAbove{
    "speed_above", "Holds while the relative speed is greater", &kFraction, {}, {.high = 3}};
constexpr Key kSpeedBelow{
    "speed_below", "Holds while the relative speed is less", &kFraction, {}, {.high = 3}};
constexpr Key kOpeningAbove{"opening_above", "Holds while it is further open", &kOpeningShare,
                            kZeroToOne};
constexpr Key kOpeningBelow{"opening_below", "Holds while it is less open", &kOpeningShare,
                            kZeroToOne};
constexpr Key kFor{"for", "In an event, how long it must have held without a break", &kTime,
                   kNotNegative};
constexpr std::array kKeyList{&kSpeedAbove,    &kSpeedBelow, &kOpeningAbove, &kOpeningBelow,
                              &kFor,           &kHeadAbove,  &kHeadBelow,    &kPressureAbove,
                              &kPressureBelow, &kLevelAbove, &kLevelBelow,   &kFlowAbove,
                              &kFlowBelow,     &kLink,       &kNode};

bool has_quantity(const Context& context, const Signal& signal) {
  const bool link = signal.subject.kind == Element::Kind::link;
  if (signal.quantity == Quantity::speed || signal.quantity == Quantity::opening) {
    if (!link) return false;
    const Device* device = context.model.links[signal.subject.index].device.get();
    return device == nullptr || device->measure(signal.quantity, Point{});
  }
  if (link || signal.quantity == Quantity::flow) {
    return link && signal.quantity == Quantity::flow;
  }
  const Device* store = context.model.nodes[signal.subject.index].device.get();
  return signal.quantity != Quantity::level || !context.node_facts[signal.subject.index].sound ||
         (store != nullptr && store->measure(Quantity::level, Point{}));
}

}  // namespace

constexpr KeyTable kConditionKeys{"condition", kKeyList};

const Named* choose_quantity(Fields& fields, std::span<const Named> choices, std::string_view why) {
  std::vector<const Key*> keys;
  for (const Named& choice : choices) keys.push_back(choice.key);
  if (!fields.require_any(keys, why)) return nullptr;
  return &*std::ranges::find(choices, fields.choose(keys), &Named::key);
}

Condition read_condition(Fields fields, bool in_event) {
  static constexpr auto kTests = std::to_array<Named>({{&kHeadAbove, Quantity::head},
                                                       {&kHeadBelow, Quantity::head},
                                                       {&kPressureAbove, Quantity::pressure},
                                                       {&kPressureBelow, Quantity::pressure},
                                                       {&kLevelAbove, Quantity::level},
                                                       {&kLevelBelow, Quantity::level},
                                                       {&kFlowAbove, Quantity::flow},
                                                       {&kFlowBelow, Quantity::flow},
                                                       {&kSpeedAbove, Quantity::speed},
                                                       {&kSpeedBelow, Quantity::speed},
                                                       {&kOpeningAbove, Quantity::opening},
                                                       {&kOpeningBelow, Quantity::opening}});
  const std::optional<Element> subject =
      read_subject(fields, kNode, kLink, "to say what it watches");
  const Named* chosen = choose_quantity(fields, kTests);
  if (chosen == nullptr) return {};
  const Key* test = chosen->key;
  if (!in_event) fields.reject(kFor, "except in the `when` of an event");
  const Condition condition{{subject.value_or(Element{}), chosen->quantity},
                            test->name.ends_with("_above"),
                            fields.required(*test),
                            in_event ? fields.quantity(kFor).value_or(0) : 0};
  if (subject) check_measurable(fields, *test, condition);
  return condition;
}

bool check_measurable(Fields& fields, const Key& key, const Signal& signal) {
  if (has_quantity(fields.context(), signal)) return true;
  fields.error(
      fields.peek(key)->key_place(), key,
      fmt::format("does not apply to {}; links have a flow, nodes a head and a "
                  "pressure, and tanks a level; machines have a speed, and valves an opening",
                  fields.context().model.label(signal.subject)));
  return false;
}

std::optional<Element> read_subject(Fields& fields, const Key& node, const Key& link,
                                    std::string_view why) {
  if (!fields.require_any({&link, &node}, why)) return std::nullopt;
  const Key* key = fields.choose({&link, &node});
  const Element::Kind kind = key == &node ? Element::Kind::node : Element::Kind::link;
  const std::optional<std::size_t> index = fields.reference(*key, kind);
  return index ? std::optional(Element{kind, *index}) : std::nullopt;
}

}  // namespace pipewave::io
