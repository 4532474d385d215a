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

bool has_quantity(const Context& context, const Condition& condition) {
  const bool link = condition.subject.kind == Element::Kind::link;
  if (condition.quantity == Quantity::speed || condition.quantity == Quantity::opening) {
    if (!link) return false;
    const Device* device = context.model.links[condition.subject.index].device.get();
    return device == nullptr || device->measure(condition.quantity, Point{});
  }
  if (link || condition.quantity == Quantity::flow) {
    return link && condition.quantity == Quantity::flow;
  }
  const Device* store = context.model.nodes[condition.subject.index].device.get();
  return condition.quantity != Quantity::level ||
         !context.node_facts[condition.subject.index].sound ||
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
  if (subject && !has_quantity(fields.context(), condition)) {
    fields.error(
        fields.peek(*test)->key_place(), *test,
        fmt::format("does not apply to {}; links have a flow, nodes a head and a "
                    "pressure, and tanks a level; machines have a speed, and valves an opening",
                    fields.context().model.label(*subject)));
  }
  return condition;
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
