#include "solver/checks/pressure_range.h"

#include <algorithm>
#include <cmath>

#include "solver/plant/journal.h"

namespace pipewave::solver {
namespace {

/// Heads closer than this are a tie, which goes to the node: it has a name and a time.
constexpr double kHeadTie = 1e-3;

/// `sign` is 1 for the highest pressure, and −1 for the lowest.
std::optional<Peak> at_nodes(double sign, const Network& network, const RunResult& result,
                             bool all) {
  const std::vector<Extreme>& heads = result.heads;
  std::optional<Peak> peak;
  for (std::size_t node = 0; node < heads.size(); ++node) {
    const Extreme& head = heads[node];
    const double pressure = network.medium.pressure(sign > 0 ? head.highest : head.lowest,
                                                    network.nodes[node].elevation);
    if (!std::isfinite(pressure) || (peak && sign * pressure <= sign * peak->pressure)) continue;
    if (!all && !counts_as_low(network, node, pressure)) continue;
    peak = Peak{pressure, pressure / network.medium.specific_weight(), {Element::Kind::node, node}};
    peak->error = pressure_error(network, result, node, sign);
    if (network.analysis.type != Analysis::Type::steady)
      peak->time = sign > 0 ? head.time_of_highest : head.time_of_lowest;
  }
  return peak;
}

PressureBound bound_of(double sign, const Network& network, std::span<const PipePressures> pipes,
                       const RunResult& result) {
  PressureBound bound{at_nodes(sign, network, result, sign > 0)};
  double record = bound.at_node ? sign * bound.at_node->pressure_head + kHeadTie : -HUGE_VAL;
  if (!bound.at_node) bound.at_node = at_nodes(sign, network, result, true);
  if (!bound.at_node) return bound;
  for (const PipePressures& pipe : pipes) {
    const Peak& peak = sign > 0 ? pipe.highest : pipe.lowest;
    if ((sign < 0 && !pipe.lowest_counts) || !std::isfinite(peak.pressure) ||
        sign * peak.pressure_head <= record)
      continue;
    record = sign * peak.pressure_head;
    bound.in_pipe = peak;
  }
  return bound;
}

void warn_of_hidden_boiling(const Network& network, std::span<const PipePressures> pipes,
                            RunResult& result) {
  const auto tells_of_it = [](const std::string& text) { return text.starts_with("cavitation"); };
  if (network.medium.fluid.gas || std::ranges::any_of(result.warnings, tells_of_it)) return;
  std::vector<Element> boiling;
  for (const PipePressures& pipe : pipes) {
    if (pipe.lowest.pressure_head < network.medium.vapour_head() - kHeadTie)
      boiling.push_back(pipe.lowest.place);
  }
  if (boiling.empty()) return;
  result.warnings.push_back("cavitation: the static pressure falls below vapour pressure in " +
                            listed(network, boiling) + ", where no cavity is modelled; " +
                            (result.grid ? "use a shorter time_step, or put a node at the crest"
                                         : "the flow is overstated, so widen or lower the pipe"));
}

}  // namespace

void find_pressure_range(const Network& network, std::span<const PipePressures> pipes,
                         RunResult& result) {
  result.verdict.highest = bound_of(1, network, pipes, result);
  result.verdict.lowest = bound_of(-1, network, pipes, result);
  warn_of_hidden_boiling(network, pipes, result);
}

}  // namespace pipewave::solver
