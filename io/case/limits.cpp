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
constexpr std::array kKeyList{&kMaxVelocity,   &kMinPressure,   &kMaxRange,
                              &kSelectedNodes, &kSelectedLinks, &kMaxPressure};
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
                    {{Element::Kind::node, link.from}, {Element::Kind::node, link.to}});
    }
  }
  if (!places.empty() && !has_pipes) fields.reject(kMaxVelocity, "where no pipe is selected");
  return places;
}

void read_item(Fields& fields) {
  Model& model = fields.context().model;
  const Limits limits{fields.quantity(kMaxPressure), fields.quantity(kMinPressure),
                      fields.quantity(kMaxVelocity), fields.quantity(kMaxRange)};
  if (limits.max_pressure && limits.min_pressure > limits.max_pressure)
    fields.error(kMinPressure, "is above max_pressure");
  if (fields.has(kSelectedNodes) || fields.has(kSelectedLinks)) {
    fields.require_any({&kMaxPressure, &kMinPressure, &kMaxVelocity, &kMaxRange});
    model.local_limits.push_back({limits, read_places(fields)});
  } else {
    model.limits.tighten(limits);
  }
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
}

}  // namespace pipewave::io
