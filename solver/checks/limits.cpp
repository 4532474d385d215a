#include "solver/checks/limits.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "solver/plant/journal.h"

namespace pipewave::solver {
namespace {

using Limit = Finding::Limit;

double margin(const Finding& finding) {
  return finding.limit == Limit::min_pressure ? finding.reached - finding.allowed
                                              : finding.allowed - finding.reached;
}

/// Rounding error is no violation, but a value that is not a number is one.
bool violates(const Finding& finding) {
  return !(margin(finding) >=
           -1e-9 * (std::abs(finding.allowed) + (finding.limit == Limit::max_velocity ? 1 : 1e5)));
}

/// What the links at a node say of its highest pressure.
struct Cover {
  bool rated = false;
  bool by_unrated_pipe = false;
  std::optional<double> by_device;  // the lowest rating; a pipe answers for its own ends
};

std::vector<Cover> covers_of(const Network& network) {
  std::vector<Cover> covers(network.nodes.size());
  for (const Link& link : network.links) {
    const bool pipe = link.device->pipe() != nullptr;
    for (const std::size_t end : {link.from, link.to}) {
      Cover& cover = covers[end];
      cover.rated = cover.rated || link.rating;
      cover.by_unrated_pipe = cover.by_unrated_pipe || (pipe && !link.rating);
      if (!pipe && link.rating)
        cover.by_device = std::min(*link.rating, cover.by_device.value_or(HUGE_VAL));
    }
  }
  return covers;
}

void warn_of_uncovered(const Network& network, const std::vector<Cover>& covers,
                       RunResult& result) {
  if (network.limits.max_pressure || std::ranges::none_of(covers, &Cover::rated)) return;
  std::vector<Element> bare;
  for (std::size_t node = 0; node < covers.size(); ++node) {
    if (!covers[node].rated && !network.nodes[node].head)
      bare.push_back({Element::Kind::node, node});
  }
  if (bare.empty()) return;
  result.warnings.push_back("no rating covers " + listed(network, bare) +
                            ", so the highest pressure there is not judged; give a link there a "
                            "rating, or set limits.max_pressure");
}

std::vector<Finding> findings_of(const Network& network, std::span<const PipePressures> pipes,
                                 const std::vector<Cover>& covers, const RunResult& result) {
  const Limits& limits = network.limits;
  std::vector<Finding> findings;
  const auto add = [&](Element place, Limit limit, std::optional<double> allowed, double reached,
                       double error) {
    if (allowed) findings.push_back({place, limit, *allowed, reached, error});
  };
  for (std::size_t i = 0; i < pipes.size(); ++i) {
    const Element place = pipes[i].highest.place;
    const std::optional<double> rating = network.links[place.index].rating;
    add(place, rating ? Limit::rating : Limit::max_pressure, rating ? rating : limits.max_pressure,
        pipes[i].highest.pressure, pipes[i].highest.error);
    if (pipes[i].lowest_counts)
      add(place, Limit::min_pressure, limits.min_pressure, pipes[i].lowest.pressure,
          pipes[i].lowest.error);
    add(place, Limit::max_velocity, limits.max_velocity, result.pipes[i].velocity_max, 0);
  }
  for (std::size_t node = 0; node < covers.size(); ++node) {
    const Element place{Element::Kind::node, node};
    const double elevation = network.nodes[node].elevation;
    const double highest = network.medium.pressure(result.heads[node].highest, elevation);
    const double lowest = network.medium.pressure(result.heads[node].lowest, elevation);
    const double error = pressure_error(network, result, node, 1);
    add(place, Limit::rating, covers[node].by_device, highest, error);
    if (!covers[node].rated || covers[node].by_unrated_pipe)
      add(place, Limit::max_pressure, limits.max_pressure, highest, error);
    if (counts_as_low(network, node, lowest))
      add(place, Limit::min_pressure, limits.min_pressure, lowest,
          pressure_error(network, result, node, -1));
  }
  return findings;
}

}  // namespace

void judge_limits(const Network& network, std::span<const PipePressures> pipes, RunResult& result) {
  if (!network.has_limits()) return;
  const std::vector<Cover> covers = covers_of(network);
  warn_of_uncovered(network, covers, result);
  std::vector<Finding> findings = findings_of(network, pipes, covers, result);
  std::ranges::stable_sort(findings, {}, [](const Finding& finding) {
    return std::pair(finding.limit, std::isnan(margin(finding)) ? -HUGE_VAL : margin(finding));
  });
  Verdict& verdict = result.verdict;
  verdict.judged = true;
  for (const Finding& finding : findings) {
    if (verdict.margins.empty() || verdict.margins.back().limit != finding.limit)
      verdict.margins.push_back(finding);
    if (violates(finding)) {
      verdict.violations.push_back(finding);
    } else if (finding.is_doubtful()) {
      verdict.near_misses.push_back(finding);
    }
  }
}

}  // namespace pipewave::solver
