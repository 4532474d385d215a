#include "study/worst.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "models/results/verdict_columns.h"

namespace pipewave::study {
namespace {

using PlacedFinding = io::Placed<Finding>;

/// Whether a score, of which more is worse, takes the record from another.
bool beats(double score, std::int64_t scenario, double record, std::int64_t holder) {
  return !std::isnan(score) &&
         (std::isnan(record) || score > record || (score == record && scenario <= holder));
}

template <class Findings>
void keep_worst(Findings& kept, std::vector<PlacedFinding> given, std::int64_t scenario,
                bool by_place) {
  for (PlacedFinding& one : given) {
    one.scenario = scenario;
    const auto [entry, is_new] =
        kept.try_emplace({one.found.limit, by_place ? one.found.place.kind : Element::Kind::node,
                          by_place ? one.id : ""},
                         one);
    PlacedFinding& record = entry->second;
    if (beats(-one.found.margin(), scenario, -record.found.margin(), record.scenario))
      record = std::move(one);
  }
}

template <class Findings>
Table findings_table(const char* name, const Findings& findings) {
  std::vector<PlacedFinding> rows;
  rows.reserve(findings.size());
  for (const auto& entry : findings) rows.push_back(entry.second);
  std::ranges::stable_sort(rows, {}, [](const PlacedFinding& row) { return row.found.order(); });
  Table table{name};
  const TableBuilder columns(table, rows.size());
  add_findings(
      columns, [&](auto i) { return rows[i].id; }, [&](auto i) { return rows[i].found; }, true);
  columns.add("scenario", "1", "the scenario that governs, from 0",
              [&](auto i) { return rows[i].scenario; });
  return table;
}

void keep_columns(Table& table, std::initializer_list<std::string_view> names) {
  std::erase_if(table.columns,
                [&](const Column& column) { return std::ranges::count(names, column.name) == 0; });
}

}  // namespace

Worst::Records::Records(std::size_t places, double direction)
    : sign(direction), values(places, std::nan("")), scenarios(places, -1) {}

void Worst::Records::include(const std::vector<double>& given, std::int64_t scenario) {
  if (given.size() != values.size()) throw FileError("the record of a run does not fit this study");
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!beats(sign * given[i], scenario, sign * values[i], scenarios[i])) continue;
    values[i] = given[i];
    scenarios[i] = scenario;
  }
}

Worst::Worst(const DesignPoints& points, const std::vector<std::string>& nodes)
    : points_(points),
      nodes_(nodes),
      highest_heads_(points.size(), 1),
      lowest_heads_(points.size(), -1) {
  for (const double sign : {1, -1, 1, -1}) by_node_.emplace_back(nodes.size(), sign);
}

void Worst::include(const ScenarioRecord& record, std::int64_t scenario) {
  for (std::size_t i = 0; i < by_node_.size(); ++i)
    by_node_[i].include(record.by_node.at(i), scenario);
  highest_heads_.include(record.highest_heads, scenario);
  lowest_heads_.include(record.lowest_heads, scenario);
  for (std::size_t side = 0; side < peaks_.size(); ++side) {
    const double sign = side == 0 ? 1 : -1;
    const auto& given = record.peaks.at(side);
    auto& kept = peaks_.at(side);
    if (!given || (kept && !beats(sign * given->found.pressure, scenario,
                                  sign * kept->found.pressure, kept->scenario)))
      continue;
    kept = {given->id, given->found, scenario};
  }
  keep_worst(margins_, record.margins, scenario, false);
  keep_worst(violations_, record.violations, scenario, true);
  keep_worst(near_misses_, record.near_misses, scenario, true);
}

io::DesignVerdict Worst::verdict() const { return {peaks_[0], peaks_[1], violations_.size()}; }

Table Worst::extremes_table(Table drawn) const {
  keep_columns(drawn, {"id", "elevation", "head_initial"});
  std::unordered_map<std::string_view, std::size_t> places;
  for (const std::string& id : nodes_) places.emplace(id, places.size());
  std::vector<std::size_t> rows;
  for (const std::string& id : drawn.texts("id")) rows.push_back(places.at(id));
  const TableBuilder columns(drawn, rows.size());
  for (std::size_t k = 0; k < by_node_.size(); ++k) {
    columns.add(io::kNodeResults.at(k), k < 2 ? "m" : "Pa", io::kNodeLongNames.at(k),
                [&](auto i) { return by_node_[k].values[rows[i]]; });
  }
  columns.add("scenario_of_max", "1", "scenario of the highest head, from 0",
              [&](auto i) { return by_node_[0].scenarios[rows[i]]; });
  columns.add("scenario_of_min", "1", "scenario of the lowest head, from 0",
              [&](auto i) { return by_node_[1].scenarios[rows[i]]; });
  return drawn;
}

Table Worst::envelope_table(Table drawn) const {
  keep_columns(drawn, {"link", "distance", "elevation", "head_initial"});
  drawn.columns.push_back({"head_max", "m", "highest head", highest_heads_.values});
  drawn.columns.push_back({"head_min", "m", "lowest head", lowest_heads_.values});
  drawn.columns.push_back(
      {"scenario_of_max", "1", "scenario of the highest head, from 0", highest_heads_.scenarios});
  drawn.columns.push_back(
      {"scenario_of_min", "1", "scenario of the lowest head, from 0", lowest_heads_.scenarios});
  return drawn;
}

Table Worst::peaks_table() const {
  std::vector<std::pair<std::string, io::Placed<Peak>>> rows;
  if (const auto& peak = peaks_[0]) rows.emplace_back("highest", *peak);
  if (const auto& peak = peaks_[1]) rows.emplace_back("lowest", *peak);
  Table table{"peaks"};
  const TableBuilder columns(table, rows.size());
  columns.add("side", "", "highest or lowest", [&](auto i) { return rows[i].first; });
  add_peaks(
      columns, [&](auto i) { return rows[i].second.id; },
      [&](auto i) { return rows[i].second.found; }, true);
  columns.add("scenario", "1", "the scenario that governs, from 0",
              [&](auto i) { return rows[i].second.scenario; });
  return table;
}

Outcome Worst::outcome() const {
  Outcome outcome = points_.drawing();
  for (Table& table : outcome.tables) {
    if (table.name == "extremes") table = extremes_table(std::move(table));
    if (table.name == "envelope") table = envelope_table(std::move(table));
  }
  outcome.tables.push_back(peaks_table());
  if (margins_.empty()) return outcome;
  Findings near = near_misses_;
  std::erase_if(near, [&](const auto& entry) { return violations_.contains(entry.first); });
  outcome.tables.push_back(findings_table("margins", margins_));
  outcome.tables.push_back(findings_table("violations", violations_));
  outcome.tables.push_back(findings_table("near_misses", near));
  return outcome;
}

}  // namespace pipewave::study
