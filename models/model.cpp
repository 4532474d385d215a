#include "models/model.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/disjoint_sets.h"
#include "models/pipe.h"
#include "models/surroundings.h"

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

const std::string& Model::id_of(Element element) const {
  return element.kind == Element::Kind::node ? nodes[element.index].id : links[element.index].id;
}

std::string Model::label(Element element) const {
  const bool node = element.kind == Element::Kind::node;
  return fmt::format("{} \"{}\"", node ? nodes[element.index].type : links[element.index].type,
                     id_of(element));
}

std::vector<std::string> Model::keys_of(Element element) const {
  return {element.kind == Element::Kind::node ? "nodes" : "links", id_of(element)};
}

bool Model::has_limits() const {
  const auto rated = [](const Link& link) {
    return link.device->pipe() != nullptr && link.device->pipe()->data().rating;
  };
  return limits.max_pressure || limits.min_pressure || limits.max_velocity ||
         std::ranges::any_of(links, rated);
}

double Model::end_elevation(const Link& link, std::size_t node) const {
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

Curve Model::profile(const Link& link) const {
  const PipeData& pipe = link.device->pipe()->data();
  std::vector<Curve::Knot> knots{{0, end_elevation(link, link.from)}};
  for (const Curve::Knot& knot : pipe.profile.knots()) {
    if (knot.x > 0 && knot.x < pipe.length) knots.push_back(knot);
  }
  knots.push_back({pipe.length, end_elevation(link, link.to)});
  return Curve(std::move(knots));
}

namespace {

/// The mean of e^(z/S) along a profile, by which a gas's loss of head exceeds that at the datum.
double mean_growth(const Curve& profile, double scale_height) {
  const std::vector<Curve::Knot>& knots = profile.knots();
  double sum = 0;
  for (std::size_t i = 1; i < knots.size(); ++i) {
    const double rise = (knots[i].y - knots[i - 1].y) / scale_height;
    sum += (knots[i].x - knots[i - 1].x) * std::exp(knots[i - 1].y / scale_height) *
           (rise == 0 ? 1 : std::expm1(rise) / rise);
  }
  return sum / knots.back().x;
}

}  // namespace

void connect(Model& model) {
  for (Node& node : model.nodes) {
    if (node.level_with_links) node.elevation = *node.head;
  }
  for (Link& link : model.links) {
    for (const std::size_t end : {link.from, link.to}) {
      Node& node = model.nodes[end];
      if (node.level_with_links) {
        node.elevation = std::min(node.elevation, model.end_elevation(link, end));
      }
      if (auto* pipe = node.free_jet ? dynamic_cast<Pipe*>(link.device.get()) : nullptr) {
        pipe->add_jet_loss();
      }
    }
  }
  for (Link& link : model.links) {
    link.device->place(model.nodes[link.from].elevation, model.nodes[link.to].elevation);
    if (auto* pipe = model.medium.fluid.gas ? dynamic_cast<Pipe*>(link.device.get()) : nullptr) {
      pipe->multiply_loss(mean_growth(model.profile(link), model.medium.scale_height()));
    }
  }
  introduce_regulators(model);
}

std::vector<bool> commanded_links(const Model& model) {
  std::vector<bool> commanded(model.links.size());
  for (const Event& event : model.events) {
    if (event.subject.kind == Element::Kind::link) commanded[event.subject.index] = true;
  }
  for (const Control& control : model.operation.controls) commanded[control.action.link] = true;
  for (const Rule& rule : model.operation.rules) {
    for (const Action& action : rule.then) commanded[action.link] = true;
    for (const Action& action : rule.otherwise) commanded[action.link] = true;
  }
  return commanded;
}

std::vector<std::size_t> nodes_without_source(const Model& model) {
  const std::size_t source = model.nodes.size();
  DisjointSets groups(source + 1);
  for (const Link& link : model.links) groups.join(link.from, link.to);
  for (std::size_t node = 0; node < source; ++node) {
    const Node& here = model.nodes[node];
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
