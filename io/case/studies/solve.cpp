#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/case/sections.h"
#include "io/case/studies/parameter.h"
#include "io/input/yaml_printer.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kRelationCount = 3;
// Each result, by Goal::Relation.
constexpr auto kGoalNames =
    std::to_array<std::string_view>({"flow",         "flow_above",         "flow_below",
                                     "head",         "head_above",         "head_below",
                                     "pressure",     "pressure_above",     "pressure_below",
                                     "head_max",     "head_max_above",     "head_max_below",
                                     "head_min",     "head_min_above",     "head_min_below",
                                     "pressure_max", "pressure_max_above", "pressure_max_below",
                                     "pressure_min", "pressure_min_above", "pressure_min_below"});
constexpr auto kGoals = [] {
  std::array<Key, kGoalNames.size()> keys;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const std::string_view name = kGoalNames[i];
    keys[i] = {
        name, "The result to meet",
        name.starts_with("flow") ? &kFlow : (name.starts_with("head") ? &kHeadLevel : &kPressure)};
  }
  return keys;
}();
constexpr Key kGoalNode{
    .name = "node", .about = "The node whose result counts", .shape = Key::Shape::text};
constexpr Key kGoalLink{
    .name = "link", .about = "The link whose result counts", .shape = Key::Shape::text};
constexpr std::array<std::string_view, 1> kMet{"met"};
constexpr Key kGoalLimits{.name = "limits",
                          .about = "The case's limits and ratings must just hold",
                          .keywords = words<kMet>};
constexpr auto kGoalKeyList = [] {
  std::array<const Key*, kGoals.size() + 3> keys{&kGoalLink, &kGoalNode, &kGoalLimits};
  for (std::size_t i = 0; i < kGoals.size(); ++i) keys[i + 3] = &kGoals[i];
  return keys;
}();
constexpr KeyTable kGoalKeys{"until", kGoalKeyList};

constexpr Key kVary{
    .name = "vary", .about = "The path of the value to find", .shape = Key::Shape::text};
constexpr Key kBetween{
    .name = "between", .about = "The two ends of the search", .shape = Key::Shape::list};
constexpr Key kStock{
    .name = "choose_from", .about = "Values to try in turn", .shape = Key::Shape::list};
constexpr Key kUntil{.name = "until", .about = "The result to meet", .section = &kGoalKeys};
constexpr std::array kKeyList{&kBetween, &kStock, &kUntil, &kVary};
constexpr KeyTable kKeys{"solve", kKeyList};

Draft read_draft(Fields& fields) {
  Draft draft;
  fields.require(kVary);
  fields.require(kUntil);
  draft.parameter = {std::string(trimmed(fields.text(kVary).value_or(""))), fields.place(kVary)};
  if (fields.require_any({&kBetween, &kStock})) {
    draft.must_be_quantity = fields.choose({&kBetween, &kStock}) == &kBetween;
    draft.written =
        draft.must_be_quantity ? items_of(fields, kBetween, 2) : items_of(fields, kStock);
  }
  fields.context().errors.throw_if_any();
  return draft;
}

void read_goal_subject(Fields& fields, const Key& quantity, Goal& goal) {
  if (!fields.require_any({&kGoalNode, &kGoalLink})) return;
  const Key& key = *fields.choose({&kGoalNode, &kGoalLink});
  goal.kind = &key == &kGoalNode ? Element::Kind::node : Element::Kind::link;
  const std::optional<std::size_t> index = fields.reference(key, goal.kind);
  if (!index) return;
  const Model& model = fields.context().model;
  goal.id = model.id_of({goal.kind, *index});
  const bool flow = goal.quantity == Quantity::flow;
  const bool fits =
      goal.kind == Element::Kind::node
          ? !flow
          : flow || (goal.over != Goal::Over::end && model.links[*index].device->pipe() != nullptr);
  if (!fits) {
    fields.error(quantity, fmt::format("does not apply to {}; links have a flow, nodes a head and "
                                       "a pressure, and pipes the extremes of those",
                                       model.label({goal.kind, *index})));
  }
}

Goal read_limits_goal(Fields& fields, bool between) {
  fields.keyword(kGoalLimits);
  fields.finish();
  if (!fields.context().model.has_limits())
    fields.error(kGoalLimits, "cannot be met, because the case has no limits and no rating");
  return {.over = Goal::Over::lowest,
          .relation = between ? Goal::Relation::equal : Goal::Relation::above,
          .measure = &kFraction,
          .on_limits = true};
}

Goal read_goal(Fields fields, bool between) {
  if (fields.has(kGoalLimits)) return read_limits_goal(fields, between);
  Goal goal;
  const auto given = [&](const Key& key) { return fields.has(key); };
  const auto key = std::ranges::find_if(kGoals, given);
  if (std::ranges::count_if(kGoals, given) != 1) {
    if (fields.ok())
      fields.error(fields.place(kGoalNode),
                   " needs exactly one result, such as flow, pressure, head_max or limits");
    return goal;
  }
  const auto index = static_cast<std::size_t>(key - kGoals.begin());
  const std::string_view name = goal.name = kGoalNames.at(index - index % kRelationCount);
  if (name != "flow")
    goal.quantity = name.starts_with("head") ? Quantity::head : Quantity::pressure;
  if (name.ends_with("_max")) goal.over = Goal::Over::highest;
  if (name.ends_with("_min")) goal.over = Goal::Over::lowest;
  goal.relation = static_cast<Goal::Relation>(index % kRelationCount);
  goal.measure = &fields.measure_of(*key);
  goal.value = fields.required(*key) *
               (goal.measure == &kGasFlow ? fields.context().model.medium.fluid.density : 1);
  if (between != (goal.relation == Goal::Relation::equal)) {
    fields.error(
        *key,
        between ? fmt::format("goes with choose_from; between needs {}", name)
                : fmt::format("goes with between; choose_from needs {0}_above or {0}_below", name));
  }
  read_goal_subject(fields, *key, goal);
  return goal;
}

const Value* section_of(const Document& document) {
  const Value* section = document.root().find(kSolve.name);
  return section == nullptr || section->is_null() || (section->is_map() && section->count == 0)
             ? nullptr
             : section;
}

}  // namespace

constexpr Key kSolve{.name = "solve", .about = "A value to find before the run", .section = &kKeys};

std::string Goal::label() const {
  return on_limits ? "least margin" : fmt::format("{} of {}", name, in_quotes(id));
}

std::string Goal::units() const { return on_limits ? "1" : std::string(measure->si); }

std::string Goal::brief(double reached) const {
  if (on_limits) return fmt::format("{:g} %", std::round(1e4 * reached) / 100 + 0.0);
  if (measure == &kPressure && value != 0 && std::abs(value) < 1e3)
    return fmt::format("{:.5g} Pa", reached);
  return measure == &kPressure ? fmt::format("{:.6g} bar", std::round(reached * 100) / 1e7 + 0.0)
                               : fmt::format("{:.6g} {}", reached, measure->si);
}

std::optional<SolvePlan> read_solve(const Document& document) {
  const Value* section = section_of(document);
  if (section == nullptr) return std::nullopt;
  Context context{document};
  Fields fields(context, section, kKeys, {kSolve.name});
  Draft draft = read_draft(fields);
  context.model = resolve(document, {&draft, 1});
  context.node_ids = IdIndex(document.root().find(kNodes.name)->children());
  context.link_ids = IdIndex(document.root().find(kLinks.name)->children());
  if (draft.must_be_quantity && draft.values[0] == draft.values[1])
    fields.error(kBetween, "needs two different ends");
  const Goal goal = read_goal(fields.section(kUntil), draft.must_be_quantity);
  context.errors.throw_if_any();
  return SolvePlan{std::move(draft.parameter), std::move(draft.values), goal};
}

Document completed(const Document& document) {
  const Value* section = section_of(document);
  if (section == nullptr) return document;
  Context context{document};
  Fields fields(context, section, kKeys, {kSolve.name});
  const Draft draft = read_draft(fields);
  try {
    return document.with(draft.parameter.path, print_yaml_line(*draft.written.front()));
  } catch (const InputError& error) {
    throw InputError(illustrated(draft.parameter.place, "this path names nothing in the case") +
                     "\n" + error.what());
  }
}

}  // namespace pipewave::io
