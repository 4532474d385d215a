#include <algorithm>

#include "io/case/registry.h"
#include "io/case/sections.h"
#include "io/case/selection.h"

namespace pipewave::io {
namespace {

constexpr Key kMaxPressure{"max_pressure",
                           "For every node, and every pipe with no rating",
                           &kPressure,
                           {},
                           kUsualPressure};
constexpr Key kMinPressure{
    "min_pressure", "For every node and pipe", &kPressure, {}, kUsualPressure};
constexpr Key kMaxVelocity{"max_velocity", "For every pipe, either way", &kVelocity, kPositive};
constexpr Key kMaxRange{"max_pressure_range",
                        "Of the highest less the lowest pressure at one place", &kPressure,
                        kPositive, kUsualPressure};
constexpr Key kMaxReverse{"max_reverse_speed",
                          "For every pump, as a share of its rated speed",
                          &kFraction,
                          kNotNegative,
                          {.high = 3}};
constexpr Key kAllowance{"surge_allowance",
                         "The share by which a transient may pass a rating or max_pressure",
                         &kFraction,
                         kNotNegative,
                         {.high = 1.5, .slip = "%"}};
constexpr std::array kKeyList{&kMaxReverse, &kAllowance,     &kMaxVelocity,   &kMinPressure,
                              &kMaxRange,   &kSelectedNodes, &kSelectedLinks, &kMaxPressure};
constexpr KeyTable kKeys{"limits", kKeyList};

/// A link that is no pipe stands for its two nodes.
std::vector<Element> read_places(Fields& fields) {
  const Model& model = fields.context().model;
  std::vector<Element> places = read_selected(fields, kSelectedNodes);
  bool has_pipes = false;
  for (const Element element : read_selected(fields, kSelectedLinks)) {
    const Link& link = model.links[element.index];
    if (!link.device || link.device->pipe() != nullptr) {
      places.push_back(element);
      has_pipes = true;
    } else {
      places.insert(places.end(),
                    {element, {Element::Kind::node, link.from}, {Element::Kind::node, link.to}});
    }
  }
  if (!places.empty() && !has_pipes) fields.reject(kMaxVelocity, "where no pipe is selected");
  return places;
}

void read_item(Fields& fields) {
  Model& model = fields.context().model;
  const Limits limits{fields.quantity(kMaxPressure), fields.quantity(kMinPressure),
                      fields.quantity(kMaxVelocity), fields.quantity(kMaxRange),
                      fields.quantity(kMaxReverse),  fields.quantity(kAllowance)};
  if (limits.max_pressure && limits.min_pressure > limits.max_pressure)
    fields.error(kMinPressure, "is above max_pressure");
  if (fields.has(kSelectedNodes) || fields.has(kSelectedLinks)) {
    fields.require_any(
        {&kMaxPressure, &kMinPressure, &kMaxVelocity, &kMaxRange, &kMaxReverse, &kAllowance});
    model.local_limits.push_back({limits, read_places(fields)});
  } else {
    if (model.limits.surge_allowance) fields.reject(kAllowance, "a second time for all places");
    model.limits.tighten(limits);
  }
  const auto is_pump = [](const Link& link) { return link.type == "pump"; };
  if (limits.max_reverse_speed && std::ranges::none_of(model.links, is_pump))
    fields.reject(kMaxReverse, "without a pump");
  if (limits.max_reverse_speed && !model.analysis.transient())
    fields.note(kMaxReverse, "is not judged, because no pump turns backwards in this analysis");
  if (!limits.max_velocity || model.analysis.type != Analysis::Type::water_hammer) return;
  fields.note(kMaxVelocity,
              "is checked at nine points of each pipe at every step, which slows the run");
}

}  // namespace

constexpr Key kLimits{.name = "limits",
                      .about = "What the run must keep within",
                      .section = &kKeys,
                      .shape = Key::Shape::one_or_list};

void read_limits(Fields& top) {
  const std::span<const Value> items = top.items(kLimits);
  for (std::size_t i = 0; i < items.size(); ++i) {
    Fields fields(top.context(), &items[i], kKeys,
                  {.kind = kLimits.name,
                   .index = top.peek(kLimits)->is_list() ? std::optional(i) : std::nullopt});
    read_item(fields);
  }
  const Model& model = top.context().model;
  const auto anywhere = [&](auto Limits::* limit) {
    return model.limits.*limit ||
           std::ranges::any_of(model.local_limits, [&](const LocalLimits& some) {
             return (some.limits.*limit).has_value();
           });
  };
  if (anywhere(&Limits::surge_allowance) && !anywhere(&Limits::max_pressure) &&
      std::ranges::none_of(model.links, [](const Link& link) { return link.rating.has_value(); }))
    top.error(kLimits, "has a surge_allowance, but there is no rating or max_pressure to pass");
}

}  // namespace pipewave::io
