// Controls and rules.
#include <fmt/format.h>

#include <cmath>

#include "io/case/condition.h"
#include "io/case/registry.h"
#include "io/case/sections.h"

namespace pipewave::io {
namespace {

// Each in the order of its enumeration.
constexpr std::array<std::string_view, 3> kPostures{"closed", "open", "active"};
constexpr std::array<std::string_view, 6> kRelations{"equal", "not",     "below",
                                                     "above", "at_most", "at_least"};

constexpr Key kNode{.name = "node", .about = "The id of a node", .shape = Key::Shape::text};
constexpr Key kLink{.name = "link", .about = "The id of a link", .shape = Key::Shape::text};
constexpr Key kPosture{
    .name = "status", .about = "Closed, fully open, or regulating", .keywords = words<kPostures>};
constexpr Key kSpeed{
    "speed", "A pump's relative speed; 0 is closed", &kFraction, kNotNegative, {.high = 3}};
constexpr Key kSetting{.name = "setting",
                       .about = "A valve's setting, of the valve's own kind",
                       .shape = Key::Shape::text};
constexpr std::array kActionKeyList{&kPosture, &kSpeed, &kSetting, &kLink};
constexpr KeyTable kActionKeys{"action", kActionKeyList};

constexpr Key kAt{"at", "The time since the start of the extended period", &kTime, kNotNegative};
constexpr Key kClock{"clock", "The time of day", &kTime, kNotNegative};
constexpr Key kWhen{
    .name = "when", .about = "It acts while this holds", .section = &kConditionKeys};
constexpr auto kControlKeyList = extended(kActionKeyList, &kClock, &kWhen, &kAt);
constexpr KeyTable kControlKeys{"control", kControlKeyList};

constexpr Key kHead{"head", "A node's head", &kLength};
constexpr Key kNodePressure{"pressure", "A node's pressure", &kPressure};
constexpr Key kLevel{"level", "A node's head above its elevation", &kLength};
constexpr Key kDrawn{"demand", "What a node takes, or all of them", &kFlow};
constexpr Key kFillTime{"fill_time", "The time that a rising tank needs to fill", &kTime};
constexpr Key kDrainTime{"drain_time", "The time that a falling tank needs to empty", &kTime};
constexpr Key kLinkFlow{"flow", "The size of a link's flow", &kFlow};
constexpr Key kLinkSpeed{"speed", "A pump's relative speed; 0 is closed", &kFraction};
constexpr Key kElapsed{"time", "The time since the start of the extended period", &kTime,
                       kNotNegative};
constexpr Key kRelation{.name = "is",
                        .about = "How the quantity compares with its value here",
                        .keywords = words<kRelations>};
constexpr Key kWithin{
    .name = "within", .about = "The difference that counts as equal", .shape = Key::Shape::text};
constexpr std::array kPremiseKeyList{
    &kHead,      &kNodePressure, &kLevel,   &kDrawn, &kFillTime, &kDrainTime, &kLinkFlow, &kPosture,
    &kLinkSpeed, &kSetting,      &kElapsed, &kClock, &kRelation, &kWithin,    &kLink,     &kNode};
constexpr KeyTable kPremiseKeys{"premise", kPremiseKeyList};
constexpr Key kAny{.name = "any",
                   .about = "Premises of which one must hold",
                   .section = &kPremiseKeys,
                   .shape = Key::Shape::list};
constexpr auto kClauseKeyList = extended(kPremiseKeyList, &kAny);
constexpr KeyTable kClauseKeys{"clause", kClauseKeyList};

constexpr Key kPriority{"priority", "The higher one wins a link", &kNumber};
constexpr Key kIf{.name = "if",
                  .about = "Clauses that must all hold",
                  .section = &kClauseKeys,
                  .shape = Key::Shape::list};
constexpr Key kThen{.name = "then",
                    .about = "What to do if they do",
                    .section = &kActionKeys,
                    .shape = Key::Shape::list};
constexpr Key kElse{.name = "else",
                    .about = "What to do otherwise",
                    .section = &kActionKeys,
                    .shape = Key::Shape::list};
constexpr std::array kRuleKeyList{&kPriority, &kThen, &kElse, &kIf};
constexpr KeyTable kRuleKeys{"rule", kRuleKeyList};

/// The key that says what kind of quantity `key` is on this link. Null, after a message, if it has
/// none.
const Key* meaning_on(Fields& fields, const Key& key, std::size_t index, Quantity setting) {
  const Model& model = fields.context().model;
  const Link& link = model.links[index];
  if (!link.device) return nullptr;
  if (link.device->get(setting, Point{}))
    return setting == Quantity::setting ? setting_key(link.type) : &key;
  fields.error(key,
               fmt::format("{} something that {} has",
                           &key == &kPosture ? "active needs a setting, which is not" : "is not",
                           model.label({Element::Kind::link, index})));
  return nullptr;
}

Action read_action(Fields& fields) {
  const std::optional<std::size_t> link = fields.reference(kLink, Element::Kind::link);
  Action action{link.value_or(0)};
  if (!fields.require_any({&kPosture, &kSpeed, &kSetting}, "to say what it does") || !link)
    return action;
  const Key* key = fields.choose({&kPosture, &kSpeed, &kSetting});
  if (key == &kPosture) {
    action.posture = fields.keyword(kPosture, Posture::open);
    if (action.posture == Posture::active)
      meaning_on(fields, kPosture, *link, Quantity::regulating);
    return action;
  }
  action.quantity = key == &kSpeed ? Quantity::speed : Quantity::setting;
  if (const Key* meaning = meaning_on(fields, *key, *link, action.quantity)) {
    action.value = fields.quantity_as(*key, *meaning).value_or(0);
  }
  return action;
}

Control read_control(Fields& fields) {
  Control control{.action = read_action(fields)};
  if (!fields.require_any({&kAt, &kClock, &kWhen})) return control;
  const Key* trigger = fields.choose({&kAt, &kClock, &kWhen});
  if (trigger == &kWhen) {
    control.trigger = Control::Trigger::when;
    control.when = read_condition(fields.section(kWhen));
  } else {
    control.time = whole_seconds(fields, *trigger).value_or(0);
  }
  if (trigger == &kClock) {
    control.trigger = Control::Trigger::clock;
    control.time = std::fmod(control.time, kDay);
  }
  return control;
}

/// Reads what a condition of this quantity is about. False after a mistake.
bool read_watched(Fields& fields, const Key& key, RuleCondition& condition) {
  if (&key == &kElapsed || &key == &kClock ||
      (condition.quantity == Quantity::demand && !fields.has(kNode)))
    return true;
  const bool link =
      &key == &kLinkFlow || &key == &kPosture || &key == &kLinkSpeed || &key == &kSetting;
  const Element::Kind kind = link ? Element::Kind::link : Element::Kind::node;
  const std::optional<std::size_t> index = fields.reference(link ? kLink : kNode, kind);
  if (!index) return false;
  condition.subject = {kind, *index};
  condition.of_system = false;
  const Model& model = fields.context().model;
  if ((&key == &kFillTime || &key == &kDrainTime) && model.nodes[*index].type != "tank") {
    fields.error(key, fmt::format("needs a tank, not {}", model.label(condition.subject)));
  }
  return fields.ok();
}

RuleCondition read_rule_condition(Fields& fields) {
  static constexpr auto kWatched = std::to_array<Named>({{&kHead, Quantity::head},
                                                         {&kNodePressure, Quantity::pressure},
                                                         {&kLevel, Quantity::level},
                                                         {&kDrawn, Quantity::demand},
                                                         {&kFillTime, Quantity::fill_time},
                                                         {&kDrainTime, Quantity::drain_time},
                                                         {&kLinkFlow, Quantity::flow},
                                                         {&kPosture, Quantity::status},
                                                         {&kLinkSpeed, Quantity::speed},
                                                         {&kSetting, Quantity::setting},
                                                         {&kElapsed, Quantity::time},
                                                         {&kClock, Quantity::clock}});
  RuleCondition condition;
  const Named* chosen = choose_quantity(fields, kWatched);
  if (chosen == nullptr) return condition;
  const Key* key = chosen->key;
  condition.quantity = chosen->quantity;
  condition.relation = fields.keyword(kRelation, condition.relation);
  if (!read_watched(fields, *key, condition)) return condition;
  if (key == &kPosture) {
    condition.value = static_cast<double>(fields.keyword(kPosture, Posture::open));
    if (condition.relation > RuleCondition::Relation::unequal)
      fields.error(kRelation, "must be equal or not, for a status");
  } else if (key == &kElapsed || key == &kClock) {
    condition.value = whole_seconds(fields, *key).value_or(0);
  } else {
    const bool of_device = key == &kLinkSpeed || key == &kSetting;
    const Key* meaning = of_device
                             ? meaning_on(fields, *key, condition.subject.index,
                                          key == &kSetting ? Quantity::setting : Quantity::speed)
                             : key;
    if (meaning == nullptr) return condition;
    condition.value = fields.quantity_as(*key, {key->name, "", meaning->measure}).value_or(0);
    if (condition.relation <= RuleCondition::Relation::unequal) {
      condition.within =
          fields.quantity_as(kWithin, {kWithin.name, "", meaning->measure, kNotNegative})
              .value_or(0);
    }
  }
  fields.finish();
  return condition;
}

Rule read_rule(Context& context, const Value& entry) {
  const Subject owner{kRuleKeys.name, &entry};
  Fields fields(context, &entry, kRuleKeys, owner);
  Rule rule{fields.quantity(kPriority).value_or(0)};
  fields.require(kIf);
  fields.require(kThen);
  for (const Value& item : fields.items(kIf)) {
    Fields clause(context, &item, kClauseKeys, owner);
    std::vector<RuleCondition>& conditions = rule.clauses.emplace_back();
    if (!clause.has(kAny)) conditions.push_back(read_rule_condition(clause));
    for (const Value& alternative : clause.items(kAny)) {
      Fields condition(context, &alternative, kPremiseKeys, owner);
      conditions.push_back(read_rule_condition(condition));
    }
    if (clause.has(kAny)) clause.finish();
  }
  for (const Key* key : {&kThen, &kElse}) {
    for (const Value& item : fields.items(*key)) {
      Fields action(context, &item, kActionKeys, owner);
      (key == &kThen ? rule.then : rule.otherwise).push_back(read_action(action));
    }
  }
  return rule;
}

}  // namespace

constexpr Key kControls{.name = "controls",
                        .about = "Changes to links at a time, or at a level or pressure",
                        .section = &kControlKeys,
                        .shape = Key::Shape::list};
constexpr Key kRules{.name = "rules",
                     .about = "Changes to links on several conditions, by id",
                     .section = &kRuleKeys,
                     .shape = Key::Shape::by_id};

namespace {

void warn_of_throttle_status(Context& context, std::span<const Value> entries) {
  const Model& model = context.model;
  std::vector<bool> set_by_rule(model.links.size());
  for (const Rule& rule : model.operation.rules) {
    for (const auto* actions : {&rule.then, &rule.otherwise}) {
      for (const Action& action : *actions) {
        if (!action.posture && model.links[action.link].type == "throttle_control_valve")
          set_by_rule[action.link] = true;
      }
    }
  }
  for (std::size_t i = 0; i < entries.size(); ++i) {
    for (const auto& clause : model.operation.rules[i].clauses) {
      for (const RuleCondition& test : clause) {
        if (test.quantity != Quantity::status || !set_by_rule[test.subject.index] ||
            test.value == static_cast<double>(Posture::closed))
          continue;
        context.warnings.add(
            entries[i].key_place(), model.label(test.subject),
            " is active once a rule gives it a setting, but EPANET calls one that was closed open; "
            "test for closed, or for its setting, to make the two agree");
      }
    }
  }
}

}  // namespace

void read_controls(Fields& top) {
  Context& context = top.context();
  Operation& operation = context.model.operation;
  for (const Value& item : top.items(kControls)) {
    Fields fields(context, &item, kControlKeys,
                  {.kind = kControls.name, .index = operation.controls.size()});
    operation.controls.push_back(read_control(fields));
  }
  const IdIndex rules(top.items(kRules));
  check_ids(context, rules, "rule");
  for (const Value& entry : rules.entries()) operation.rules.push_back(read_rule(context, entry));
  if (operation.epanet_rules && context.errors.empty())
    warn_of_throttle_status(context, rules.entries());
}

}  // namespace pipewave::io
