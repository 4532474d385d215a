#include <fmt/format.h>

#include <cmath>

#include "io/case/sections.h"
#include "io/case/studies/parameter.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

using Kind = SweepPlan::Axis::Kind;
constexpr double kMostRuns = 1e8;

constexpr Key kFirst{.name = "from", .about = "The first value", .shape = Key::Shape::text};
constexpr Key kLast{.name = "to", .about = "The last value", .shape = Key::Shape::text};
constexpr Key kCount{
    "count", "How many evenly spaced values", &kNumber, {2, kUnbounded, false, "2 or more"}};
constexpr Key kUniform{.name = "uniform", .about = "[lowest, highest]", .shape = Key::Shape::list};
constexpr Key kNormal{
    .name = "normal", .about = "[mean, standard deviation]", .shape = Key::Shape::list};
constexpr std::array kAxisKeyList{&kUniform, &kNormal, &kLast, &kCount, &kFirst};

}  // namespace

/// A list of values may stand for this map.
extern constexpr KeyTable kSweepAxisKeys{"values", kAxisKeyList};

namespace {

constexpr Key kPaths{.name = "vary",
                     .about = "The values to take, by path",
                     .section = &kSweepAxisKeys,
                     .shape = Key::Shape::by_id};
constexpr Key kSamples{
    "samples", "The number of random runs", &kNumber, {1, kUnbounded, false, "1 or more"}};
constexpr Key kSeed{"seed", "The start of the random numbers", &kNumber, {0, 9e15}};
constexpr std::array kKeyList{&kSamples, &kSeed, &kPaths};
constexpr KeyTable kKeys{"sweep", kKeyList};

double read_whole(Fields& fields, const Key& key) {
  const double value = fields.required(key);
  if (value != std::floor(value)) fields.error(key, "must be a whole number");
  return value;
}

/// Fills the draft, and returns the axis's kind and its length on a grid.
std::pair<Kind, double> read_axis(Context& context, const Value& entry, bool random, Draft& draft) {
  draft.parameter = {std::string(trimmed(entry.key)), entry.key_place()};
  if (entry.is_list() && entry.count > 0) {
    for (const Value& item : entry.children()) draft.written.push_back(&item);
    return {Kind::listed, entry.count};
  }
  Fields fields(context, &entry, kSweepAxisKeys, {"the sweep of", &entry});
  draft.must_be_quantity = true;
  if (!fields.require_any({&kFirst, &kUniform, &kNormal}, "or a list of values"))
    return {Kind::listed, 1};
  const Key* way = fields.choose({&kFirst, &kUniform, &kNormal});
  if ((way == &kFirst) == random) {
    fields.error(*way, random ? "belongs to a grid; with samples, use uniform, normal or a list"
                              : "needs samples, beside vary");
  }
  double count = 1;
  if (way != &kFirst) {
    draft.written = items_of(fields, *way, 2);
  } else if (fields.require(kLast)) {
    draft.written = {fields.value(kFirst), fields.value(kLast)};
    count = read_whole(fields, kCount);
  }
  fields.finish();
  return {way == &kFirst ? Kind::even : (way == &kUniform ? Kind::uniform : Kind::normal), count};
}

/// A deviation is a difference, which a unit's offset must not shift: 2 degC is 2 K.
void check_spread(Context& context, const Draft& draft, SweepPlan::Axis& axis) {
  const Value& second = *draft.written[1];
  if (axis.kind == Kind::normal && axis.parameter.measure == &kTemperature) {
    const Number number = parse_number(second.text);
    axis.values[1] = number.value * parse_unit(number.rest).value_or(Unit{}).factor;
  }
  if (axis.values[1] < (axis.kind == Kind::normal ? 0 : axis.values[0])) {
    context.errors.add(second.place(), printable(axis.parameter.path),
                       axis.kind == Kind::normal ? " cannot have a negative deviation"
                                                 : " must have its lower bound first");
  }
}

}  // namespace

constexpr Key kSweep{.name = "sweep", .about = "Many runs, for pipewave sweep", .section = &kKeys};

std::optional<SweepPlan> read_sweep(const Document& document) {
  const Value* section = document.root().find(kSweep.name);
  if (section == nullptr || section->is_null() || (section->is_map() && section->count == 0))
    return std::nullopt;
  Context context{document};
  Fields fields(context, section, kKeys, {kSweep.name});
  SweepPlan plan{.place = section->key_place()};
  const bool random = fields.has(kSamples);
  double runs = random ? read_whole(fields, kSamples) : 1;
  if (random)
    plan.seed = fields.has(kSeed) ? static_cast<std::uint64_t>(read_whole(fields, kSeed)) : 0;
  if (!random) fields.reject(kSeed, "without samples");
  const IdIndex paths(fields.items(kPaths));
  check_ids(context, paths, "path");
  if (fields.require(kPaths) && fields.ok() && paths.entries().empty())
    fields.error(kPaths, "is empty");
  std::vector<Draft> drafts(paths.entries().size());
  for (std::size_t i = 0; i < drafts.size(); ++i) {
    const auto [kind, count] = read_axis(context, paths.entries()[i], random, drafts[i]);
    if (!random) runs *= count;
    plan.axes.push_back(
        {.kind = kind, .count = static_cast<std::size_t>(std::min(count, kMostRuns))});
  }
  if (runs > kMostRuns)
    fields.error(plan.place,
                 fmt::format(" has {:.3g} runs, and the limit is {:.3g}", runs, kMostRuns));
  context.errors.throw_if_any();
  plan.runs = static_cast<std::size_t>(runs);
  resolve(completed(document), drafts);
  for (std::size_t i = 0; i < drafts.size(); ++i) {
    plan.axes[i].parameter = drafts[i].parameter;
    plan.axes[i].values = drafts[i].values;
    if (plan.axes[i].kind >= Kind::uniform) check_spread(context, drafts[i], plan.axes[i]);
  }
  context.errors.throw_if_any();
  return plan;
}

}  // namespace pipewave::io
