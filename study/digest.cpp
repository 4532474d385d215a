#include "study/digest.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>

#include "solver/simulate.h"

namespace pipewave::study {
namespace {

std::vector<io::Placed<Finding>> placed(const Network& network,
                                        const std::vector<Finding>& findings) {
  std::vector<io::Placed<Finding>> all;
  all.reserve(findings.size());
  for (const Finding& finding : findings) all.push_back({network.id_of(finding.place), finding});
  return all;
}

/// The verdict if nothing had moved.
Verdict verdict_at_rest(const Trial& run) {
  RunResult rest;
  rest.initial_flows = run.result.initial_flows;
  rest.onward_flows = run.result.onward_flows;
  rest.pipes = run.result.pipes;
  rest.grid = run.result.grid;
  for (const Extreme& head : run.result.heads) rest.heads.push_back(Extreme::of(head.initial));
  for (PipeResult& pipe : rest.pipes) pipe.velocity_max = std::abs(pipe.velocity);
  if (const std::optional<Envelope>& envelope = run.result.envelope)
    rest.envelope = {envelope->distance, envelope->elevation, envelope->initial, envelope->initial,
                     envelope->initial};
  solver::judge(run.network, rest, true);
  return std::move(rest.verdict);
}

std::int64_t places_newly_past(const Trial& run, const Trial& before) {
  if (run.result.verdict.violations.empty()) return 0;
  std::set<std::tuple<Element::Kind, std::size_t, Finding::Limit>> old;
  const bool steady = run.network.analysis.type == Analysis::Type::steady;
  const Verdict at_rest = steady ? before.result.verdict : verdict_at_rest(before);
  for (const Finding& finding : at_rest.violations)
    old.emplace(finding.place.kind, finding.place.index, finding.limit);
  std::set<std::pair<Element::Kind, std::size_t>> places;
  for (const Finding& finding : run.result.verdict.violations) {
    const auto [kind, index] = finding.place;
    if (!old.contains({kind, index, finding.limit})) places.emplace(kind, index);
  }
  return std::ssize(places);
}

io::RunVerdict verdict_of(const Trial& run, const Trial& before) {
  const Verdict& verdict = run.result.verdict;
  const Peak unknown{std::nan("")};
  io::RunVerdict own{.exit_status = verdict.violations.empty() ? io::kDone : io::kExceeded,
                     .highest = verdict.highest.overall().value_or(unknown).pressure,
                     .lowest = verdict.lowest.overall().value_or(unknown).pressure,
                     .swing = 0,
                     .newly_past = places_newly_past(run, before)};
  own.in_doubt = verdict.violations.empty()
                     ? verdict.judged && (run.result.ended_early || !verdict.near_misses.empty())
                     : std::ranges::all_of(verdict.violations, &Finding::is_doubtful);
  for (std::size_t node = 0; node < run.result.heads.size(); ++node) {
    const Extreme& head = run.result.heads[node];
    const double first = before.result.heads.at(node).initial;
    own.swing = std::max(own.swing, std::max(head.highest, first) - std::min(head.lowest, first));
  }
  if (verdict.margins.empty()) return own;
  const Finding& tightest =
      *std::ranges::min_element(verdict.margins, {}, &Finding::relative_margin);
  own.tightest = {run.network.id_of(tightest.place), tightest};
  return own;
}

}  // namespace

ScenarioRecord digest(const Trial& run, const Trial& before, const NodePlaces& nodes,
                      const DesignPoints& points) {
  const Network& network = run.network;
  const Verdict& verdict = run.result.verdict;
  ScenarioRecord record{.verdict = verdict_of(run, before),
                        .margins = placed(network, verdict.margins),
                        .violations = placed(network, verdict.violations),
                        .near_misses = placed(network, verdict.near_misses)};
  record.by_node.fill(std::vector(nodes.size(), std::nan("")));
  auto& [head_max, head_min, pressure_max, pressure_min] = record.by_node;
  for (std::size_t index = 0; index < network.nodes.size(); ++index) {
    const Node& node = network.nodes[index];
    const auto place = nodes.find(node.id);
    if (place == nodes.end()) throw InputError("solve must not change which nodes there are");
    const Extreme& head = run.result.heads[index];
    head_max[place->second] = head.highest;
    head_min[place->second] = head.lowest;
    pressure_max[place->second] = network.medium.pressure(head.highest, node.elevation);
    pressure_min[place->second] = network.medium.pressure(head.lowest, node.elevation);
  }
  points.sample(run, record.highest_heads, record.lowest_heads);
  for (std::size_t side = 0; const PressureBound* bound : {&verdict.highest, &verdict.lowest}) {
    if (const std::optional<Peak>& peak = bound->overall())
      record.peaks.at(side) = {network.id_of(peak->place), *peak};
    ++side;
  }
  return record;
}

}  // namespace pipewave::study
