#include "solver/plant/plant.h"

#include <cmath>
#include <utility>

#include <algorithm>
#include "models/device/openings/outflow.h"
#include "models/device/openings/resistor.h"
#include "models/pipe/pipe.h"

namespace pipewave::solver {
namespace {

/// Holds a node at a head, whatever flow that takes.
class Charge final : public Cloned<Charge> {
 public:
  explicit Charge(double head) : head_(head) {}
  [[nodiscard]] Dual balance(const Point& point) const override { return point.from() - head_; }

 private:
  double head_;
};

}  // namespace

Plant::Plant(const Network& source)
    : network(source), flow_to(source.links.size()), probes(source.output.probes.size()) {
  sites.reserve(network.nodes.size());
  for (const Node& node : network.nodes) {
    const std::size_t index = sites.size();
    sites.push_back({.head = node.head.value_or(node.elevation),
                     .elevation = node.elevation,
                     .demand = node.demand,
                     .leak = node.leak,
                     .fixed = node.head.has_value()});
    if (node.device) sites[index].store = &attach(attachments, index, node.device);
    if (node.initial_head) attach(charges, index, std::make_unique<Charge>(*node.initial_head));
    add_outflows(index);
    if (node.leak > 0) open_spout(index);
  }
  for (const Event& event : network.events) {
    if (event.quantity == Quantity::leak && !network.analysis.transient())
      open_spout(event.subject.index);
  }
  for (const Event& preset : network.presets) {
    if (preset.quantity == Quantity::leak) open_spout(preset.subject.index);
  }
  links.reserve(network.links.size());
  for (const Link& link : network.links) {
    Component& branch = links.emplace_back(Element{Element::Kind::link, links.size()}, link.from,
                                           link.to, link.device);
    branch.closed = link.closed;
    branch.check_valve = link.check_valve;
    if (const Pipe* pipe = branch.pipe()) sites[link.to].drawn_on_the_way += pipe->data().draw_off;
    branch.seat_at_to = network.nodes[link.to].free_jet;
    if (link.check_valve || network.nodes[link.to].free_jet) branch.confine(1);
    if (network.nodes[link.from].free_jet) branch.confine(-1);
    if (link.closed) branch.set(Quantity::status, 0);
    branch.point.flow = (branch.forward ? 1 : -1) * branch.law->typical_flow();
  }
  for (const Controller& controller : network.controllers) {
    loops.emplace_back(controller);
    links[controller.driven.subject.index].set(controller.driven.quantity,
                                               controller.confined(get(controller.driven)));
  }
}

Plant::Plant(const Plant& other)
    : network(other.network),
      sites(other.sites),
      links(other.links),
      attachments(other.attachments),
      outflows(other.outflows),
      rations(other.rations),
      charges(other.charges),
      flow_to(other.flow_to),
      probes(other.probes),
      loops(other.loops),
      touched(other.touched) {
  for (const auto kind : {&Plant::attachments, &Plant::outflows, &Plant::rations}) {
    for (std::size_t i = 0; i < (this->*kind).size(); ++i) {
      Component& copy = (this->*kind)[i];
      Site& site = sites[copy.from];
      for (Component** role : {&site.store, &site.tap, &site.spout}) {
        if (*role == &(other.*kind)[i]) *role = &copy;
      }
    }
  }
  for (Site& site : sites) {
    if (site.limiter != nullptr) site.limiter = &links[site.limiter->element.index];
  }
}

void Plant::add_outflows(std::size_t node) {
  const Node& source = network.nodes[node];
  for (const auto& emitter : source.emitters) attach(outflows, node, emitter);
  const std::optional<PressureDriven>& law = network.operation.pressure_driven;
  if (!law || source.head || source.demand_law == DemandLaw::fixed) return;
  sites[node].tap =
      &attach(outflows, node,
              std::make_unique<Outflow>(OutflowData{.base_head = source.elevation + law->least,
                                                    .span = law->full - law->least,
                                                    .flow = std::max(source.demand, 0.0),
                                                    .exponent = law->exponent,
                                                    .capped = true}));
}

void Plant::ration(std::size_t node, const Component& limiter) {
  Site& site = sites[node];
  site.limiter = &limiter;
  site.tap = &attach(rations, node,
                     std::make_unique<Outflow>(OutflowData{.base_head = site.elevation,
                                                           .span = kRationedBelow,
                                                           .flow = std::max(site.demand, 0.0),
                                                           .capped = true}));
  site.tap->point.head_from = site.head;
}

void Plant::end_rationing() {
  for (const Component& tap : rations) {
    sites[tap.from].tap = nullptr;
    sites[tap.from].limiter = nullptr;
  }
  rations.clear();
}

Component& Plant::attach(std::deque<Component>& branches, std::size_t node,
                         const std::shared_ptr<const Device>& device) {
  return branches.emplace_back(Element{Element::Kind::node, node}, node, kDatum, device);
}

void Plant::open_spout(std::size_t node) {
  Site& site = sites[node];
  const double elevation = network.nodes[node].elevation;
  if (site.spout == nullptr)
    site.spout = &attach(attachments, node, std::make_unique<Spout>(elevation));
  const double coefficient = draw(node).coefficient;
  site.spout->set(Quantity::setting, coefficient);
  // Newton's method is slow to leave zero flow, so a spout that opens starts near its law.
  if (site.spout->point.flow == 0 && !site.spout->seated) {
    site.spout->point.flow = coefficient * std::sqrt(std::max(site.head - elevation, 1.0));
  }
}

double Plant::measure(const Signal& signal) const {
  const auto [subject, quantity] = signal;
  if (subject.kind == Element::Kind::link) {
    const Component& link = links[subject.index];
    if (quantity == Quantity::flow) return link.point.flow;
    if (const std::optional<double> value = link.measure(quantity)) return *value;
    return get(signal);
  }
  const Site& site = sites[subject.index];
  if (quantity == Quantity::head) return site.head;
  if (quantity == Quantity::pressure) return network.medium.pressure(site.head, site.elevation);
  const std::optional<double> value =
      site.store != nullptr ? site.store->measure(quantity) : std::nullopt;
  return value ? *value : get(signal);
}

double Plant::get(const Signal& setting) const {
  const auto [subject, quantity] = setting;
  if (subject.kind == Element::Kind::link) {
    const Component& link = links[subject.index];
    if (quantity == Quantity::status) return link.closed ? 0 : 1;
    return link.get(quantity).value();
  }
  const Site& site = sites[subject.index];
  if (quantity == Quantity::demand) return site.demand;
  if (quantity == Quantity::leak) return site.leak;
  if (quantity == Quantity::head) return site.head;
  return site.store->get(quantity).value();
}

void Plant::set(const Signal& setting, double value) {
  const auto [subject, quantity] = setting;
  touched.push_back(subject);
  if (subject.kind == Element::Kind::link) {
    Component& link = links[subject.index];
    link.set(quantity, value);
    if (quantity == Quantity::status) link.closed = value == 0;
    if (quantity == Quantity::start && link.closed) set({subject, Quantity::status}, 1);
    return;
  }
  Site& site = sites[subject.index];
  if (quantity == Quantity::head) {
    site.head = value;
  } else if (quantity == Quantity::demand || quantity == Quantity::leak) {
    (quantity == Quantity::demand ? site.demand : site.leak) = value;
    if (site.spout != nullptr) open_spout(subject.index);
    if (site.tap != nullptr) site.tap->set(Quantity::demand, site.demand);
  } else {
    site.store->set(quantity, value);
  }
}

double Plant::prepare(const Signal& setting) {
  for (ControlLoop& loop : loops) {
    if (loop.controller().driven == moved_by(setting)) loop.released = true;
  }
  if (setting.quantity != Quantity::opening || !links[setting.subject.index].closed)
    return get(setting);
  set(setting, 0);
  set({setting.subject, Quantity::status}, 1);
  return 0;
}

double Plant::margin(const Condition& condition) const {
  const double value = measure(condition);
  return condition.above ? condition.value - value : value - condition.value;
}

Draw Plant::draw(std::size_t node) const {
  const Site& site = sites[node];
  const double leak =
      site.emitter + (site.leak > 0 ? site.leak * std::sqrt(2 * network.medium.gravity) : 0);
  if (site.cut_off || (site.tap != nullptr && site.demand > 0))
    return {site.drawn_on_the_way, leak};
  if (site.root_pressure > 0 && site.demand > 0)
    return {site.drawn_on_the_way, leak + site.demand / site.root_pressure};
  return {site.demand + site.drawn_on_the_way, leak};
}

std::vector<Element> Plant::thirsty_among(const std::vector<std::size_t>& nodes) const {
  std::vector<Element> thirsty;
  std::vector<Element> others;
  for (const std::size_t node : nodes)
    (sites[node].demand != 0 || sites[node].drawn_on_the_way != 0 ? thirsty : others)
        .push_back({Element::Kind::node, node});
  return thirsty.empty() ? others : thirsty;
}

double Plant::delivery(std::size_t node) const {
  const Site& site = sites[node];
  const auto [fixed, coefficient] = draw(node);
  double flow = fixed - site.drawn_on_the_way +
                coefficient * std::sqrt(std::max(site.head - site.elevation, 0.0));
  if (site.limiter != nullptr) flow += site.tap->point.flow;
  if (outflows.empty()) return flow;
  for (const Component& outflow : std::ranges::equal_range(outflows, node, {}, &Branch::from))
    flow += outflow.point.flow;
  return flow;
}

std::array<double, 2> Plant::end_flows(std::size_t link) const {
  const Component& branch = links[link];
  const Pipe* pipe = branch.pipe();
  const auto swelling = [&](std::size_t node) {
    return network.medium.swelling(sites[node].head, sites[node].elevation);
  };
  return {
      branch.point.flow * swelling(branch.from),
      (branch.point.flow - (pipe != nullptr ? pipe->data().draw_off : 0)) * swelling(branch.to)};
}

double Plant::inertia(const Branch& branch) const {
  const bool rigid =
      network.analysis.type == Analysis::Type::rigid_column && network.analysis.inertia;
  return rigid ? branch.law->inertia() : 0;
}

std::vector<Branch*> Plant::branches() {
  std::vector<Branch*> all;
  all.reserve(links.size() + attachments.size());
  for (Component& link : links) all.push_back(&link);
  for (std::deque<Component>* kind : {&attachments, &outflows, &rations, &charges}) {
    for (Component& branch : *kind) all.push_back(&branch);
  }
  return all;
}

void Plant::share_heads() {
  for (Component& link : links) {
    link.point.head_from = sites[link.from].head;
    link.point.head_to = sites[link.to].head;
  }
  for (std::deque<Component>* kind : {&attachments, &outflows, &rations, &charges}) {
    for (Component& branch : *kind) branch.point.head_from = sites[branch.from].head;
  }
}

void Plant::fill_rigid_pipes() {
  for (std::size_t link = 0;
       link < links.size() && network.analysis.type == Analysis::Type::water_hammer; ++link) {
    flow_to[link] = links[link].point.flow;
  }
  for (std::size_t index = 0; index < probes.size(); ++index)
    probes[index] = probe_in_rigid_pipe(index);
}

ProbeValue Plant::probe(std::size_t index) const {
  return network.analysis.type == Analysis::Type::water_hammer ? probes[index]
                                                               : probe_in_rigid_pipe(index);
}

ProbeValue Plant::probe_in_rigid_pipe(std::size_t index) const {
  const Probe& probe = network.output.probes[index];
  const Component& link = links[probe.link];
  const PipeData& pipe = link.pipe()->data();
  const double elevation = network.profile(network.links[probe.link])(probe.distance);
  const double head = link.head_along({probe.distance, elevation});
  double flow = link.point.flow - pipe.draw_off * probe.distance / pipe.length;
  if (network.medium.fluid.gas) flow *= network.medium.swelling(head, elevation);
  return {head, flow};
}

}  // namespace pipewave::solver
