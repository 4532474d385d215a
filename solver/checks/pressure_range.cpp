#include "solver/checks/pressure_range.h"

#include <cmath>
#include <vector>

namespace pipewave::solver {
namespace {

// Heads closer than this are a tie, which goes to the node: it has a name and a time.
constexpr double kHeadTie = 1e-3;

enum class Side { highest, lowest };

double sign_of(Side side) { return side == Side::highest ? 1 : -1; }

/// The index of the most extreme finite head among those that count.
template <class HeadAt, class Counts>
std::optional<std::size_t> most_extreme(Side side, std::size_t size, const HeadAt& head_at,
                                        const Counts& counts) {
  std::optional<std::size_t> found;
  double record = -HUGE_VAL;
  for (std::size_t i = 0; i < size; ++i) {
    const double score = sign_of(side) * head_at(i);
    if (score > record && std::isfinite(score) && counts(i)) {
      record = score;
      found = i;
    }
  }
  return found;
}

std::optional<Peak> at_nodes(Side side, const Network& network, const std::vector<Extreme>& heads) {
  const bool highest = side == Side::highest;
  const auto pressure = [&](std::size_t i) {
    return network.medium.pressure(highest ? heads[i].highest : heads[i].lowest,
                                   network.nodes[i].elevation);
  };
  const auto head_at = [&](std::size_t i) {
    return pressure(i) / network.medium.specific_weight();
  };
  auto found = most_extreme(side, heads.size(), head_at, [&](std::size_t i) {
    return highest || network.medium.fluid.gas || !network.nodes[i].head || head_at(i) < -kHeadTie;
  });
  if (!found) found = most_extreme(side, heads.size(), head_at, [](std::size_t) { return true; });
  if (!found) return std::nullopt;

  Peak peak{pressure(*found), head_at(*found), {Element::Kind::node, *found}};
  if (network.analysis.type != Analysis::Type::steady)
    peak.time = highest ? heads[*found].time_of_highest : heads[*found].time_of_lowest;
  return peak;
}

std::optional<Peak> in_pipe(Side side, const Medium& medium, const Envelope& envelope,
                            const PipeResult& pipe) {
  const std::vector<double>& heads = side == Side::highest ? envelope.highest : envelope.lowest;
  const auto head_at = [&](std::size_t i) {
    return medium.pressure(heads[pipe.first_point + i], envelope.elevation[pipe.first_point + i]) /
           medium.specific_weight();
  };
  const auto is_dip = [&](std::size_t i) {
    return i > 0 && i + 1 < pipe.points && head_at(i) <= head_at(i - 1) &&
           head_at(i) <= head_at(i + 1);
  };
  const auto found = most_extreme(side, pipe.points, head_at, [&](std::size_t i) {
    return side == Side::highest || head_at(i) < -kHeadTie || is_dip(i);
  });
  if (!found) return std::nullopt;
  return Peak{head_at(*found) * medium.specific_weight(),
              head_at(*found),
              {Element::Kind::link, pipe.link},
              envelope.distance[pipe.first_point + *found]};
}

PressureBound bound_of(Side side, const Network& network, const RunResult& result) {
  PressureBound bound{at_nodes(side, network, result.heads)};
  if (!bound.at_node || !result.envelope) return bound;
  double record = sign_of(side) * bound.at_node->pressure_head + kHeadTie;
  for (const PipeResult& pipe : result.pipes) {
    const std::optional<Peak> peak = in_pipe(side, network.medium, *result.envelope, pipe);
    if (!peak || sign_of(side) * peak->pressure_head <= record) continue;
    record = sign_of(side) * peak->pressure_head;
    bound.in_pipe = peak;
  }
  return bound;
}

}  // namespace

void find_pressure_range(const Network& network, RunResult& result) {
  result.verdict.highest = bound_of(Side::highest, network, result);
  result.verdict.lowest = bound_of(Side::lowest, network, result);
}

}  // namespace pipewave::solver
