#include <fmt/format.h>

#include <algorithm>

#include "io/case/sections.h"
#include "io/text/text.h"
#include "models/pipe/pipe.h"

namespace pipewave::io {
namespace {

constexpr Key kProbeLink{
    .name = "link", .about = "The pipe that it is on", .shape = Key::Shape::text};
constexpr Key kDistance{"distance", "Distance from the pipe's `from` node", &kLength, kNotNegative};
constexpr std::array kProbeKeyList{&kDistance, &kProbeLink};
constexpr KeyTable kProbeKeys{"probe", kProbeKeyList};

constexpr Key kLegFrom{"from", "Where the leg begins, along the pipe", &kLength, kNotNegative};
constexpr Key kLegTo{"to", "Where it ends; its force counts that way", &kLength, kNotNegative};
constexpr std::array kLegKeyList{&kLegFrom, &kLegTo, &kProbeLink};
constexpr KeyTable kLegKeys{"leg", kLegKeyList};
constexpr Key kForces{.name = "forces",
                      .about = "Straight legs whose force to record, by id",
                      .section = &kLegKeys,
                      .shape = Key::Shape::by_id};

constexpr std::array<std::string_view, 1> kEveryElement{"all"};

constexpr Key kInterval{"interval", "Time between recorded rows", &kTime, kPositive};
constexpr Key kRecordedNodes{.name = "nodes",
                             .about = "The nodes to record; all if absent",
                             .keywords = words<kEveryElement>,
                             .shape = Key::Shape::list};
constexpr Key kRecordedLinks{.name = "links",
                             .about = "The links to record; all if absent",
                             .keywords = words<kEveryElement>,
                             .shape = Key::Shape::list};
constexpr Key kProbes{.name = "probes",
                      .about = "Points inside pipes to record, by id",
                      .section = &kProbeKeys,
                      .shape = Key::Shape::by_id};
constexpr std::array kKeyList{&kRecordedNodes, &kRecordedLinks, &kProbes, &kForces, &kInterval};
constexpr KeyTable kKeys{"output", kKeyList};

std::optional<std::vector<std::size_t>> read_selection(Fields& fields, const Key& key,
                                                       Element::Kind kind) {
  if (!fields.has(key)) return std::nullopt;
  if (same_word(fields.value(key)->text, kEveryElement[0])) return std::nullopt;
  std::vector<std::size_t> chosen;
  for (const Value& id : fields.items(key)) {
    if (const std::optional<std::size_t> index = fields.reference(id, kind))
      chosen.push_back(*index);
  }
  std::ranges::sort(chosen);
  chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
  return chosen;
}

/// Nothing, after a message, unless it is a pipe that could be read.
std::optional<std::size_t> read_pipe_of(Fields& fields) {
  const Model& model = fields.context().model;
  const std::optional<std::size_t> link = fields.reference(kProbeLink, Element::Kind::link);
  if (!link || !model.links[*link].device) return std::nullopt;
  if (model.links[*link].device->pipe() != nullptr) return link;
  fields.error(kProbeLink,
               fmt::format("must be a pipe, not {}", model.label({Element::Kind::link, *link})));
  return std::nullopt;
}

double read_distance(Fields& fields, const Key& key, std::optional<std::size_t> link) {
  const double distance = fields.required(key);
  if (!link) return distance;
  const Model& model = fields.context().model;
  // The two may differ by rounding when they are written in different units.
  const double length = model.links[*link].device->pipe()->data().length;
  if (fields.ok() && distance > length * (1 + 1e-9)) {
    fields.error(key, fmt::format("is {:g} m, but {} is {:g} m long", distance,
                                  model.label({Element::Kind::link, *link}), length));
  }
  return std::min(distance, length);
}

Probe read_probe(Context& context, const Value& entry) {
  Fields fields(context, &entry, kProbeKeys, {kProbeKeys.name, &entry});
  const std::optional<std::size_t> link = read_pipe_of(fields);
  return {std::string(entry.key), link.value_or(0), read_distance(fields, kDistance, link)};
}

Leg read_leg(Context& context, const Value& entry) {
  Fields fields(context, &entry, kLegKeys, {kLegKeys.name, &entry});
  const std::optional<std::size_t> link = read_pipe_of(fields);
  Leg leg{std::string(entry.key), link.value_or(0), read_distance(fields, kLegFrom, link),
          read_distance(fields, kLegTo, link)};
  if (!link || !fields.ok()) return leg;
  if (leg.from == leg.to) fields.error(kLegTo, "must differ from where the leg begins");
  const Link& pipe = context.model.links[*link];
  if (pipe.type != "pipe" || pipe.device->pipe()->data().draw_off != 0)
    fields.error(kProbeLink, "must be a plain pipe with no draw_off");
  return leg;
}

void read_legs(Fields& fields) {
  Context& context = fields.context();
  const IdIndex legs(fields.items(kForces));
  if (legs.entries().empty()) return;
  check_ids(context, legs, kLegKeys.name);
  for (const Value& entry : legs.entries())
    context.model.output.legs.push_back(read_leg(context, entry));
  if (fields.in_gas()) fields.error(kForces, "are modelled only for a liquid");
  if (context.model.analysis.transient()) return;
  fields.note(kForces, "are not recorded, because nothing accelerates in this analysis");
  context.model.output.legs.clear();
}

}  // namespace

constexpr Key kOutput{.name = "output", .about = "What to record", .section = &kKeys};

void read_output(Fields& top) {
  Context& context = top.context();
  Output& output = context.model.output;
  Fields fields = top.section(kOutput);
  const bool period = context.model.analysis.type == Analysis::Type::extended_period;
  output.interval = period ? whole_seconds(fields, kInterval) : fields.quantity(kInterval);
  if (output.interval && context.model.analysis.type == Analysis::Type::steady) {
    fields.note(kInterval, "is not used, because the analysis is steady");
    output.interval.reset();
  }
  output.nodes = read_selection(fields, kRecordedNodes, Element::Kind::node);
  output.links = read_selection(fields, kRecordedLinks, Element::Kind::link);
  const IdIndex probes(fields.items(kProbes));
  check_ids(context, probes, "probe");
  for (const Value& entry : probes.entries()) output.probes.push_back(read_probe(context, entry));
  read_legs(fields);
}

}  // namespace pipewave::io
