#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <random>
#include <string>
#include <vector>

#include "io/report/contents.h"
#include "io/report/packing.h"

namespace pipewave::io {
namespace {

constexpr double kPageRuns = 2e4;
constexpr double kPageNodeValues = 2.5e5;  // of each result

/// All runs, or a fair sample and those in which a result is extreme. A stride would alias a grid.
std::vector<std::size_t> chosen_runs(const Table& runs, double share) {
  const std::size_t count = rows_of(runs.columns.at(0));
  std::vector<char> chosen(count);
  std::mt19937_64 generator(count);
  std::bernoulli_distribution draw(std::min(1.0, share * kPageRuns / static_cast<double>(count)));
  for (char& one : chosen) one = draw(generator) ? 1 : 0;
  for (const Column& column : runs.columns) {
    const auto* values = std::get_if<std::vector<double>>(&column.values);
    for (const double sign : {1.0, -1.0}) {
      if (values == nullptr || values->empty()) continue;
      const auto score = [&](double value) { return std::isnan(value) ? -HUGE_VAL : sign * value; };
      chosen.at(std::ranges::max_element(*values, {}, score) - values->begin()) = 1;
    }
  }
  std::vector<std::size_t> rows;
  for (std::size_t run = 0; run < count; ++run) {
    if (chosen[run] != 0) rows.push_back(run);
  }
  return rows;
}

nlohmann::json packed_matrix(const ResultsView& file, const Outline& matrix,
                             const std::vector<std::size_t>& rows, std::size_t columns) {
  std::vector<double> values;
  auto next = rows.begin();
  file.scan(matrix, [&](std::size_t row, std::span<const double> cells) {
    if (next == rows.end() || *next != row) return;
    ++next;
    for (const double cell : cells.first(columns)) values.push_back(cell);
  });
  std::vector<std::string> ids = file.texts(matrix.axes[1]);
  ids.resize(columns);
  return {{"units", matrix.units},
          {"ids", ids},
          {"columns", matrix.columns},
          {"values", packed(values, matrix.name != "value")}};
}

}  // namespace

void add_sweep(const ResultsView& file, double share, nlohmann::json& run) {
  const std::vector<Outline> datasets = file.datasets();
  Table runs{"runs"};
  for (const Outline& dataset : datasets) {
    if (dataset.name == "run" || dataset.axes == std::vector<std::string>{"run"})
      runs.columns.push_back(file.column(dataset.name));
  }
  const std::vector<std::size_t> rows = chosen_runs(runs, share);
  std::map<std::string, std::size_t> statuses;
  for (const std::int64_t status : runs.integers("exit_status")) ++statuses[std::to_string(status)];
  nlohmann::json& sweep = run["sweep"];
  sweep = {{"runs", packed(runs, rows)},
           {"statuses", statuses},
           {"units", file.texts("parameter_units")}};
  const auto most_nodes = 1 + static_cast<std::size_t>(share * kPageNodeValues) / (1 + rows.size());
  for (const Outline& matrix : datasets) {
    if (matrix.axes.size() != 2) continue;
    const std::size_t columns =
        matrix.name == "value" ? matrix.columns : std::min(matrix.columns, most_nodes);
    sweep["matrices"][matrix.name] = packed_matrix(file, matrix, rows, columns);
  }
}

}  // namespace pipewave::io
