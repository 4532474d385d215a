#include "solver/run/rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <utility>

#include "models/errors.h"

namespace pipewave::solver {
namespace {

std::vector<std::size_t> chosen(const std::optional<std::vector<std::size_t>>& listed,
                                std::size_t count) {
  if (listed) return *listed;
  std::vector<std::size_t> all(count);
  std::iota(all.begin(), all.end(), std::size_t{0});
  return all;
}

bool draws(const Network& network) {
  return std::ranges::any_of(network.nodes,
                             [](const Node& node) {
                               return node.demand != 0 || node.leak > 0 || !node.emitters.empty();
                             }) ||
         std::ranges::any_of(network.events, [](const Event& event) {
           return event.quantity == Quantity::demand || event.quantity == Quantity::leak;
         });
}

}  // namespace

Rows::Rows(const Plant& plant, Recorder& recorder, bool wanted)
    : plant_(plant),
      recorder_(recorder),
      nodes_(chosen(plant.network.output.nodes, plant.network.as_drawn().nodes.size())),
      links_(chosen(plant.network.output.links, plant.network.as_drawn().links.size())),
      legs_(plant),
      wanted_(wanted) {
  const Network& network = plant.network;
  both_ends_ = network.analysis.type == Analysis::Type::water_hammer;
  cavities_ = both_ends_ && network.analysis.cavitation != Analysis::Cavitation::none;
  deliveries_ = !plant.outflows.empty() || !plant.rations.empty() ||
                (network.analysis.transient() && draws(network));
  const bool gas = network.medium.fluid.gas.has_value();
  uneven_ = gas || std::ranges::any_of(plant.sites,
                                       [](const Site& site) { return site.drawn_on_the_way != 0; });
  last_pieces_.reserve(links_.size());
  for (const std::size_t link : links_) {
    last_pieces_.push_back(network.last_piece(link));
    if (last_pieces_.back() != link) far_pieces_.push_back(last_pieces_.back());
  }
  uneven_ = uneven_ || (!far_pieces_.empty() && !both_ends_);
  const auto add = [&](const char* name, const char* units, const char* long_name) {
    layout_.series.push_back({name, units, long_name, layout_.axes.size() - 1});
  };
  if (!nodes_.empty()) {
    Axis& axis = layout_.axes.emplace_back(Axis{"node"});
    axis.ids.reserve(nodes_.size());
    for (const std::size_t node : nodes_) axis.ids.push_back(network.nodes[node].id);
    add("head", "m", "piezometric head");
    add("pressure", "Pa", "gauge pressure");
    if (cavities_) add("cavity_volume", "m3", "volume of the cavity");
    if (deliveries_) add("outflow", "m3/s", "demand, emitters and leaks as delivered");
  }
  if (!links_.empty()) {
    Axis& axis = layout_.axes.emplace_back(Axis{"link"});
    axis.ids.reserve(links_.size());
    for (const std::size_t link : links_) axis.ids.push_back(network.links[link].id);
    add("flow", "m3/s", "flow at the from end");
    if (both_ends_ || uneven_) add("flow_to", "m3/s", "flow at the to end");
    if (gas) add("mass_flow", "kg/s", "mass flow at the from end");
  }
  if (network.recorded_probes > 0) {
    Axis& axis = layout_.axes.emplace_back(Axis{"probe"});
    for (const Probe& probe : std::span(network.output.probes).first(network.recorded_probes)) {
      axis.ids.push_back(probe.id);
      probe_elevations_.push_back(network.profile(network.links[probe.link])(probe.distance));
    }
    add("probe_head", "m", "piezometric head at the probe");
    add("probe_flow", "m3/s", "flow at the probe");
    add("probe_pressure", "Pa", "gauge pressure at the probe");
  }
  if (!network.output.legs.empty()) {
    Axis& axis = layout_.axes.emplace_back(Axis{"leg"});
    for (const Leg& leg : network.output.legs) axis.ids.push_back(leg.id);
    add("force", "N", "net push of the liquid on the leg, toward its to end");
  }
  add_device_series();
  row_.resize(layout_.row_width());
}

// Devices that share an axis have the same readings.
void Rows::add_device_series() {
  std::vector<std::vector<const Component*>> kinds;
  const auto sort_in = [&](const Component* device) {
    const Readings* readings = device != nullptr ? device->gauges().readings() : nullptr;
    if (readings == nullptr || readings->series.empty()) return;
    const auto kind = std::ranges::find(
        kinds, readings->kind, [](auto& members) { return members[0]->gauges().readings()->kind; });
    (kind == kinds.end() ? kinds.emplace_back() : *kind).push_back(device);
  };
  for (const std::size_t link : links_) sort_in(&plant_.links[link]);
  for (const auto& [link, pipe] : plant_.network.divided) {
    if (pipe.valve && std::ranges::binary_search(links_, link)) sort_in(&plant_.links[*pipe.valve]);
  }
  for (const std::size_t node : nodes_) sort_in(plant_.sites[node].store);
  for (const auto& members : kinds) {
    const Readings& readings = *members[0]->gauges().readings();
    Axis& axis = layout_.axes.emplace_back(Axis{std::string(readings.kind)});
    for (const Component* device : members)
      axis.ids.push_back(plant_.network.id_of(device->element));
    for (const Reading& reading : readings.series) {
      const auto lacks_data = [&](const Component* device) {
        return std::isnan(device->measure(reading.quantity).value());
      };
      if (reading.quantity == Quantity::npsh_required && std::ranges::all_of(members, lacks_data))
        continue;
      layout_.series.push_back({std::string(reading.name), std::string(reading.units),
                                std::string(reading.long_name), layout_.axes.size() - 1});
      for (const Component* device : members) gauges_.push_back({device, reading.quantity});
    }
  }
}

void Rows::begin(double expected_rows) {
  constexpr double kMostRows = 1e9;
  if (expected_rows > kMostRows) {
    const bool given = plant_.network.output.interval.has_value();
    throw ModelError({given ? "output" : "analysis", given ? "interval" : "duration"},
                     fmt::format("the run would record {:.3g} rows, and the limit is {:.3g}; give "
                                 "a longer output.interval",
                                 expected_rows, kMostRows));
  }
  layout_.expected_rows = static_cast<std::size_t>(expected_rows);
  layout_.may_stop_early = plant_.network.analysis.stop_when.has_value();
  recorder_.begin(layout_);
}

void Rows::record(double time) {
  const Medium medium = plant_.network.medium;
  const std::size_t count = nodes_.size();
  double* value = row_.data();
  for (const std::size_t node : nodes_) {
    const Site& site = plant_.sites[node];
    value[0] = site.head;
    value[count] = medium.pressure(site.head, site.elevation);
    if (cavities_) value[2 * count] = site.cavity_volume;
    ++value;
  }
  value += (cavities_ ? 2 : 1) * count;
  if (deliveries_) {
    for (const std::size_t node : nodes_) *value++ = plant_.delivery(node);
  }
  for (std::size_t end = 0; uneven_ && end < 2; ++end) {
    for (const std::size_t link : end == 0 ? links_ : last_pieces_)
      *value++ = plant_.end_flows(link)[end];
  }
  if (!uneven_ || medium.fluid.gas) {
    const double scale = medium.fluid.gas ? medium.fluid.density : 1;
    for (const std::size_t link : links_) *value++ = scale * plant_.links[link].point.flow;
  }
  if (both_ends_) {
    for (const std::size_t link : last_pieces_) *value++ = plant_.flow_to[link];
  }
  const auto probes = std::span(plant_.probes).first(plant_.network.recorded_probes);
  for (const ProbeValue& probe : probes) *value++ = probe.head;
  for (const ProbeValue& probe : probes) *value++ = probe.flow;
  for (std::size_t i = 0; i < probes.size(); ++i)
    *value++ = medium.pressure(probes[i].head, probe_elevations_[i]);
  forces_.clear();
  legs_.read(forces_);
  value = std::ranges::copy(forces_, value).out;
  for (const Gauge& gauge : gauges_) {
    *value++ = gauge.device->measure(gauge.quantity).value();
  }
  last_time_ = time;
  recorder_.record(time, row_);
}

}  // namespace pipewave::solver
