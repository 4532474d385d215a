#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/case/condition.h"
#include "io/case/registry.h"
#include "io/case/sections.h"

namespace pipewave::io {
namespace {

constexpr Key kMeasuredNode{
    .name = "node", .about = "The node to measure", .shape = Key::Shape::text};
constexpr Key kMeasuredLink{
    .name = "link", .about = "The link to measure", .shape = Key::Shape::text};
constexpr Key kHead{"head", "The head to hold", &kHeadLevel, {}, kUsualLevel};
constexpr Key kHeldPressure{"pressure", "The pressure to hold", &kPressure, {}, kUsualPressure};
constexpr Key kLevel{"level", "The level to hold in a tank", &kLength, kNotNegative};
constexpr Key kHeldFlow{"flow", "The flow to hold", &kFlow, {}, kUsualFlow};
constexpr Key kSpeed{"speed", "The relative speed to hold", &kFraction, kNotNegative, {.high = 3}};
constexpr std::array kMeasureKeyList{&kMeasuredNode, &kMeasuredLink, &kHead, &kHeldPressure,
                                     &kLevel,        &kHeldFlow,     &kSpeed};
constexpr KeyTable kMeasureKeys{"measure", kMeasureKeyList};

constexpr Key kMeasure{
    .name = "measure", .about = "What it measures, with the set point", .section = &kMeasureKeys};
constexpr Key kLink{.name = "link",
                    .about = "The pump, valve or turbine that it drives",
                    .shape = Key::Shape::text};
constexpr std::array<std::string_view, 2> kSettings{"speed", "opening"};
constexpr Key kDrives{
    .name = "drives", .about = "The setting that it moves", .keywords = words<kSettings>};
constexpr Key kGain{"gain", "Its output for each SI unit below the set point", &kNumber};
constexpr Key kIntegralTime{"integral_time", "T_i; with none, it has no integral action", &kTime,
                            kPositive};
constexpr Key kDerivativeTime{"derivative_time", "T_d", &kTime, kNotNegative};
constexpr Key kStrokeTime{"stroke_time", "The least time in which its output changes by 1", &kTime,
                          kPositive};
constexpr Key kBetween{.name = "between",
                       .about = "Its least and greatest output; [0, 1] if absent",
                       .measure = &kFraction,
                       .range = kNotNegative,
                       .usual = {.high = 3},
                       .shape = Key::Shape::pair};
constexpr std::array kKeyList{&kMeasure,      &kLink,           &kDrives,     &kGain,
                              &kIntegralTime, &kDerivativeTime, &kStrokeTime, &kBetween};
constexpr KeyTable kKeys{"controller", kKeyList};

void read_set_point(Fields fields, Controller& controller) {
  static constexpr auto kHeld = std::to_array<Named>({{&kHead, Quantity::head},
                                                      {&kHeldPressure, Quantity::pressure},
                                                      {&kLevel, Quantity::level},
                                                      {&kHeldFlow, Quantity::flow},
                                                      {&kSpeed, Quantity::speed}});
  const std::optional<Element> subject =
      read_subject(fields, kMeasuredNode, kMeasuredLink, "to say what it measures");
  const Named* held = choose_quantity(fields, kHeld, "to give its set point");
  if (held == nullptr || !subject) return;
  controller.measured = {*subject, held->quantity};
  controller.set_point = fields.required(*held->key);
  if (!check_measurable(fields, *held->key, controller.measured)) return;
  const Model& model = fields.context().model;
  if (subject->kind == Element::Kind::node && model.nodes[subject->index].head) {
    fields.error(kMeasuredNode, fmt::format("is {}, whose head is fixed", model.label(*subject)));
  } else if (controller.measures_state() &&
             model.analysis.type == Analysis::Type::extended_period) {
    fields.error(*held->key,
                 "can be held only in a transient; in an extended period, use controls");
  }
}

/// Whether a pattern, a control or a rule gives the setting a value too.
bool is_operated(const Operation& operation, const Signal& setting) {
  const auto sets = [&](const Action& action) {
    return action.link == setting.subject.index && !action.posture && action.value != 0;
  };
  return std::ranges::any_of(operation.patterned,
                             [&](const Signal& patterned) { return patterned == setting; }) ||
         std::ranges::any_of(operation.controls, sets, &Control::action) ||
         std::ranges::any_of(operation.rules, [&](const Rule& rule) {
           return std::ranges::any_of(rule.then, sets) || std::ranges::any_of(rule.otherwise, sets);
         });
}

void read_driven(Fields& fields, Controller& controller) {
  const Model& model = fields.context().model;
  const std::optional<std::size_t> link = fields.reference(kLink, Element::Kind::link);
  const std::optional<std::size_t> setting =
      fields.require(kDrives) ? fields.keyword(kDrives) : std::nullopt;
  if (!link || !setting) return;
  controller.driven = {{Element::Kind::link, *link},
                       *setting == 0 ? Quantity::speed : Quantity::opening};
  const Device* device = model.links[*link].device.get();
  const std::string label = model.label(controller.driven.subject);
  const auto other = std::ranges::find(model.controllers, controller.driven, &Controller::driven);
  if (device != nullptr &&
      (device->pipe() != nullptr || !device->get(controller.driven.quantity, Point{}))) {
    fields.error(kDrives, fmt::format("is not something that {} has", label));
  } else if (device != nullptr && device->get(Quantity::regulating, Point{})) {
    fields.error(kLink, fmt::format("is {}, which has a setting of its own; drive a valve", label));
  } else if (other != model.controllers.end()) {
    fields.error(kLink,
                 fmt::format("is {}, which controller \"{}\" drives already", label, other->id));
  } else if (is_operated(model.operation, controller.driven)) {
    fields.error(kLink, fmt::format("is {}, which a pattern, a control or a rule sets too", label));
  }
}

Controller read_controller(Context& context, const Value& entry) {
  Fields fields(context, &entry, kKeys, {kKeys.name, &entry});
  Controller controller{.id = std::string(entry.key),
                        .gain = fields.required(kGain),
                        .integral_time = fields.quantity_or(kIntegralTime, HUGE_VAL),
                        .derivative_time = fields.quantity_or(kDerivativeTime, 0),
                        .stroke_time = fields.quantity(kStrokeTime)};
  if (fields.ok() && controller.gain == 0) fields.error(kGain, "must not be 0");
  if (fields.require(kMeasure)) read_set_point(fields.section(kMeasure), controller);
  read_driven(fields, controller);
  if (controller.measured == controller.driven)
    fields.error(kDrives, "is the very thing that it measures");
  if (const auto between = fields.pair(kBetween)) {
    controller.low = between->front();
    controller.high = between->back();
    if (controller.low >= controller.high) {
      fields.error(kBetween, "must give the lower limit first");
    } else if (controller.driven.quantity == Quantity::opening && controller.high > 1) {
      fields.error(kBetween, "must end at 1 or below, for an opening");
    }
  }
  const Analysis::Type type = context.model.analysis.type;
  if (type == Analysis::Type::extended_period)
    fields.require(kIntegralTime, "to hold its set point through an extended period");
  if (type == Analysis::Type::steady && controller.measures_state())
    fields.note(kMeasure, "is given in a steady state, so the controller does nothing");
  return controller;
}

}  // namespace

constexpr Key kControllers{.name = "controllers",
                           .about = "PID controllers, by id",
                           .section = &kKeys,
                           .shape = Key::Shape::by_id};

void read_controllers(Fields& top) {
  Context& context = top.context();
  const IdIndex ids(top.items(kControllers));
  check_ids(context, ids, kKeys.name);
  for (const Value& entry : ids.entries())
    context.model.controllers.push_back(read_controller(context, entry));
}

}  // namespace pipewave::io
