#include "solver/checks/limits.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "solver/plant/journal.h"

namespace pipewave::solver {
namespace {

using Limit = Finding::Limit;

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
  for (std::size_t node = 0; node < covers.size(); ++node) {
    if (const std::optional<Along>& along = network.nodes[node].along) {
      const bool rated = network.links[along->link].rating.has_value();
      (rated ? covers[node].rated : covers[node].by_unrated_pipe) = true;
    }
  }
  return covers;
}

void warn_of_uncovered(const Network& network, const std::vector<Cover>& covers,
                       RunResult& result) {
  if (network.limits.max_pressure || std::ranges::none_of(covers, &Cover::rated)) return;
  const std::vector<Limits> local = local_limits_by(network, Element::Kind::node);
  std::vector<Element> bare;
  for (std::size_t node = 0; node < covers.size(); ++node) {
    if (!covers[node].rated && !network.nodes[node].head && !local[node].max_pressure)
      bare.push_back({Element::Kind::node, node});
  }
  if (bare.empty()) return;
  result.warnings.push_back("no rating covers " + listed(network, bare) +
                            ", so the highest pressure there is not judged; give a link there a "
                            "rating, or set limits.max_pressure");
}

/// The general max_pressure does not hold where a rating does.
Limits limits_at(const Network& network, Limits local, bool rated) {
  Limits general = network.limits;
  if (rated) general.max_pressure.reset();
  local.tighten(general);
  return local;
}

struct Findings {
  void add(Element place, Limit limit, std::optional<double> allowed, double reached,
           double error) {
    if (allowed) all.push_back({place, limit, *allowed, reached, error});
  }

  std::vector<Finding> all;
};

/// The tighter of two demands on one place: its start must keep the limit itself, and what follows
/// the limit with its allowance.
Finding against_highest(const Network& network, Finding finding, const Station& station,
                        const Limits& limits) {
  const double allowance = network.analysis.transient() ? limits.surge_allowance.value_or(0) : 0;
  Finding start = finding;
  start.reached = network.medium.pressure(station.initial, station.elevation);
  finding.allowed += allowance * std::abs(finding.allowed);
  finding.reached = network.medium.pressure(station.highest, station.elevation);
  finding.error = network.medium.specific_weight() * station.highest_error;
  return start.margin() < finding.margin() ? start : finding;
}

/// The worst along a pipe. Each step holds from its distance up to the next one, both ends
/// included.
Finding along_pipe(const Network& network, const RunResult& result, Finding finding,
                   const std::vector<Curve::Knot>& steps, const Limits& limits) {
  const std::vector<Station> stations = stations_along(network, result, finding.place.index);
  std::optional<Finding> worst;
  const auto judge = [&](const Station& station, double allowed) {
    finding.allowed = allowed;
    const Finding here = against_highest(network, finding, station, limits);
    if (!worst || here.order() < worst->order()) worst = here;
  };
  auto step = steps.begin();
  for (std::size_t i = 0; i < stations.size(); ++i) {
    for (; i > 0 && step + 1 != steps.end() && step[1].x <= stations[i].distance; ++step)
      judge(between(stations[i - 1], stations[i], step[1].x), std::min(step[0].y, step[1].y));
    judge(stations[i], step->y);
  }
  return worst.value();
}

void find_in_pipes(const Network& network, std::span<const PipePressures> pipes,
                   const RunResult& result, Findings& findings) {
  const std::vector<Limits> local = local_limits_by(network, Element::Kind::link);
  for (std::size_t i = 0; i < pipes.size(); ++i) {
    const PipePressures& pipe = pipes[i];
    const Element place = pipe.highest.place;
    const std::optional<double> rating = network.links[place.index].rating;
    const Limits limits = limits_at(network, local[place.index], rating.has_value());
    const std::vector<Curve::Knot>& ratings = network.links[place.index].ratings;
    for (const auto& [limit, allowed] :
         {std::pair(Limit::rating, rating), {Limit::max_pressure, limits.max_pressure}}) {
      const bool stepped = limit == Limit::rating && !ratings.empty();
      if (allowed && (stepped || limits.surge_allowance)) {
        findings.all.push_back(
            along_pipe(network, result, {place, limit},
                       stepped ? ratings : std::vector<Curve::Knot>{{0, *allowed}}, limits));
      } else {
        findings.add(place, limit, allowed, pipe.highest.pressure, pipe.highest.error);
      }
    }
    if (pipe.lowest_counts)
      findings.add(place, Limit::min_pressure, limits.min_pressure, pipe.lowest.pressure,
                   pipe.lowest.error);
    findings.add(place, Limit::max_velocity, limits.max_velocity, result.pipes[i].velocity_max, 0);
    findings.add(place, Limit::max_pressure_range, limits.max_pressure_range, pipe.widest.pressure,
                 pipe.widest.error);
  }
}

void find_at_nodes(const Network& network, const std::vector<Cover>& covers,
                   const RunResult& result, Findings& findings) {
  const std::vector<Limits> local = local_limits_by(network, Element::Kind::node);
  for (std::size_t node = 0; node < covers.size(); ++node) {
    const Element place{Element::Kind::node, node};
    const double elevation = network.nodes[node].elevation;
    const double highest = network.medium.pressure(result.heads[node].highest, elevation);
    const double lowest = network.medium.pressure(result.heads[node].lowest, elevation);
    const double above = pressure_error(network, result, node, 1);
    const double below = pressure_error(network, result, node, -1);
    const Limits limits =
        limits_at(network, local[node], covers[node].rated && !covers[node].by_unrated_pipe);
    const Station station{.elevation = elevation,
                          .highest = result.heads[node].highest,
                          .highest_error = above / network.medium.specific_weight(),
                          .initial = result.heads[node].initial};
    for (const auto& [limit, allowed] : {std::pair(Limit::rating, covers[node].by_device),
                                         {Limit::max_pressure, limits.max_pressure}}) {
      if (allowed)
        findings.all.push_back(against_highest(network, {place, limit, *allowed}, station, limits));
    }
    // A limit that names the node holds even where its pressure is given.
    findings.add(place, Limit::min_pressure,
                 (counts_as_low(network, node, lowest) ? limits : local[node]).min_pressure, lowest,
                 below);
    findings.add(place, Limit::max_pressure_range, limits.max_pressure_range, highest - lowest,
                 above + below);
  }
}

void find_at_pumps(const Network& network, const RunResult& result, Findings& findings) {
  const std::vector<Limits> local = local_limits_by(network, Element::Kind::link);
  for (const auto& [device, reading, range] : result.ranges) {
    if (reading->name != "pump_speed") continue;
    findings.add(device, Limit::max_reverse_speed,
                 limits_at(network, local[device.index], false).max_reverse_speed,
                 std::max(0.0, -range.lowest), 0);
  }
}

}  // namespace

void judge_limits(const Network& network, std::span<const PipePressures> pipes, RunResult& result) {
  if (!network.has_limits()) return;
  const std::vector<Cover> covers = covers_of(network);
  warn_of_uncovered(network, covers, result);
  Findings found;
  find_in_pipes(network, pipes, result, found);
  find_at_nodes(network, covers, result, found);
  find_at_pumps(network, result, found);
  std::vector<Finding>& findings = found.all;
  std::ranges::stable_sort(findings, {}, &Finding::order);
  Verdict& verdict = result.verdict;
  verdict.judged = true;
  for (const Finding& finding : findings) {
    if (verdict.margins.empty() || verdict.margins.back().limit != finding.limit)
      verdict.margins.push_back(finding);
    if (finding.relative_margin() < 0) {
      verdict.violations.push_back(finding);
    } else if (finding.is_doubtful()) {
      verdict.near_misses.push_back(finding);
    }
  }
}

}  // namespace pipewave::solver
