#include "io/case/sections.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr Key words_key(std::string_view name, std::string_view about) {
  return {.name = name, .about = about, .shape = Key::Shape::text};
}

constexpr Key kFirstNode = words_key("from", "The node at which it begins");
constexpr Key kLastNode = words_key("to", "The node at which it ends");
constexpr std::array kProfileKeyList{&kLastNode, &kFirstNode};
constexpr KeyTable kProfileKeys{"profile", kProfileKeyList};

struct Plotted {
  Key key;
  Element::Kind kind;
  std::string_view type;  // what the element's type must contain
};

constexpr Plotted plotted(std::string_view series, Element::Kind kind, std::string_view type = "") {
  return {{.name = series, .about = "The ids to draw in one plot", .shape = Key::Shape::list},
          kind,
          type};
}

using enum Element::Kind;
constexpr std::array kPlotted{plotted("head", node),
                              plotted("flow", link),
                              plotted("tank_level", node, "tank"),
                              plotted("pump_speed", link, "pump"),
                              plotted("turbine_speed", link, "turbine"),
                              plotted("gas_volume", node, "air_vessel"),
                              plotted("air_volume", node, "air_valve"),
                              plotted("valve_opening", link, "valve"),
                              plotted("pressure", node)};
constexpr auto kHistoryKeyList = [] {
  std::array<const Key*, kPlotted.size()> keys{};
  for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = &kPlotted[i].key;
  return keys;
}();
constexpr KeyTable kHistoryKeys{"history", kHistoryKeyList};

constexpr Key kProject = words_key("project", "For the title block");
constexpr Key kRevision = words_key("revision", "For the title block");
constexpr Key kAuthor = words_key("author", "For the title block");
constexpr Key kProfiles{.name = "profiles",
                        .about = "The paths to draw",
                        .section = &kProfileKeys,
                        .shape = Key::Shape::list};
constexpr Key kHistories{.name = "histories",
                         .about = "The histories to draw",
                         .section = &kHistoryKeys,
                         .shape = Key::Shape::list};
constexpr std::array kKeyList{&kRevision, &kAuthor, &kProfiles, &kHistories, &kProject};
constexpr KeyTable kKeys{"report", kKeyList};

void read_profile(Fields fields) {
  Model& model = fields.context().model;
  const std::optional<std::size_t> from = fields.reference(kFirstNode, node);
  const std::optional<std::size_t> to = fields.reference(kLastNode, node);
  if (!from || !to) return;
  if (from == to) fields.error(kLastNode, "must be another node than from");
  model.presentation.profiles.push_back({model.nodes[*from].id, model.nodes[*to].id});
}

void read_plot(Fields& fields, const Plotted& plot) {
  Model& model = fields.context().model;
  std::vector<Presentation::History>& histories = model.presentation.histories;
  const std::size_t number = histories.empty() ? 0 : histories.back().plot + 1;
  const auto& recorded = plot.kind == node ? model.output.nodes : model.output.links;
  for (const Value& id : fields.items(plot.key)) {
    histories.push_back({number, plot.key.name, std::string(id.text)});
    const bool probe =
        plot.type.empty() && std::ranges::count(model.output.probes, id.text, &Probe::id) > 0;
    if (probe) continue;
    const std::optional<std::size_t> index = fields.reference(id, plot.kind);
    if (!index) continue;
    const std::string label = model.label({plot.kind, *index});
    if ((plot.kind == node ? model.nodes[*index].type : model.links[*index].type).find(plot.type) ==
        std::string_view::npos) {
      fields.error(id.place(), plot.key, fmt::format("is not something that {} has", label));
    } else if (plot.type.empty() && recorded && std::ranges::count(*recorded, *index) == 0) {
      fields.error(id.place(), plot.key,
                   fmt::format("of {} is not recorded; add it to output", label));
    }
  }
}

}  // namespace

constexpr Key kReport{
    .name = "report", .about = "What the report opens with and prints", .section = &kKeys};

void read_presentation(Fields& top) {
  if (!top.has(kReport)) return;
  Context& context = top.context();
  Fields fields = top.section(kReport);
  Presentation& wanted = context.model.presentation;
  wanted.project = trimmed(fields.text(kProject).value_or(""));
  wanted.revision = trimmed(fields.text(kRevision).value_or(""));
  wanted.author = trimmed(fields.text(kAuthor).value_or(""));
  for (std::size_t i = 0; const Value& item : fields.items(kProfiles))
    read_profile(Fields(context, &item, kProfileKeys, {.kind = kProfiles.name, .index = i++}));
  for (std::size_t i = 0; const Value& item : fields.items(kHistories)) {
    Fields history(context, &item, kHistoryKeys, {.kind = kHistories.name, .index = i++});
    for (const Plotted& plot : kPlotted) read_plot(history, plot);
  }
  if (!wanted.histories.empty() && context.model.analysis.type == Analysis::Type::steady)
    fields.note(kHistories, "are not drawn, because a steady state has none");
}

}  // namespace pipewave::io
