#include "io/case/studies/scenarios.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/case/sections.h"
#include "io/case/selection.h"
#include "io/case/studies/study.h"
#include "io/input/yaml_printer.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr std::string_view kBase = "base";
constexpr std::size_t kMostOffered = 6;

constexpr Key kEvent{
    .name = "event", .about = "What happens to each element in turn", .section = &kEventKeys};
constexpr Key kHours{.name = "start_at",
                     .about = "The times of the extended period from which to start",
                     .measure = &kTime,
                     .range = kNotNegative,
                     .shape = Key::Shape::one_or_list};
constexpr std::array kScreenKeyList{&kSelectedNodes, &kSelectedLinks, &kEvent, &kHours};
constexpr KeyTable kScreenKeys{"screen", kScreenKeyList};

/// The entries of a top-level map by id. A name is that of a group in the results, too.
std::span<const Value> entries_of(Context& context, const Key& key, std::string_view kind) {
  const Value* section = context.document.root().find(key.name);
  if (section == nullptr || section->is_null()) return {};
  if (!section->is_map() && (section->count > 0 || !section->is_list())) {
    context.errors.add(section->place(), key.name,
                       " must be a map, with a \"name:\" before each entry");
    return {};
  }
  check_ids(context, IdIndex(section->children()), kind);
  for (const Value& entry : section->children()) {
    if (entry.key == "." || entry.key.find('/') != std::string_view::npos)
      context.errors.add(
          entry.key_place(), kind,
          fmt::format(" name {} cannot be a dot or hold a slash", in_quotes(entry.key)));
  }
  return section->children();
}

void check_path(Context& context, const Subject& subject, const Value& change, bool in_design) {
  const std::string_view section = change.key.substr(0, change.key.find('.'));
  for (const Key* key : {&kDesigns, &kScenarios, &kScreen, &kSweep, &kSolve}) {
    if (same_word(section, key->name) && (!in_design || key != &kSolve))
      context.errors.add(change.key_place(), subject.text(),
                         fmt::format(" cannot change {}", key->name));
  }
}

std::vector<Variant> read_variants(Context& context, const Key& key, std::string_view kind) {
  std::vector<Variant> variants;
  for (const Value& entry : entries_of(context, key, kind)) {
    const Subject subject{kind, &entry};
    variants.push_back({std::string(entry.key), &entry});
    if (!entry.is_map() && !entry.is_null()) {
      context.errors.add(
          entry.place(), subject.text(),
          " must be a map of paths and values, such as {links.main.diameter: 300 mm}");
      continue;
    }
    check_ids(context, IdIndex(entry.children()), "path");
    for (const Value& change : entry.children())
      check_path(context, subject, change, &key == &kDesigns);
  }
  return variants;
}

void read_screen(Context& context, const Value& entry, std::vector<Screen>& screens) {
  Fields fields(context, &entry, kScreenKeys, {kScreenKeys.name, &entry});
  fields.require_any({&kSelectedLinks, &kSelectedNodes}, "to say where");
  fields.require(kEvent);
  const Key* selection = fields.choose({&kSelectedLinks, &kSelectedNodes});
  if (!fields.ok() || selection == nullptr || !fields.has(kEvent)) return;
  const Value* event = fields.peek(kEvent);
  if (!event->is_map())
    return fields.error(kEvent, "must be a map, such as {at: 1 s, action: trip}");
  for (const std::string_view key : {"node", "link", "nodes", "links"}) {
    if (const Value* own = event->find(key))
      fields.error(own->key_place(), kEvent,
                   fmt::format("cannot have {}, because the screen chooses that", key));
  }
  Screen screen{
      .name = std::string(entry.key), .selection = fields.peek(*selection), .event = event};
  const std::span<const Value> hours = fields.items(kHours);
  if (hours.empty()) screens.push_back(screen);
  for (const Value& hour : hours) {
    fields.quantity(hour, kHours, fields.notation());
    screen.start_at = &hour;
    if (hours.size() > 1) screen.suffix = fmt::format(" at {}", trimmed(hour.text));
    screens.push_back(screen);
  }
}

[[noreturn]] void refuse_name(std::string_view kind, std::string_view name,
                              const std::vector<std::string>& known) {
  NearestWord nearest(name);
  std::vector<std::string_view> offered;
  for (const std::string& one : known) {
    nearest.consider(one);
    if (offered.size() < kMostOffered) offered.push_back(one);
  }
  throw InputError(
      fmt::format("the case has no {} {}{}", kind, in_quotes(name),
                  nearest.hint("; it has " + printable(listed(offered, "and")) +
                               (known.size() > offered.size() ? ", among others" : ""))));
}

}  // namespace

constexpr Key kDesigns{.name = "designs",
                       .about = "What may be built: by name, paths and their values",
                       .shape = Key::Shape::by_id};
constexpr Key kScenarios{.name = "scenarios",
                         .about = "What may happen: by name, paths and their values",
                         .shape = Key::Shape::by_id};
constexpr Key kScreen{.name = "screen",
                      .about = "By name, an event that makes a scenario of each element",
                      .section = &kScreenKeys,
                      .shape = Key::Shape::by_id};

std::vector<std::string_view> Variant::paths() const {
  std::vector<std::string_view> all;
  if (changes == nullptr) return all;
  for (const Value& change : changes->children()) all.push_back(change.key);
  return all;
}

Document Variant::applied_to(Document document) const {
  if (changes == nullptr) return document;
  for (const Value& change : changes->children()) document = document.with(change);
  return document;
}

Element::Kind Screen::kind() const {
  return same_word(selection->key, kSelectedNodes.name) ? Element::Kind::node : Element::Kind::link;
}

bool Screen::acts_at_start() const { return is_at_start(*event); }

std::string Screen::name_for(std::string_view id) const {
  return fmt::format("{} {}{}", name, id, suffix);
}

Document Screen::timed(const Document& document) const {
  return start_at == nullptr
             ? document
             : document.with(start_at->keyed("analysis.start_at", start_at->offset));
}

Document Screen::applied_to(const Document& document, std::string_view id) const {
  const Value subject =
      Value::of_text(id, selection->place())
          .keyed(kind() == Element::Kind::node ? "node" : "link", selection->key_offset);
  return timed(document).with_item(kEvents.name, *event, subject);
}

StudyPlan read_study(const Document& document) {
  Context context{document};
  StudyPlan plan{read_variants(context, kDesigns, "design"),
                 read_variants(context, kScenarios, "scenario")};
  for (const Value& entry : entries_of(context, kScreen, kScreenKeys.name))
    read_screen(context, entry, plan.screens);
  context.errors.throw_if_any();
  plan.declared = plan.designs.size() + plan.scenarios.size() + plan.screens.size() > 0;
  if (plan.designs.empty()) plan.designs.push_back({std::string(kBase)});
  if (plan.scenarios.empty() && plan.screens.empty())
    plan.scenarios.push_back({std::string(kBase)});
  return plan;
}

Screening read_screening(const Document& document, const Screen& screen) {
  const Document timed = completed(screen.timed(document));
  Screening screening{read_case(timed).model};
  const Model all =
      read_case(timed.with_item(kEvents.name, *screen.event, *screen.selection)).model;
  for (const auto list : {&Model::events, &Model::presets}) {
    const std::span added = std::span(all.*list).subspan((screening.model.*list).size());
    screening.events.insert(screening.events.end(), added.begin(), added.end());
  }
  if (screening.events.empty())
    refuse(screen.event->place(),
           "a steady analysis has no time for this event; give it at: start, or choose a transient "
           "analysis");
  return screening;
}

Document with_design(const Document& document, std::string_view name) {
  std::vector<std::string> known;
  for (const Variant& design : read_study(document).designs) {
    if (known.emplace_back(design.name) == name) return design.applied_to(document);
  }
  refuse_name("design", name, known);
}

Document with_scenario(const Document& document, std::string_view name) {
  const StudyPlan plan = read_study(document);
  std::vector<std::string> known;
  for (const Variant& scenario : plan.scenarios) {
    if (known.emplace_back(scenario.name) == name) return scenario.applied_to(document);
  }
  for (const Screen& screen : plan.screens) {
    const Screening screening = read_screening(document, screen);
    for (const Event& event : screening.events) {
      const std::string& id = screening.model.id_of(event.subject);
      if (known.emplace_back(screen.name_for(id)) == name) return screen.applied_to(document, id);
    }
  }
  refuse_name("scenario", name, known);
}

}  // namespace pipewave::io
