#include "solver/core/plant.h"

#include <cmath>
#include <stdexcept>
#include <utility>

#include "models/errors.h"
#include "models/outflow.h"
#include "models/pipe.h"
#include "models/resistor.h"
#include "solver/core/hair_pipes.h"

namespace pipewave::solver {
namespace {

/// Below this pressure head, in metres, a flow cannot size an orifice.
constexpr double kLeastPressure = 1e-5;

/// Holds a node at a head, whatever flow that takes.
class Charge final : public Cloned<Charge> {
 public:
  explicit Charge(double head) : head_(head) {}
  [[nodiscard]] Dual balance(const Point& point) const override { return point.from() - head_; }

 private:
  double head_;
};

}  // namespace

Plant::Plant(const Model& source)
    : model(source),
      unbuilt(unbuilt_pipes(source)),
      flow_to(source.links.size()),
      probes(source.output.probes.size()) {
  sites.reserve(model.nodes.size());
  for (const Node& node : model.nodes) {
    const std::size_t index = sites.size();
    sites.push_back({.head = node.head.value_or(node.elevation),
                     .elevation = node.elevation,
                     .demand = node.demand,
                     .leak = node.leak,
                     .fixed = node.head.has_value()});
    if (node.device) sites[index].store = &attach(attachments, index, node.device->clone());
    if (node.initial_head) attach(charges, index, std::make_unique<Charge>(*node.initial_head));
    add_outflows(index);
    if (node.leak > 0) open_spout(index);
  }
  for (const Event& event : model.events) {
    if (event.setting == Setting::leak && !model.analysis.transient())
      open_spout(event.subject.index);
  }
  links.reserve(model.links.size());
  for (const Link& link : model.links) {
    Branch& branch = links.emplace_back();
    branch.element = {Element::Kind::link, links.size() - 1};
    branch.from = link.from;
    branch.to = link.to;
    branch.device = link.device->clone();
    branch.closed = link.closed;
    branch.check_valve = link.check_valve;
    if (const Pipe* pipe = link.device->pipe())
      sites[link.to].drawn_on_the_way += pipe->data().draw_off;
    branch.seat_at_to = model.nodes[link.to].free_jet;
    branch.confine(branch.device->direction());
    if (link.check_valve || model.nodes[link.to].free_jet) branch.confine(1);
    if (model.nodes[link.from].free_jet) branch.confine(-1);
    branch.device->initialise(branch.point);
    if (link.closed) branch.device->set(Setting::status, 0, branch.point);
    branch.point.flow = (branch.forward ? 1 : -1) * branch.device->typical_flow();
  }
  for (const Element pipe : unbuilt) links[pipe.index].closed = true;
}

void Plant::add_outflows(std::size_t node) {
  const Node& source = model.nodes[node];
  for (const auto& emitter : source.emitters) attach(outflows, node, emitter->clone());
  const std::optional<PressureDriven>& law = model.operation.pressure_driven;
  if (!law || source.head) return;
  sites[node].tap =
      &attach(outflows, node,
              std::make_unique<Outflow>(OutflowData{.base_head = source.elevation + law->least,
                                                    .span = law->full - law->least,
                                                    .flow = std::max(source.demand, 0.0),
                                                    .exponent = law->exponent,
                                                    .capped = true}));
}

void Plant::ration(std::size_t node, const Branch& limiter) {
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
  for (const Branch& tap : rations) {
    sites[tap.from].tap = nullptr;
    sites[tap.from].limiter = nullptr;
  }
  rations.clear();
}

/// By node, whether its demand was driven by pressure.
std::vector<bool> Plant::turn_outflows_to_orifices() {
  const bool keeps_rations = model.analysis.type == Analysis::Type::rigid_column;
  std::vector<bool> driven(sites.size());
  for (Site& site : sites) {
    if (site.cut_off) site.demand = 0;
    site.cut_off = false;
    if (site.tap == nullptr || (keeps_rations && site.limiter != nullptr)) continue;
    if (site.demand > 0) site.demand = site.tap->point.flow;
    driven[site.tap->from] = true;
  }
  for (const Branch& outflow : outflows) {
    Site& site = sites[outflow.from];
    if (&outflow == site.tap) continue;
    const double pressure = site.head - model.nodes[outflow.from].elevation;
    if (pressure > kLeastPressure) {
      site.emitter += outflow.point.flow / std::sqrt(pressure);
    } else {
      site.demand += outflow.point.flow;
    }
  }
  if (!keeps_rations) end_rationing();
  for (Site& site : sites) {
    if (site.limiter == nullptr) site.tap = nullptr;
  }
  outflows.clear();
  return driven;
}

Branch& Plant::attach(std::deque<Branch>& branches, std::size_t node,
                      std::unique_ptr<Device> device) {
  Branch& branch = branches.emplace_back();
  branch.element = {Element::Kind::node, node};
  branch.from = node;
  branch.device = std::move(device);
  branch.confine(branch.device->direction());
  branch.device->initialise(branch.point);
  return branch;
}

void Plant::open_spout(std::size_t node) {
  Site& site = sites[node];
  const double elevation = model.nodes[node].elevation;
  if (site.spout == nullptr)
    site.spout = &attach(attachments, node, std::make_unique<Spout>(elevation));
  const double coefficient = draw(node).coefficient;
  static_cast<Spout&>(*site.spout->device).resize(coefficient);
  // Newton's method is slow to leave zero flow, so a spout that opens starts near its law.
  if (site.spout->point.flow == 0 && !site.spout->seated) {
    site.spout->point.flow = coefficient * std::sqrt(std::max(site.head - elevation, 1.0));
  }
}

void Plant::start(Journal& journal) {
  if (!unbuilt.empty())
    journal.note("too fine to pass any flow, so closed: " + journal.list(unbuilt));
  const auto start_device = [&](Branch& branch) {
    Remarks remarks;
    try {
      branch.device->start(branch.point, remarks);
    } catch (const std::domain_error& error) {
      throw ModelError(model.keys_of(branch.element),
                       model.label(branch.element) + " " + error.what());
    }
    // A pump that starts from rest has no duty point to judge.
    if (model.analysis.from_rest && branch.device->work(branch.point)) remarks.warnings.clear();
    journal.add(branch.element, remarks);
  };
  for (Branch& branch : links) start_device(branch);
  // An extended period has steps of hours, in which a surge tank or an air vessel only floats.
  if (model.analysis.type == Analysis::Type::extended_period) return;
  for (Branch& branch : attachments) start_device(branch);
  if (!model.analysis.transient()) return;

  charges.clear();
  const std::vector<bool> driven = turn_outflows_to_orifices();

  const bool orifices = model.analysis.demands == Analysis::Demands::orifice;
  std::vector<bool> spouting(sites.size());
  for (const Event& event : model.events) {
    if (event.subject.kind == Element::Kind::link) {
      Remarks remarks;
      links[event.subject.index].device->expect(event.setting, remarks);
      if (links[event.subject.index].closed && !model.links[event.subject.index].closed &&
          event.setting != Setting::status && event.setting != Setting::start) {
        remarks.notes.emplace_back(
            "starts closed, by a control or a pattern; its event moves no water unless another "
            "opens it");
      }
      journal.add(event.subject, remarks);
    }
    if (event.setting == Setting::leak ||
        (event.setting == Setting::demand && (orifices || driven[event.subject.index]))) {
      spouting[event.subject.index] = true;
    }
  }
  for (std::size_t node = 0; node < sites.size(); ++node) {
    Site& site = sites[node];
    const double pressure = site.head - model.nodes[node].elevation;
    if ((orifices || driven[node]) && pressure > kLeastPressure)
      site.root_pressure = std::sqrt(pressure);
    if (!spouting[node] && draw(node).coefficient == 0) continue;
    open_spout(node);
    site.spout->point.head_from = site.head;
    site.spout->point.flow = draw(node).coefficient * std::sqrt(std::max(pressure, 0.0));
    site.spout->seated = pressure < 0;
  }
}

double Plant::get(Element subject, Setting setting) const {
  if (subject.kind == Element::Kind::link) {
    const Branch& link = links[subject.index];
    if (setting == Setting::status) return link.closed ? 0 : 1;
    return link.device->get(setting, link.point).value();
  }
  const Site& site = sites[subject.index];
  if (setting == Setting::demand) return site.demand;
  if (setting == Setting::leak) return site.leak;
  if (setting == Setting::head) return site.head;
  return site.store->device->get(setting, site.store->point).value();
}

void Plant::set(Element subject, Setting setting, double value) {
  touched.push_back(subject);
  if (subject.kind == Element::Kind::link) {
    Branch& link = links[subject.index];
    link.device->set(setting, value, link.point);
    if (setting == Setting::status) link.closed = value == 0;
    if (setting == Setting::start && link.closed) set(subject, Setting::status, 1);
    return;
  }
  Site& site = sites[subject.index];
  if (setting == Setting::head) {
    site.head = value;
  } else if (setting == Setting::demand || setting == Setting::leak) {
    (setting == Setting::demand ? site.demand : site.leak) = value;
    if (site.spout != nullptr) open_spout(subject.index);
    if (site.tap != nullptr) site.tap->device->set(Setting::demand, site.demand, site.tap->point);
  } else {
    site.store->device->set(setting, value, site.store->point);
  }
}

double Plant::margin(const Condition& condition) const {
  const std::size_t index = condition.subject.index;
  double value = 0;
  switch (condition.quantity) {
    case Condition::Quantity::head:
      value = sites[index].head;
      break;
    case Condition::Quantity::pressure:
      value = model.medium.pressure(sites[index].head, sites[index].elevation);
      break;
    case Condition::Quantity::level:
      value = sites[index].store->device->level(sites[index].store->point).value();
      break;
    case Condition::Quantity::flow:
      value = links[index].point.flow;
      break;
  }
  return condition.above ? condition.value - value : value - condition.value;
}

Draw Plant::draw(std::size_t node) const {
  const Site& site = sites[node];
  const double leak =
      site.emitter + (site.leak > 0 ? site.leak * std::sqrt(2 * model.medium.gravity) : 0);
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

std::vector<double> Plant::deliveries() const {
  std::vector<double> flows(sites.size());
  for (std::size_t node = 0; node < sites.size(); ++node) {
    flows[node] = draw(node).fixed - sites[node].drawn_on_the_way +
                  (sites[node].spout != nullptr ? sites[node].spout->point.flow : 0);
  }
  for (const std::deque<Branch>* kind : {&outflows, &rations}) {
    for (const Branch& outflow : *kind) flows[outflow.from] += outflow.point.flow;
  }
  return flows;
}

std::array<double, 2> Plant::end_flows(std::size_t link) const {
  const Branch& branch = links[link];
  const Pipe* pipe = branch.device->pipe();
  const auto swelling = [&](std::size_t node) {
    return model.medium.swelling(sites[node].head, sites[node].elevation);
  };
  return {
      branch.point.flow * swelling(branch.from),
      (branch.point.flow - (pipe != nullptr ? pipe->data().draw_off : 0)) * swelling(branch.to)};
}

double Plant::inertia(const Branch& branch) const {
  const bool rigid = model.analysis.type == Analysis::Type::rigid_column && model.analysis.inertia;
  return rigid ? branch.device->inertia() : 0;
}

std::vector<Branch*> Plant::branches() {
  std::vector<Branch*> all;
  all.reserve(links.size() + attachments.size());
  for (Branch& link : links) all.push_back(&link);
  for (std::deque<Branch>* kind : {&attachments, &outflows, &rations, &charges}) {
    for (Branch& branch : *kind) all.push_back(&branch);
  }
  return all;
}

void Plant::share_heads() {
  for (Branch& link : links) {
    link.point.head_from = sites[link.from].head;
    link.point.head_to = sites[link.to].head;
  }
  for (std::deque<Branch>* kind : {&attachments, &outflows, &rations, &charges}) {
    for (Branch& branch : *kind) branch.point.head_from = sites[branch.from].head;
  }
}

void Plant::fill_rigid_pipes() {
  for (std::size_t link = 0;
       link < links.size() && model.analysis.type == Analysis::Type::water_hammer; ++link) {
    flow_to[link] = links[link].point.flow;
  }
  for (std::size_t index = 0; index < probes.size(); ++index) {
    const Probe& probe = model.output.probes[index];
    const Branch& link = links[probe.link];
    const PipeData& pipe = link.device->pipe()->data();
    const double head = link.head_along(probe.distance);
    double flow = link.point.flow - pipe.draw_off * probe.distance / pipe.length;
    if (model.medium.fluid.gas)
      flow *= model.medium.swelling(head, model.profile(model.links[probe.link])(probe.distance));
    probes[index] = {head, flow};
  }
}

}  // namespace pipewave::solver
