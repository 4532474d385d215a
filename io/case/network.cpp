// Nodes and links: what all types share, their defaults, and the graph that they make.
#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <type_traits>
#include <vector>

#include "io/case/chainages.h"
#include "io/case/fields/table.h"
#include "io/case/registry.h"
#include "io/case/sections.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kMostNamed = 8;

/// The types of node, or those of link, with the case's defaults for each.
template <class Part>
class Family {
 public:
  Family(Context& context, std::string_view kind, std::span<const ElementType<Part>* const> types)
      : context_(context), kind_(kind), types_(types), defaults_(types.size()) {
    for (const ElementType<Part>* type : types) names_.push_back(type->keys.name);
  }

  [[nodiscard]] Keywords names() const { return names_; }

  /// False if the entry's key is no type of this family.
  bool take_defaults(const Value& entry) {
    const std::optional<std::size_t> type = find(entry.key);
    if (!type) return false;
    if (defaults_[*type]) {
      context_.errors.add(entry.key_place(), "defaults",
                          fmt::format(" repeats the type {}", in_quotes(entry.key)));
      return true;
    }
    Fields& fields = defaults_[*type].emplace(context_, &entry, types_[*type]->keys,
                                              Subject{"defaults for", &entry});
    fields.check_all();
    fields.reject(kType, "in defaults");
    return true;
  }

  /// Calls `read_shared` and then the type's own reader. False if the type is unknown, or if a
  /// node's device may be missing.
  template <class ReadShared>
  bool read(const Value& entry, Part& part, ReadShared read_shared) {
    part.id = entry.key;
    const std::optional<std::size_t> index = type_of(entry);
    if (!index) return false;
    const ElementType<Part>& type = *types_[*index];
    part.type = type.keys.name;
    const bool gas = context_.model.medium.fluid.gas.has_value();
    if (type.fluids == (gas ? Fluids::liquids : Fluids::gases)) {
      context_.errors.add(entry.key_place(), Subject{part.type, &entry}.text(),
                          gas ? " is modelled only for a liquid, and this case's fluid is a gas"
                              : " holds a gas, and this case's fluid is a liquid");
      return false;
    }
    Fields fields(context_, &entry, type.keys, {part.type, &entry},
                  defaults_[*index] ? &*defaults_[*index] : nullptr);
    fields.value(kType);
    // Pipes and junctions are many, and have tables of their own.
    context_.lists_inputs = context_.wants_inputs && *index > 0;
    read_shared(fields);
    type.read(fields, part);
    context_.lists_inputs = false;
    fields.finish();
    // Nothing may be checked against the stand-in values of a link with a mistake.
    if constexpr (std::is_same_v<Part, Link>) {
      if (!fields.ok()) part.device.reset();
      return true;
    } else {
      return fields.ok() || part.type == names_.front() || part.head;
    }
  }

 private:
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const {
    for (std::size_t i = 0; i < names_.size(); ++i) {
      if (same_word(names_[i], name)) return i;
    }
    return std::nullopt;
  }

  std::optional<std::size_t> type_of(const Value& entry) {
    const Value* given = entry.find(kType.name);
    if (given == nullptr) return 0;
    if (const std::optional<std::size_t> type = find(trimmed(given->text))) return type;
    NearestWord nearest(given->text);
    for (const std::string_view name : names_) nearest.consider(name);
    context_.errors.add(given->place(), Subject{kind_, &entry}.text(),
                        fmt::format(": type cannot be {}{}", described(*given),
                                    nearest.hint("; use " + listed(names_))));
    return std::nullopt;
  }

  Context& context_;
  std::string_view kind_;
  std::span<const ElementType<Part>* const> types_;
  std::vector<std::string_view> names_;
  std::vector<std::optional<Fields>> defaults_;
};

void read_defaults(Fields& top, Family<Node>& nodes, Family<Link>& links) {
  for (const Value& entry : top.items(kDefaults)) {
    if (nodes.take_defaults(entry) || links.take_defaults(entry)) continue;
    std::vector<std::string_view> names(nodes.names().begin(), nodes.names().end());
    names.insert(names.end(), links.names().begin(), links.names().end());
    NearestWord nearest(entry.key);
    for (const std::string_view name : names) nearest.consider(name);
    top.context().errors.add(
        entry.key_place(), "defaults",
        fmt::format(" has no type {}{}", in_quotes(entry.key),
                    nearest.hint("; its keys are the types " + listed(names, "and"))));
  }
}

/// False if the type of any is unknown. `levels` are for those along pipes, if they are known.
bool read_nodes(Context& context, Family<Node>& family,
                std::optional<std::span<const double>> levels) {
  const std::span<const Value> entries = context.node_ids.entries();
  context.model.nodes.reserve(entries.size());
  context.node_facts.reserve(entries.size());
  bool sound = true;
  for (const Value& entry : entries) {
    Node& node = context.model.nodes.emplace_back();
    Context::NodeFacts& facts = context.node_facts.emplace_back();
    facts.sound = family.read(entry, node, [&](Fields& fields) {
      const std::optional<double> elevation = fields.quantity(kElevation);
      facts.has_elevation = elevation.has_value();
      node.elevation = elevation.value_or(0);
      node.position = fields.pair(kPosition);
      if (levels) read_chainage(fields, node);
      if (!node.along || levels->empty()) return;
      node.elevation = (*levels)[context.model.nodes.size() - 1];
      facts.has_elevation = true;
    });
    sound = sound && facts.sound;
  }
  return sound;
}

void read_rating(Fields& fields, Link& link) {
  if (!fields.has(kRating)) return;
  if (!is_table(*fields.peek(kRating))) {
    link.rating = fields.quantity(kRating);
    return;
  }
  link.ratings = fields.table(kRating).value_or(Curve()).knots();
  if (link.ratings.empty()) return;
  link.rating = std::ranges::min(link.ratings, {}, &Curve::Knot::y).y;
  if (link.type != "pipe") fields.error(kRating, "can change by distance only along a pipe");
  if (link.ratings.front().x > 0) fields.error(kRating, "must begin at distance 0");
}

/// False if the ends of any are unknown.
bool read_links(Context& context, Family<Link>& family) {
  const std::span<const Value> entries = context.link_ids.entries();
  context.model.links.reserve(entries.size());
  bool sound = true;
  for (const Value& entry : entries) {
    Link& link = context.model.links.emplace_back();
    link.from = link.to = kNoNode;
    family.read(entry, link, [&](Fields& fields) {
      link.from = fields.reference(kFrom, Element::Kind::node).value_or(kNoNode);
      link.to = fields.reference(kTo, Element::Kind::node).value_or(kNoNode);
      if (link.from == link.to && link.to != kNoNode) {
        fields.error(fields.place(kTo),
                     fmt::format(" joins node {} to itself; a link needs two nodes",
                                 in_quotes(context.model.nodes[link.to].id)));
        link.to = kNoNode;
      }
      link.closed = fields.keyword(kStatus) == 0;
      read_rating(fields, link);
    });
    sound = sound && link.from != kNoNode && link.to != kNoNode;
  }
  return sound;
}

void check_sources(Context& context) {
  const Model& model = context.model;
  const std::vector<std::size_t> stranded = nodes_without_source(model);
  if (stranded.empty()) return;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(stranded.size(), kMostNamed); ++i) {
    names.push_back(in_quotes(model.nodes[stranded[i]].id));
  }
  if (stranded.size() > kMostNamed)
    names.push_back(fmt::format("{} more", stranded.size() - kMostNamed));
  const bool one = stranded.size() == 1;
  context.errors.add(
      context.node_ids.entries()[stranded.front()].key_place(), one ? "node " : "nodes ",
      fmt::format("{} {} no path to a reservoir or to a tank with a level, so nothing fixes {}; {}",
                  listed(std::vector<std::string_view>(names.begin(), names.end()), "and"),
                  one ? "has" : "have", one ? "its head" : "their heads",
                  stranded.size() == model.nodes.size()
                      ? "give a node type: reservoir and a head, or an initial_pressure"
                      : "add a link or a reservoir, or give an initial_pressure"));
}

void warn_of_lone_nodes(Context& context) {
  std::vector<bool> linked(context.model.nodes.size());
  for (const Link& link : context.model.links) linked[link.from] = linked[link.to] = true;
  for (std::size_t node = 0; node < linked.size(); ++node) {
    if (linked[node] || context.model.nodes[node].along) continue;
    context.warnings.add(context.node_ids.entries()[node].key_place(),
                         context.model.label({Element::Kind::node, node}), " has no link");
  }
}

/// False if the graph is not known.
bool read_elements(Fields& top, std::optional<std::span<const double>> levels) {
  Context& context = top.context();
  Family<Node> nodes(context, "node", node_types());
  Family<Link> links(context, "link", link_types());
  read_defaults(top, nodes, links);
  const bool nodes_sound = read_nodes(context, nodes, levels) && context.node_ids.repeats().empty();
  return read_links(context, links) && nodes_sound;
}

// A node's device needs its elevation, and a pipe needs its nodes, so a trial reading comes first.
std::vector<double> levels_along_pipes(const Context& context) {
  Context trial = context;
  trial.overrides = nullptr;
  Fields top(trial, &context.document.root(), kCaseKeys, {"the case"});
  read_elements(top, std::span<const double>());
  return elevations_along(std::move(trial.model));
}

}  // namespace

constexpr Key kDefaults{.name = "defaults",
                        .about = "By type, keys for the elements that lack them",
                        .shape = Key::Shape::by_type};
constexpr Key kNodes{.name = "nodes", .about = "The nodes, by id", .shape = Key::Shape::by_id};
constexpr Key kLinks{.name = "links", .about = "The links, by id", .shape = Key::Shape::by_id};

void read_network(Fields& top) {
  Context& context = top.context();
  context.node_ids = IdIndex(top.items(kNodes));
  context.link_ids = IdIndex(top.items(kLinks));
  check_ids(context, context.node_ids, "node");
  check_ids(context, context.link_ids, "link");
  for (const Key* key : {&kNodes, &kLinks}) {
    if (top.require(*key) && top.peek(*key)->count == 0 && !top.peek(*key)->is_text())
      top.error(*key, "is empty");
  }
  // Every id would be unknown, and the one cause would drown in its effects.
  if (context.node_ids.entries().empty() || context.link_ids.entries().empty())
    context.errors.throw_if_any();

  const bool divided = has_chainages(context.node_ids);
  const std::vector<double> levels = divided ? levels_along_pipes(context) : std::vector<double>();
  if (read_elements(top, divided ? std::optional<std::span<const double>>(levels) : std::nullopt)) {
    if (divided) check_chainages(context);
    check_sources(context);
    warn_of_lone_nodes(context);
  }
}

}  // namespace pipewave::io
