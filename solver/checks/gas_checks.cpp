#include "solver/checks/gas_checks.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "models/errors.h"
#include "models/pipe/pipe.h"

namespace pipewave::solver {
namespace {

constexpr double kNoticeableLinePack = 0.1;

bool is_vacuum(const Plant& plant, std::size_t node) {
  return plant.sites[node].head <= -plant.network.medium.scale_height();
}

[[noreturn]] void refuse_flow(const Plant& plant, const Component& link, std::string_view why,
                              double time) {
  throw SolveError(fmt::format(
      "{}{} cannot pass {:.4g} kg/s: {}", time > 0 ? fmt::format("at t = {:.6g} s, ", time) : "",
      plant.network.label(link.element),
      std::abs(link.point.flow) * plant.network.medium.fluid.density, why));
}

void warn_of_line_pack(const Plant& plant, Journal& journal) {
  double pipes = 0;
  double receivers = 0;
  for (const Component& link : plant.links) {
    if (const Pipe* pipe = link.pipe()) pipes += pipe->area() * pipe->data().length;
  }
  for (const Site& site : plant.sites) {
    if (site.store != nullptr) receivers += site.store->measure(Quantity::volume).value_or(0);
  }
  if (receivers == 0 || pipes <= kNoticeableLinePack * receivers) return;
  journal.warn(
      fmt::format("the pipes hold {:.3g} m3 beside the receivers' {:.3g} m3, but only receivers "
                  "store gas in this "
                  "model; add that volume to a receiver",
                  pipes, receivers));
}

}  // namespace

double mach_number(const Plant& plant, const Component& link) {
  const Pipe* pipe = link.pipe();
  if (pipe == nullptr) return 0;
  const auto [entering, leaving] = plant.end_flows(link.element.index);
  return std::max(std::abs(entering), std::abs(leaving)) /
         (pipe->area() * std::sqrt(plant.network.medium.fluid.gas->pressure_per_density()));
}

void check_gas_lines(const Plant& plant, double time) {
  if (!plant.network.medium.fluid.gas) return;
  for (const Component& link : plant.links) {
    if (link.shut() || is_vacuum(plant, link.from) == is_vacuum(plant, link.to)) continue;
    refuse_flow(plant, link,
                "its pressure would fall below a vacuum; widen it, or raise the pressure before it",
                time);
  }
  for (const Component& link : plant.links) {
    if (!(mach_number(plant, link) >= 1)) continue;
    refuse_flow(
        plant, link,
        "the gas would reach the speed of sound in it; widen it, or stand an orifice in for it",
        time);
  }
}

void refuse_choked_supply(const Plant& plant, const std::vector<Element>& starved) {
  if (!plant.network.medium.fluid.gas) return;
  for (const Component& link : plant.links) {
    if (!link.law->choked()) continue;
    const std::size_t fed = link.point.flow > 0 ? link.to : link.from;
    if (plant.sites[fed].fixed || plant.sites[fed].store != nullptr) continue;
    throw SolveError(fmt::format("{} chokes at {:.4g} kg/s, and cannot pass what {} takes",
                                 plant.network.label(link.element),
                                 std::abs(link.point.flow) * plant.network.medium.fluid.density,
                                 plant.network.label(starved.front())));
  }
}

void judge_gas(const Plant& plant, Journal& journal) {
  const Network& network = plant.network;
  const std::optional<Gas>& gas = network.medium.fluid.gas;
  if (!gas) return;
  double highest = 0;
  for (const Site& site : plant.sites)
    highest = std::max(highest, network.medium.absolute_pressure(site.head, site.elevation));
  if (gas->ideal_up_to && highest > *gas->ideal_up_to) {
    journal.warn(
        fmt::format("at {:.3g} bar absolute this gas is over 3 % from ideal; give the fluid its "
                    "compressibility",
                    highest / 1e5));
  }
  if (network.analysis.transient()) warn_of_line_pack(plant, journal);
}

}  // namespace pipewave::solver
