#include "io/case/chainages.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "io/case/registry.h"
#include "models/pipe/pipe.h"

namespace pipewave::io {
namespace {

/// In metres. Places that are nearer are one.
constexpr double kLeastApart = 1e-3;

bool is_usable(const Link& link) {
  return link.device && link.type == "pipe" && link.from != kNoNode && link.to != kNoNode;
}

}  // namespace

bool has_chainages(const IdIndex& nodes) {
  return std::ranges::any_of(nodes.entries(),
                             [](const Value& node) { return node.find(kAlong.name) != nullptr; });
}

void read_chainage(Fields& fields, Node& node) {
  if (!fields.knows(kAlong) || !fields.has(kAlong)) return;
  fields.reject(kElevation, "beside along, which gives it");
  const std::optional<std::size_t> link = fields.reference(kAlong, Element::Kind::link);
  const double distance = fields.required(kChainage);
  if (link && fields.ok()) node.along = {*link, distance};
}

// A pipe may start from a node along another, so this goes round until nothing moves.
std::vector<double> elevations_along(Model model) {
  for (std::size_t round = 0; round < model.nodes.size(); ++round) {
    bool moved = false;
    for (Node& node : model.nodes) {
      if (!node.along || !is_usable(model.links[node.along->link])) continue;
      const double elevation = model.profile(model.links[node.along->link])(node.along->distance);
      moved = std::exchange(node.elevation, elevation) != elevation || moved;
    }
    if (!moved) break;
  }
  std::vector<double> elevations;
  elevations.reserve(model.nodes.size());
  for (const Node& node : model.nodes) elevations.push_back(node.elevation);
  return elevations;
}

void check_chainages(Context& context) {
  Model& model = context.model;
  std::map<std::pair<std::size_t, double>, std::size_t> taken;
  for (std::size_t index = 0; index < model.nodes.size(); ++index) {
    Node& node = model.nodes[index];
    if (!node.along || !model.links[node.along->link].device) continue;
    const auto [link, distance] = *node.along;
    const Link& pipe = model.links[link];
    const std::string label = model.label({Element::Kind::link, link});
    const auto refuse_at = [&](const Key& key, const std::string& cause) {
      const Value& entry = context.node_ids.entries()[index];
      const Value* value = entry.find(key.name);
      context.errors.add(value != nullptr ? value->place() : entry.key_place(),
                         model.label({Element::Kind::node, index}), cause);
    };
    if (!is_usable(pipe) || pipe.from == index || pipe.to == index) {
      refuse_at(kAlong,
                fmt::format(" must be along a plain pipe between other nodes, not {}", label));
      continue;
    }
    const double length = pipe.device->pipe()->data().length;
    if (distance < kLeastApart || distance > length - kLeastApart)
      refuse_at(kChainage,
                fmt::format(": distance must lie inside {}, which is {:g} m long", label, length));
    const auto near = taken.lower_bound({link, distance - kLeastApart});
    if (near != taken.end() && near->first <= std::pair(link, distance + kLeastApart))
      refuse_at(kChainage,
                fmt::format(" is at the same distance as {}; join one to the other by a link",
                            model.label({Element::Kind::node, near->second})));
    taken[{link, distance}] = index;
    const auto& from = model.nodes[pipe.from].position;
    const auto& to = model.nodes[pipe.to].position;
    if (!node.position && from && to)
      node.position = {std::lerp(from->front(), to->front(), distance / length),
                       std::lerp(from->back(), to->back(), distance / length)};
  }
}

}  // namespace pipewave::io
