// From the steady state to the start of a run.
#include "solver/plant/plant.h"

#include <cmath>
#include <stdexcept>
#include <utility>

#include "models/errors.h"

namespace pipewave::solver {
namespace {

/// Below this pressure head, in metres, a flow cannot size an orifice.
constexpr double kLeastPressure = 1e-5;

}  // namespace

// An emitter that follows the root of its pressure joins the node's spout, which has a closed form.
// Returns, by node, whether its demand is to be an orifice.
std::vector<bool> Plant::settle_outflows() {
  const bool keeps_rations = network.analysis.type == Analysis::Type::rigid_column;
  std::vector<bool> changed(sites.size());
  for (const Event& event : network.events) {
    if (event.quantity == Quantity::demand) changed[event.subject.index] = true;
  }
  std::vector<bool> orifices(sites.size());
  for (std::size_t node = 0; node < sites.size(); ++node) {
    Site& site = sites[node];
    const std::optional<DemandLaw> own = network.nodes[node].demand_law;
    if (std::exchange(site.cut_off, false)) site.demand = 0;
    orifices[node] = own.value_or(network.analysis.demands) == DemandLaw::orifice;
    if (site.tap == nullptr) continue;
    const bool keeps_law = site.limiter != nullptr
                               ? keeps_rations
                               : own != DemandLaw::orifice && (site.demand > 0 || changed[node]);
    orifices[node] = !keeps_law;
    if (keeps_law) continue;
    if (site.demand > 0) site.demand = site.tap->point.flow;
    std::exchange(site.tap, nullptr)->closed = true;
  }
  if (!keeps_rations) end_rationing();
  for (Component& outflow : std::exchange(outflows, {})) {
    Site& site = sites[outflow.from];
    if (const std::optional<double> coefficient = outflow.get(Quantity::setting)) {
      site.emitter += *coefficient;
    } else if (!outflow.closed) {
      const bool is_tap = site.tap == &outflow;
      outflows.push_back(std::move(outflow));
      if (is_tap) site.tap = &outflows.back();
    }
  }
  return orifices;
}

// Air follows the water back into a pipe, so in water hammer an outlet is no shut valve.
void Plant::open_outfalls() {
  for (Component& link : links) {
    const bool at_to = network.nodes[link.to].free_jet;
    if (at_to == network.nodes[link.from].free_jet || link.check_valve ||
        !link.law->is_plain_loss())
      continue;
    const bool gated =
        network.operation.epanet_rules && sites[at_to ? link.from : link.to].store != nullptr;
    link.lifts_once = !gated;
    if (link.lifts_once && !link.seated) link.forward = link.backward = true;
  }
}

void Plant::start_loops() {
  for (ControlLoop& loop : loops) {
    const Controller& controller = loop.controller();
    loop.start(get(controller.driven), error_of(controller));
  }
}

void Plant::start(Journal& journal) {
  if (!network.unbuilt.empty())
    journal.note("too fine to pass any flow, so closed: " + journal.list(network.unbuilt));
  const auto start_device = [&](Component& branch) {
    Remarks remarks;
    try {
      branch.start(remarks);
    } catch (const std::domain_error& error) {
      throw ModelError(network.keys_of(branch.element),
                       network.label(branch.element) + " " + error.what());
    }
    journal.add(branch.element, remarks);
  };
  for (Component& branch : links) start_device(branch);
  // An extended period has steps of hours, in which a surge tank or an air vessel only floats.
  if (network.analysis.type == Analysis::Type::extended_period) return;
  for (Component& branch : attachments) start_device(branch);
  if (!network.analysis.transient()) return;

  charges.clear();
  start_loops();
  const std::vector<bool> orifices = settle_outflows();
  if (network.analysis.type == Analysis::Type::water_hammer) open_outfalls();

  std::vector<bool> spouting(sites.size());
  for (const Event& event : network.events) {
    if (event.subject.kind == Element::Kind::link) {
      Remarks remarks;
      links[event.subject.index].expect(event.quantity, remarks);
      if (!event.among_many && links[event.subject.index].closed &&
          !network.links[event.subject.index].closed && event.quantity != Quantity::status &&
          event.quantity != Quantity::opening && event.quantity != Quantity::start) {
        remarks.notes.emplace_back(
            "starts closed, by a control or a pattern; its event moves no water unless another "
            "opens it");
      }
      journal.add(event.subject, remarks);
    }
    if (event.quantity == Quantity::leak ||
        (event.quantity == Quantity::demand && orifices[event.subject.index])) {
      spouting[event.subject.index] = true;
    }
  }
  for (std::size_t node = 0; node < sites.size(); ++node) {
    Site& site = sites[node];
    const double pressure = site.head - network.nodes[node].elevation;
    if (orifices[node] && pressure > kLeastPressure) site.root_pressure = std::sqrt(pressure);
    if (!spouting[node] && draw(node).coefficient == 0) continue;
    open_spout(node);
    site.spout->point.head_from = site.head;
    site.spout->point.flow = draw(node).coefficient * std::sqrt(std::max(pressure, 0.0));
    site.spout->seated = pressure < 0;
  }
}

}  // namespace pipewave::solver
