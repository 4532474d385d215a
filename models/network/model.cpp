#include "models/network/model.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/math/disjoint_sets.h"
#include "models/pipe/pipe.h"

namespace pipewave {

std::string_view name_of(Analysis::Type type) {
  switch (type) {
    case Analysis::Type::steady:
      return "steady";
    case Analysis::Type::water_hammer:
      return "water_hammer";
    case Analysis::Type::rigid_column:
      return "rigid_column";
    case Analysis::Type::extended_period:
      return "extended_period";
  }
  return {};
}

void Limits::tighten(const Limits& other) {
  for (const auto most : {&Limits::max_pressure, &Limits::max_velocity, &Limits::max_pressure_range,
                          &Limits::max_reverse_speed}) {
    if (other.*most && (!(this->*most) || other.*most < this->*most)) this->*most = other.*most;
  }
  min_pressure = std::max(min_pressure, other.min_pressure);
  if (!surge_allowance) surge_allowance = other.surge_allowance;
}

const std::string& System::id_of(Element element) const {
  return element.kind == Element::Kind::node ? nodes[element.index].id : links[element.index].id;
}

std::string System::label(Element element) const {
  const bool node = element.kind == Element::Kind::node;
  return fmt::format("{} \"{}\"", node ? nodes[element.index].type : links[element.index].type,
                     id_of(element));
}

std::vector<std::string> System::keys_of(Element element) const {
  return {element.kind == Element::Kind::node ? "nodes" : "links", id_of(element)};
}

bool System::has_limits() const {
  return limits.any() || std::ranges::any_of(local_limits, &Limits::any, &LocalLimits::limits) ||
         std::ranges::any_of(links, [](const Link& link) { return link.rating.has_value(); });
}

bool System::limits_velocity() const {
  return limits.max_velocity || std::ranges::any_of(local_limits, [](const LocalLimits& some) {
           return some.limits.max_velocity.has_value();
         });
}

double System::end_elevation(const Link& link, std::size_t node) const {
  const Node& here = nodes[node];
  if (!here.level_with_links) return here.elevation;
  if (const Pipe* pipe = link.device->pipe(); pipe != nullptr && !pipe->data().profile.empty()) {
    const Curve::Knot& nearest = node == link.from ? pipe->data().profile.knots().front()
                                                   : pipe->data().profile.knots().back();
    if (nearest.x == (node == link.from ? 0 : pipe->data().length)) return nearest.y;
  }
  const Node& other = nodes[node == link.from ? link.to : link.from];
  return std::min(*here.head, other.level_with_links ? *other.head : other.elevation);
}

Curve System::profile(const Link& link) const {
  const PipeData& pipe = link.device->pipe()->data();
  std::vector<Curve::Knot> knots{{0, end_elevation(link, link.from)}};
  for (const Curve::Knot& knot : pipe.profile.knots()) {
    if (knot.x > 0 && knot.x < pipe.length) knots.push_back(knot);
  }
  knots.push_back({pipe.length, end_elevation(link, link.to)});
  return Curve(std::move(knots));
}

std::vector<bool> commanded_links(const System& system) {
  std::vector<bool> commanded(system.links.size());
  for (const auto* events : {&system.events, &system.presets}) {
    for (const Event& event : *events) {
      if (event.subject.kind == Element::Kind::link) commanded[event.subject.index] = true;
    }
  }
  for (const Controller& controller : system.controllers)
    commanded[controller.driven.subject.index] = true;
  for (const Control& control : system.operation.controls) commanded[control.action.link] = true;
  for (const Rule& rule : system.operation.rules) {
    for (const Action& action : rule.then) commanded[action.link] = true;
    for (const Action& action : rule.otherwise) commanded[action.link] = true;
  }
  return commanded;
}

std::vector<Limits> local_limits_by(const System& system, Element::Kind kind) {
  std::vector<Limits> all(kind == Element::Kind::node ? system.nodes.size() : system.links.size());
  for (const auto& [limits, places] : system.local_limits) {
    for (const Element place : places) {
      if (place.kind == kind) all[place.index].tighten(limits);
    }
  }
  return all;
}

std::vector<std::size_t> nodes_without_source(const System& system) {
  const std::size_t source = system.nodes.size();
  DisjointSets groups(source + 1);
  for (const Link& link : system.links) groups.join(link.from, link.to);
  for (std::size_t node = 0; node < source; ++node) {
    const Node& here = system.nodes[node];
    if (here.along) groups.join(node, system.links[here.along->link].from);
    if (here.head || here.initial_head || (here.device && here.device->sets_head()))
      groups.join(node, source);
  }
  std::vector<std::size_t> found;
  for (std::size_t node = 0; node < source; ++node) {
    if (groups.find(node) != groups.find(source)) found.push_back(node);
  }
  return found;
}

}  // namespace pipewave
