// What a node gives up: demands with their patterns, leaks and emitters.
#include <fmt/format.h>

#include <cmath>
#include <memory>

#include "io/case/registry.h"
#include "io/text/text.h"
#include "models/device/openings/outflow.h"

namespace pipewave::io {
namespace {

constexpr std::array kCategoryKeyList{&kPattern, &kDemand};
constexpr KeyTable kCategoryKeys{"demands", kCategoryKeyList};

constexpr Key kEmitterFlow{"flow", "The flow at the given pressure", &kFlow, kPositive, kUsualFlow};
constexpr Key kEmitterPressure{"pressure", "The pressure of that flow", &kPressure, kPositive,
                               kUsualPressure};
constexpr Key kExponent{"exponent", "The power of the pressure", &kNumber, {0.05, 5}};
constexpr Key kBackflow{.name = "backflow",
                        .about = "Whether a negative pressure draws water in",
                        .keywords = words<kFlags>};
constexpr std::array kEmitterKeyList{&kBackflow, &kExponent, &kEmitterPressure, &kEmitterFlow};
constexpr KeyTable kEmitterKeys{"emitter", kEmitterKeyList};

std::optional<std::size_t> find_pattern(Fields& fields) {
  const std::optional<std::string_view> id = fields.text(kPattern);
  if (!id) return std::nullopt;
  const IdIndex& ids = fields.context().pattern_ids;
  const std::optional<std::size_t> index = ids.find(*id);
  if (!index)
    fields.error(kPattern,
                 fmt::format("{} is not among the patterns{}", in_quotes(*id), ids.hint(*id)));
  return index;
}

void read_categories(Fields& fields, Node& node) {
  Context& context = fields.context();
  const Element subject{Element::Kind::node, context.model.nodes.size() - 1};
  fields.reject(kPattern, "beside demands, each of which has its own");
  for (const Value& item : fields.items(kDemandList)) {
    Fields category(context, &item, kCategoryKeys, {kDemandList.name});
    const double base = context.demand_multiplier * category.required(kDemand);
    node.demand += base;
    context.model.operation.patterned.push_back(
        {subject, Quantity::demand, base, find_pattern(category)});
  }
}

void read_emitter(Fields fields, Node& node) {
  node.emitters.push_back(std::make_unique<Outflow>(OutflowData{
      .base_head = node.elevation,
      .span = fields.required(kEmitterPressure) / fields.context().model.medium.specific_weight(),
      .flow = fields.required(kEmitterFlow),
      .exponent = fields.quantity(kExponent).value_or(0.5),
      .backflow = fields.flag(kBackflow, false)}));
}

}  // namespace

constexpr Key kDemandList{.name = "demands",
                          .about = "Several demands, each with its pattern",
                          .section = &kCategoryKeys,
                          .shape = Key::Shape::list};
constexpr Key kEmitter{.name = "emitter",
                       .about = "An outflow that follows a power of the pressure",
                       .section = &kEmitterKeys};
constexpr Key kDemandLaw{.name = "demand_law",
                         .about = "How its demand follows the pressure in a transient",
                         .keywords = words<kDemandLaws>};
constexpr Key kLeakGrowth{"leak_growth", "The leak's gain of area for each metre of pressure head",
                          &kLength, kNotNegative};

constexpr Key kInitialPressure{"initial_pressure",
                               "The gauge pressure here, if the node starts shut in",
                               &kPressure,
                               {},
                               kUsualPressure};

void read_pattern(Fields& fields, Element::Kind kind, Quantity setting, double base) {
  const std::optional<std::size_t> pattern = find_pattern(fields);
  if (!pattern) return;
  Model& model = fields.context().model;
  const std::size_t count = kind == Element::Kind::node ? model.nodes.size() : model.links.size();
  model.operation.patterned.push_back({{{kind, count - 1}, setting}, base, pattern});
}

void read_draws(Fields& fields, Node& node) {
  const Context& context = fields.context();
  if (fields.has(kInitialPressure)) {
    node.initial_head = read_pressure_as_head(fields, kInitialPressure, node);
  }
  if (fields.choose({&kDemand, &kDemandList}) == &kDemandList) {
    read_categories(fields, node);
  } else {
    node.demand = context.demand_multiplier * fields.quantity(kDemand).value_or(0);
    read_pattern(fields, Element::Kind::node, Quantity::demand, node.demand);
  }
  if (const auto law = fields.keyword(kDemandLaw)) node.demand_law = static_cast<DemandLaw>(*law);
  if (fields.in_gas()) {
    if (node.demand_law == DemandLaw::orifice)
      fields.error(kDemandLaw, "must be fixed for a gas; lead an orifice to an outlet instead");
    for (const Key* key : {&kLeak, &kEmitter, &kLeakGrowth}) {
      if (fields.value(*key) != nullptr)
        fields.error(*key, "is a liquid's law; for a gas, lead an orifice to an outlet");
    }
    return;
  }
  node.leak = fields.quantity(kLeak).value_or(0);
  if (fields.has(kEmitter)) read_emitter(fields.section(kEmitter), node);
  if (const double growth = fields.quantity(kLeakGrowth).value_or(0); growth > 0) {
    node.emitters.push_back(std::make_unique<Outflow>(
        OutflowData{.base_head = node.elevation,
                    .flow = growth * std::sqrt(2 * context.model.medium.gravity),
                    .exponent = 1.5}));
  }
}

}  // namespace pipewave::io
