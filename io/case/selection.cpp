#include "io/case/selection.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/case/registry.h"
#include "io/text/text.h"
#include "models/pipe/pipe.h"

namespace pipewave::io {
namespace {

constexpr Key kSelectedType{
    .name = "type", .about = "Every element of this type", .shape = Key::Shape::text};
constexpr Key kDiameterAbove{"diameter_above", "Every pipe of a greater bore", &kLength,
                             kNotNegative, kUsualBore};
constexpr std::array kKeyList{&kSelectedType, &kDiameterAbove};
constexpr KeyTable kKeys{"selector", kKeyList};

/// The type as the registry spells it. Empty, after a message, if there is none such.
template <class Part>
std::string_view known_type(Fields& fields, std::span<const ElementType<Part>* const> types) {
  const std::string_view given = trimmed(fields.text(kSelectedType).value_or(""));
  std::vector<std::string_view> names;
  NearestWord nearest(given);
  for (const ElementType<Part>* type : types) {
    if (same_word(type->keys.name, given)) return type->keys.name;
    nearest.consider(names.emplace_back(type->keys.name));
  }
  fields.error(kSelectedType, fmt::format("cannot be {}{}", in_quotes(given),
                                          nearest.hint("; use " + listed(names))));
  return {};
}

std::vector<Element> matching_nodes(Fields& fields) {
  fields.reject(kDiameterAbove, "on nodes");
  if (!fields.require(kSelectedType)) return {};
  const std::string_view type = known_type(fields, node_types());
  const std::vector<Node>& nodes = fields.context().model.nodes;
  std::vector<Element> found;
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    if (nodes[index].type == type) found.push_back({Element::Kind::node, index});
  }
  return found;
}

std::vector<Element> matching_links(Fields& fields) {
  if (!fields.require_any({&kSelectedType, &kDiameterAbove})) return {};
  const std::string_view type =
      fields.has(kSelectedType) ? known_type(fields, link_types()) : "pipe";
  const std::optional<double> least = fields.quantity(kDiameterAbove);
  const std::vector<Link>& links = fields.context().model.links;
  std::vector<Element> found;
  for (std::size_t index = 0; index < links.size(); ++index) {
    const Link& link = links[index];
    if (link.type != type || !link.device) continue;
    const Pipe* pipe = link.device->pipe();
    if (least && pipe == nullptr) {
      fields.error(kDiameterAbove, "selects only among pipes");
      return {};
    }
    // Bores that are equal may differ by rounding when they are written in different units.
    if (!least || pipe->data().diameter > *least * (1 + 1e-9))
      found.push_back({Element::Kind::link, index});
  }
  return found;
}

}  // namespace

constexpr Key kSelectedNodes{.name = "nodes",
                             .about = "A list of nodes, or all of a type",
                             .section = &kKeys,
                             .shape = Key::Shape::selection};
constexpr Key kSelectedLinks{.name = "links",
                             .about = "A list of links, or all of a type or a size",
                             .section = &kKeys,
                             .shape = Key::Shape::selection};

std::vector<Element> read_selected(Fields& fields, const Key& key) {
  if (!fields.has(key)) return {};
  const Element::Kind kind = &key == &kSelectedNodes ? Element::Kind::node : Element::Kind::link;
  std::vector<Element> found;
  if (fields.peek(key)->is_map()) {
    Fields selector = fields.section(key);
    found = kind == Element::Kind::node ? matching_nodes(selector) : matching_links(selector);
  } else {
    for (const Value& id : fields.items(key)) {
      if (const std::optional<std::size_t> index = fields.reference(id, kind))
        found.push_back({kind, *index});
    }
    std::ranges::sort(found, {}, &Element::index);
    found.erase(std::unique(found.begin(), found.end()), found.end());
  }
  if (found.empty() && fields.context().errors.empty()) fields.error(key, "selects nothing");
  return found;
}

}  // namespace pipewave::io
