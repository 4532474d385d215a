#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "io/case/condition.h"
#include "io/case/event_words.h"
#include "io/case/fields/table.h"
#include "io/case/registry.h"
#include "io/case/sections.h"
#include "io/case/selection.h"
#include "io/text/text.h"
#include "io/units/opening.h"

namespace pipewave::io {
namespace {

constexpr std::array<std::string_view, 1> kStart{"start"};
constexpr Key kAt{.name = "at",
                  .about = "When the change begins",
                  .measure = &kTime,
                  .range = kNotNegative,
                  .keywords = words<kStart>};
constexpr Key kOnce{.name = "once",
                    .about = "Whether a condition fires only the first time",
                    .keywords = words<kFlags>};
constexpr Key kWhen{.name = "when",
                    .about = "The condition on which the change begins",
                    .section = &kConditionKeys};
constexpr Key kDelay{"delay", "How long the change waits", &kTime, kNotNegative};
constexpr std::array<std::string_view, 2> kActions{"trip", "start"};
constexpr Key kAction{
    .name = "action",
    .about = "A pump loses its power or a turbine its load, or a pump starts on its motor",
    .keywords = words<kActions>};
constexpr Key kNode{.name = "node", .about = "The node to change", .shape = Key::Shape::text};
constexpr Key kLink{.name = "link", .about = "The link to change", .shape = Key::Shape::text};
constexpr Key kOver{"over", "How long the change takes", &kTime, kNotNegative};
constexpr Key kExponent{"exponent", "The shape of the change; 1 is linear", &kNumber, kPositive};
constexpr Key kRepeat{
    .name = "repeat", .about = "Whether its table repeats without end", .keywords = words<kFlags>};
constexpr Key kElapsed{"time", "Time since the event", &kTime, kNotNegative};

constexpr Key kOpeningValue{"opening", "The new opening of a valve, or of the end of a pipe",
                            &kOpeningShare, kZeroToOne};
constexpr Key kDemandValue{"demand", "A junction's new demand", &kFlow, {}, kUsualFlow};
constexpr Key kLeakValue{"leak", "A junction's new leak area", &kArea, kNotNegative, kUsualLeak};
constexpr Key kHeadValue{"head", "A reservoir's new head", &kHeadLevel, {}, kUsualLevel};
constexpr Key kPressureValue{"pressure", "A reservoir's new gauge pressure", &kPressure};
constexpr Key kSpeedValue{
    "speed", "A pump's new relative speed", &kFraction, kNotNegative, {.high = 3}};
constexpr Key kInflowValue{"inflow", "A tank's new inflow", &kFlow, {}, kUsualFlow};
constexpr Key kLoadValue{"load", "The power that a turbine must give, off the grid", &kPower,
                         kNotNegative};

/// The key that takes this value, or a table of it by time.
constexpr Key scheduled(const Key& value) {
  Key key = value;
  key.columns = {&kElapsed, &value};
  return key;
}

constexpr Key kOpening = scheduled(kOpeningValue);
constexpr Key kNewDemand = scheduled(kDemandValue);
constexpr Key kNewLeak = scheduled(kLeakValue);
constexpr Key kHead = scheduled(kHeadValue);
constexpr Key kNewPressure = scheduled(kPressureValue);
constexpr Key kSpeed = scheduled(kSpeedValue);
constexpr Key kInflow = scheduled(kInflowValue);
constexpr Key kLoad = scheduled(kLoadValue);

constexpr Key kSettingValue{
    .name = "setting", .about = "A control valve's new setting", .shape = Key::Shape::text};
constexpr Key kSetting = scheduled(kSettingValue);

constexpr std::array kKeyList{&kNode,        &kLink,   &kOpening,  &kStatus,        &kNewDemand,
                              &kNewLeak,     &kHead,   &kSpeed,    &kInflow,        &kSetting,
                              &kAction,      &kOver,   &kExponent, &kWhen,          &kDelay,
                              &kOnce,        &kRepeat, &kLoad,     &kSelectedNodes, &kSelectedLinks,
                              &kNewPressure, &kAt};

/// Whether an event can change this setting. An element that could not be read allows any.
bool has_setting(const Context& context, Element element, Quantity setting) {
  if (element.kind == Element::Kind::link) {
    const Device* device = context.model.links[element.index].device.get();
    if (setting == Quantity::opening && context.model.links[element.index].type == "pipe")
      return !context.model.medium.fluid.gas;
    return device == nullptr || setting == Quantity::status || device->get(setting, Point{});
  }
  const Node& node = context.model.nodes[element.index];
  if (!context.node_facts[element.index].sound) return true;
  if (node.device && node.device->get(setting, Point{})) return true;
  if (node.head) return setting == Quantity::head && !node.free_jet;
  return setting == Quantity::demand ||
         (setting == Quantity::leak && !context.model.medium.fluid.gas);
}

bool is_cycle(const Curve& table) {
  const std::vector<Curve::Knot>& rows = table.knots();
  return rows.size() > 1 && rows.front().x == 0 &&
         std::abs(rows.front().y - rows.back().y) <= 1e-12 * std::abs(rows.front().y);
}

/// `meaning` is the key itself, or for a setting that of the valve.
Change read_change(Fields& fields, const Key& key, const Key& meaning) {
  Change change;
  if (&key == &kStatus || &key == &kAction) {
    change.target = static_cast<double>(fields.keyword(key).value_or(0));
    const std::string why = fmt::format("on {}, which changes at once", key.name);
    fields.reject(kOver, why);
    fields.reject(kExponent, why);
  } else if (is_table(*fields.peek(key))) {
    change.table =
        fields.table_as(key, &key == &kSetting ? scheduled(meaning) : key).value_or(Curve());
    if (!change.table.empty()) change.target = change.table.knots().back().y;
    fields.reject(kOver, "with a table, which has its own times");
    fields.reject(kExponent, "with a table");
    change.repeats = fields.flag(kRepeat, false);
    if (change.repeats && fields.ok() && !is_cycle(change.table))
      fields.error(
          kRepeat,
          "needs a table that begins at time 0, and ends on the value that it begins with");
  } else {
    change.target = fields.quantity_as(key, meaning).value_or(0);
    change.over = fields.quantity(kOver).value_or(0);
    change.exponent = fields.quantity(kExponent).value_or(1);
    if (!fields.has(kOver)) fields.reject(kExponent, "without over");
  }
  return change;
}

void read_moment(Fields& fields, Event& event, bool at_start) {
  if (at_start) {
    fields.choose({&kAt, &kWhen});
    fields.value(kAt);
    for (const Key* key : {&kDelay, &kOver, &kOnce})
      fields.reject(*key, "at the start, where a change is made at once");
    return;
  }
  event.delay = fields.quantity(kDelay).value_or(0);
  if (!fields.require_any({&kAt, &kWhen})) return;
  if (fields.choose({&kAt, &kWhen}) == &kAt) {
    event.at = fields.required(kAt);
    fields.reject(kOnce, "without when");
  } else {
    event.when = read_condition(fields.section(kWhen), true);
    event.once = fields.flag(kOnce, false);
  }
}

/// Such as `when tank "well" has level above 2 m`.
std::string read_worded_moment(Fields& fields, Event& event, bool at_start) {
  Context& context = fields.context();
  std::vector<Input> parts = std::exchange(context.model.inputs, {});
  context.lists_inputs = fields.has(kWhen);
  read_moment(fields, event, at_start);
  context.lists_inputs = false;
  std::swap(parts, context.model.inputs);
  if (at_start) return "before the start";
  if (!event.when || !context.errors.empty())
    return fmt::format("at {:g} s", event.at + event.delay);
  std::string text =
      fmt::format("{}when {} has", event.delay > 0 ? fmt::format("{:g} s after ", event.delay) : "",
                  context.model.label(event.when->subject));
  for (Input& part : parts) {
    std::ranges::replace(part.key, '_', ' ');
    if (part.key.ends_with(" above") || part.key.ends_with(" below"))
      text += fmt::format(" {} {}", part.key, part.text);
  }
  if (event.when->holding > 0) text += fmt::format(" for {:g} s", event.when->holding);
  return event.once ? text + ", once" : text;
}

void turn_into_heads(Fields& fields, const Node& node, Change& change) {
  const Medium& medium = fields.context().model.medium;
  if (node.level_with_links)
    fields.error(kNewPressure, "needs the reservoir to have an elevation, at which it is measured");
  std::vector<Curve::Knot> rows = change.table.knots();
  double least = change.target;
  for (Curve::Knot& row : rows) {
    least = std::min(least, row.y);
    row.y = medium.head(row.y, node.elevation);
  }
  if (least <= -medium.atmospheric_pressure) fields.error(kNewPressure, "goes below a vacuum");
  change.target = medium.head(change.target, node.elevation);
  if (!rows.empty() && fields.ok()) change.table = Curve(std::move(rows));
}

/// One that is unknown, if there has been a mistake.
std::vector<std::optional<Element>> read_subjects(Fields& fields) {
  const bool selects = fields.has(kSelectedNodes) || fields.has(kSelectedLinks);
  if (!selects) return {read_subject(fields, kNode, kLink, "to say what changes")};
  const Key* key = fields.choose({&kSelectedLinks, &kSelectedNodes, &kLink, &kNode});
  if (key != &kSelectedLinks && key != &kSelectedNodes)
    return {read_subject(fields, kNode, kLink, "")};
  const std::vector<Element> selected = read_selected(fields, *key);
  if (selected.empty()) return {std::nullopt};
  return {selected.begin(), selected.end()};
}

Event read_event(Fields& fields, const std::optional<Element>& subject, bool at_start) {
  const Context& context = fields.context();
  Event event;
  event.among_many = fields.has(kSelectedNodes) || fields.has(kSelectedLinks);
  const std::string moment = read_worded_moment(fields, event, at_start);
  static constexpr auto kChanges = std::to_array<Named>({{&kOpening, Quantity::opening},
                                                         {&kStatus, Quantity::status},
                                                         {&kNewDemand, Quantity::demand},
                                                         {&kNewLeak, Quantity::leak},
                                                         {&kHead, Quantity::head},
                                                         {&kNewPressure, Quantity::head},
                                                         {&kSpeed, Quantity::speed},
                                                         {&kInflow, Quantity::inflow},
                                                         {&kSetting, Quantity::setting},
                                                         {&kLoad, Quantity::load},
                                                         {&kAction, Quantity::trip}});
  const Named* chosen = choose_quantity(fields, kChanges, "to say what it does");
  if (chosen == nullptr) return event;
  const Key* key = chosen->key;
  event.quantity = chosen->quantity;
  const Key* meaning = key;
  if (key == &kSetting) {
    const bool link = subject && subject->kind == Element::Kind::link;
    meaning = link ? setting_key(context.model.links[subject->index].type) : nullptr;
  }
  if (meaning != nullptr) event.change = read_change(fields, *key, *meaning);
  if (context.wants_inputs && meaning != nullptr && subject && fields.ok()) {
    event.words = event_words(fields, *key, key == &kSetting ? scheduled(*meaning) : *key,
                              event.change, *subject);
    fields.context().model.inputs.push_back(
        {context.model.label(*subject), "event", moment + ", " + event.words, "given"});
  }
  if (key == &kNewPressure && subject && subject->kind == Element::Kind::node)
    turn_into_heads(fields, context.model.nodes[subject->index], event.change);
  if (key == &kAction && context.model.analysis.type == Analysis::Type::extended_period) {
    fields.error(kAction,
                 "needs a transient; in an extended period, change the pump's status or speed");
  }
  if (key == &kLoad && context.model.analysis.type == Analysis::Type::extended_period)
    fields.error(kLoad, "needs a transient; in an extended period, change the opening");
  if (at_start && (key == &kAction || key == &kLoad || !event.change.table.empty()))
    fields.error(*key, "takes time, so it cannot be at: start; use at: 0 s");
  if (key == &kAction && event.change.target == 1) event.quantity = Quantity::start;
  event.subject = subject.value_or(Element{});
  if (subject && !has_setting(context, *subject, event.quantity)) {
    const std::string label = context.model.label(*subject);
    fields.error(
        fields.peek(*key)->key_place(), *key,
        key == &kAction && has_setting(context, *subject, Quantity::trip)
            ? fmt::format(
                  "start needs a motor_torque for {}; or impose the run-up with speed and over",
                  label)
            : fmt::format("is not something that {} has", label));
  }
  const Analysis& analysis = context.model.analysis;
  if (analysis.type != Analysis::Type::steady && event.at >= analysis.duration) {
    fields.warn(kAt,
                fmt::format("is {:g} s, but the run ends at {:g} s, so the event has no effect",
                            event.at, analysis.duration));
  }
  fields.finish();
  return event;
}

/// A new speed or setting does not undo `status: closed`.
void warn_of_closed_links(Context& context, const std::vector<Place>& places) {
  const Model& model = context.model;
  std::vector<bool> opened(model.links.size());
  // Patterns, controls and rules may open a link as well.
  for (const Patterned& entry : model.operation.patterned) {
    if (entry.quantity == Quantity::speed) opened[entry.subject.index] = true;
  }
  for (const Control& control : model.operation.controls) opened[control.action.link] = true;
  for (const Rule& rule : model.operation.rules) {
    for (const Action& action : rule.then) opened[action.link] = true;
    for (const Action& action : rule.otherwise) opened[action.link] = true;
  }
  for (const Event& preset : model.presets) {
    if (preset.subject.kind == Element::Kind::link) opened[preset.subject.index] = true;
  }
  for (const Event& event : model.events) {
    if (event.quantity == Quantity::start || event.quantity == Quantity::opening ||
        (event.quantity == Quantity::status && event.change.target == 1))
      opened[event.subject.index] = true;
  }
  for (std::size_t i = 0; i < model.events.size(); ++i) {
    const Event& event = model.events[i];
    if (event.subject.kind != Element::Kind::link || event.quantity == Quantity::status ||
        event.among_many)
      continue;
    if (!model.links[event.subject.index].closed || opened[event.subject.index]) continue;
    context.warnings.add(places[i], model.label(event.subject),
                         " has status: closed throughout, so this event moves no water; start a "
                         "pump with speed: 0, or add an event with status: open");
  }
}

}  // namespace

extern constexpr KeyTable kEventKeys{"event", kKeyList};
constexpr Key kEvents{.name = "events",
                      .about = "What changes during the run",
                      .section = &kEventKeys,
                      .shape = Key::Shape::list};

bool is_at_start(const Value& event) {
  const Value* at = event.is_map() ? event.find(kAt.name) : nullptr;
  return at != nullptr && at->is_text() && same_word(trimmed(at->text), kStart[0]);
}

void read_events(Fields& top) {
  Context& context = top.context();
  const std::span<const Value> items = top.items(kEvents);
  std::vector<Place> places;  // of the model's events
  for (std::size_t i = 0; i < items.size(); ++i) {
    Fields fields(context, &items[i], kEventKeys, {.kind = kEvents.name, .index = i});
    const bool at_start = is_at_start(items[i]);
    for (const std::optional<Element>& subject : read_subjects(fields)) {
      Event event = read_event(fields, subject, at_start);
      if (at_start) {
        context.model.presets.push_back(std::move(event));
      } else if (context.model.analysis.type != Analysis::Type::steady) {
        context.model.events.push_back(std::move(event));
        places.push_back(items[i].place());
      }
      if (!fields.ok()) break;
    }
  }
  if (context.errors.empty()) warn_of_closed_links(context, places);
}

}  // namespace pipewave::io
