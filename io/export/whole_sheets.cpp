#include "io/export/whole_sheets.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <unordered_map>
#include <utility>
#include <vector>

namespace pipewave::io {
namespace {

void name_the_rows(const ResultsView& file, Column& column) {
  constexpr std::array<std::array<const char*, 3>, 3> kIndices{
      {{"link", "pipes/id", "pipe"},
       {"node_index", "extremes/id", "node"},
       {"pump_index", "pumps/id", "pump"}}};
  const auto* rows = std::get_if<std::vector<std::int64_t>>(&column.values);
  for (const auto& [name, source, title] : kIndices) {
    if (rows == nullptr || column.name != name) continue;
    const std::vector<std::string> ids = file.texts(source);
    std::vector<std::string> named;
    named.reserve(rows->size());
    for (const std::int64_t row : *rows) named.push_back(ids.at(row));
    column = {title, "", "", std::move(named)};
    return;
  }
}

/// By node, the shortest way from the start of the first pipe of its part of the network.
std::unordered_map<std::string, double> chainages_of_nodes(const ResultsView& file,
                                                           const Table& pipes) {
  std::unordered_multimap<std::string, std::pair<std::string, double>> ways;
  const auto join = [&](const std::string& from, const std::string& to, double length) {
    ways.emplace(from, std::pair(to, length));
    ways.emplace(to, std::pair(from, length));
  };
  const std::vector<std::string>& ids = pipes.texts("id");
  for (std::size_t i = 0; i < ids.size(); ++i)
    join(pipes.texts("from")[i], pipes.texts("to")[i], pipes.numbers("length")[i]);
  const Table devices = file.table("equipment");
  for (std::size_t i = 0; i < devices.texts("from").size(); ++i)
    join(devices.texts("from")[i], devices.texts("to")[i], 0);
  const Table along = file.has("along") ? file.table("along") : Table{};
  for (std::size_t i = 0; !along.columns.empty() && i < along.texts("id").size(); ++i) {
    const auto pipe =
        static_cast<std::size_t>(std::ranges::find(ids, along.texts("pipe")[i]) - ids.begin());
    join(pipes.texts("from").at(pipe), along.texts("id")[i], along.numbers("distance")[i]);
  }
  std::unordered_map<std::string, double> reached;
  for (const std::string& start : pipes.texts("from")) {
    for (std::multimap<double, std::string> front{{0, start}}; !front.empty();
         front.erase(front.begin())) {
      const auto& [distance, node] = *front.begin();
      if (!reached.emplace(node, distance).second) continue;
      for (auto [way, end] = ways.equal_range(node); way != end; ++way)
        front.emplace(distance + way->second.second, way->second.first);
    }
  }
  return reached;
}

void complete_envelope(const ResultsView& file, Table& envelope) {
  const Table pipes = file.table("pipes");
  const std::vector<std::int64_t> rows = envelope.integers("link");
  // The head of a gas is no simple multiple of its pressure.
  if (!file.attribute("scale_height")) {
    const auto number = [&](const char* name) {
      return std::get<double>(file.attribute(name).value_or(Attribute{"", std::nan("")}).value);
    };
    const double weight = number("density") * number("gravity");
    for (const char* side : {"initial", "max", "min"}) {
      std::vector<double> pressures = envelope.numbers(std::string("head_") + side);
      const std::vector<double>& elevations = envelope.numbers("elevation");
      for (std::size_t i = 0; i < pressures.size(); ++i)
        pressures[i] = weight * (pressures[i] - elevations[i]);
      envelope.columns.push_back({std::string("pressure_") + side, "Pa", "", std::move(pressures)});
    }
  }
  const std::unordered_map<std::string, double> nodes = chainages_of_nodes(file, pipes);
  std::vector<double> chainages = envelope.numbers("distance");
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double from = nodes.at(pipes.texts("from").at(rows[i]));
    const double to = nodes.at(pipes.texts("to").at(rows[i]));
    chainages[i] =
        from <= to ? from + chainages[i] : to + pipes.numbers("length")[rows[i]] - chainages[i];
  }
  envelope.columns.push_back({"chainage", "m", "", std::move(chainages)});
}

/// The words that the values of a parameter stand for.
std::vector<std::string> spelled_out(const Table& choices, const std::string& path,
                                     const std::vector<double>& values) {
  const std::vector<std::string>& paths = choices.texts("id");
  const auto first = static_cast<std::size_t>(std::ranges::find(paths, path) - paths.begin());
  std::vector<std::string> words;
  words.reserve(values.size());
  for (const double value : values)
    words.push_back(
        std::isnan(value) ? "" : choices.texts("text").at(first + static_cast<std::size_t>(value)));
  return words;
}

}  // namespace

Table sheet_of(const ResultsView& file, const std::string& name) {
  Table table = file.table(name);
  if (name == "envelope") complete_envelope(file, table);
  for (Column& column : table.columns) name_the_rows(file, column);
  return table;
}

Table runs_sheet(const ResultsView& file) {
  Table runs{"runs"};
  for (const Outline& dataset : file.datasets()) {
    if (dataset.name == "run" || dataset.axes == std::vector<std::string>{"run"})
      runs.columns.push_back(file.column(dataset.name));
  }
  if (runs.columns.empty()) return runs;
  const std::vector<std::string> paths = file.texts("parameter");
  const std::vector<std::string> units = file.texts("parameter_units");
  const std::vector<double> all = file.numbers("value");
  for (std::size_t i = 0; i < paths.size(); ++i) {
    std::vector<double> values;
    for (std::size_t at = i; at < all.size(); at += paths.size()) values.push_back(all[at]);
    if (units.at(i) == "choice") {
      runs.columns.push_back(
          {paths[i], "", "", spelled_out(file.table("choices"), paths[i], values)});
    } else {
      runs.columns.push_back({paths[i], units[i], "", std::move(values)});
    }
  }
  return runs;
}

}  // namespace pipewave::io
