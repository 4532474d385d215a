#include <fmt/format.h>

#include <algorithm>

#include "io/case/sections.h"
#include "io/text/text.h"
#include "models/pipe/pipe.h"

namespace pipewave::io {
namespace {

constexpr Key kProbeLink{
    .name = "link", .about = "The pipe that the probe is on", .shape = Key::Shape::text};
constexpr Key kDistance{"distance", "Distance from the pipe's `from` node", &kLength, kNotNegative};
constexpr std::array kProbeKeyList{&kDistance, &kProbeLink};
constexpr KeyTable kProbeKeys{"probe", kProbeKeyList};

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
constexpr std::array kKeyList{&kRecordedNodes, &kRecordedLinks, &kProbes, &kInterval};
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

Probe read_probe(Context& context, const Value& entry) {
  Fields fields(context, &entry, kProbeKeys, {kProbeKeys.name, &entry});
  Probe probe{.id = std::string(entry.key), .distance = fields.required(kDistance)};
  const std::optional<std::size_t> link = fields.reference(kProbeLink, Element::Kind::link);
  if (!link || !context.model.links[*link].device) return probe;
  probe.link = *link;
  const Pipe* pipe = context.model.links[*link].device->pipe();
  const std::string label = context.model.label({Element::Kind::link, *link});
  if (pipe == nullptr) {
    fields.error(kProbeLink, fmt::format("must be a pipe, not {}", label));
    return probe;
  }
  // The two may differ by rounding when they are written in different units.
  const double length = pipe->data().length;
  if (fields.ok() && probe.distance > length * (1 + 1e-9)) {
    fields.error(kDistance,
                 fmt::format("is {:g} m, but {} is {:g} m long", probe.distance, label, length));
  }
  probe.distance = std::min(probe.distance, length);
  return probe;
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
}

}  // namespace pipewave::io
