#include "tests/support/simulation.h"
#include "io/load.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "io/case/read_case.h"
#include "models/results/run_tables.h"
#include "solver/simulate.h"

namespace pipewave::testing {

Model model_of(const std::string& yaml, const std::vector<std::string>& overrides) {
  const bool has_fluid =
      yaml.find("fluid:") != std::string::npos || yaml.find("network:") != std::string::npos;
  io::Document document = io::parse_document(has_fluid ? yaml : std::string(kPlainWater) + yaml,
                                             "test.yaml", PIPEWAVE_SOURCE_DIR "/cases");
  for (const std::string& text : overrides) {
    document = document.with(text.substr(0, text.find('=')), text.substr(text.find('=') + 1));
  }
  return io::read_case(document).model;
}

Simulation::Simulation(const Model& model) {
  const Network network = lay_out(model);
  result = solver::simulate(network, model.numerics, *this);
  outcome = tabulate(network.as_drawn(), result);
}

void Simulation::begin(const Layout& layout) {
  time.clear();
  series_.clear();
  columns_.clear();
  for (const Series& one : layout.series) {
    for (const std::string& id : layout.axes[one.axis].ids)
      columns_.push_back(&series_[{one.name, id}]);
  }
}

void Simulation::record(double when, std::span<const double> row) {
  time.push_back(when);
  for (std::size_t i = 0; i < row.size(); ++i) columns_.at(i)->push_back(row[i]);
}

double Simulation::at(const std::string& name, const std::string& id, double when) const {
  const std::vector<double>& values = series(name, id);
  const auto after = std::lower_bound(time.begin() + 1, time.end(), when - 1e-9) - time.begin();
  const double share = (when - time.at(after - 1)) / (time.at(after) - time.at(after - 1));
  return std::lerp(values[after - 1], values[after], share);
}

double Simulation::max(const std::string& name, const std::string& id) const {
  return std::ranges::max(series(name, id));
}

double Simulation::min(const std::string& name, const std::string& id) const {
  return std::ranges::min(series(name, id));
}

double Simulation::integral(const std::string& name, const std::string& id) const {
  const std::vector<double>& values = series(name, id);
  double sum = 0;
  for (std::size_t i = 1; i < time.size(); ++i) {
    sum += (time[i] - time[i - 1]) * (values[i] + values[i - 1]) / 2;
  }
  return sum;
}

double Simulation::drift(const std::string& name) const {
  double largest = -1;
  for (const auto& [key, values] : series_) {
    if (key.first != name) continue;
    const double change = largest_difference(values, std::vector(values.size(), values.front()));
    if (std::isnan(change)) return change;
    largest = std::max(largest, change);
  }
  if (largest < 0) throw std::out_of_range("no series " + name);
  return largest;
}

double Simulation::cell(std::string_view table, std::string_view column,
                        std::string_view id) const {
  const Table& found = *outcome.table(table);
  const auto row = std::ranges::find(found.texts("id"), id) - found.texts("id").begin();
  if (const auto* counts = std::get_if<std::vector<std::int64_t>>(&found.find(column)->values)) {
    return static_cast<double>(counts->at(row));
  }
  return found.numbers(column).at(row);
}

double Simulation::attribute(std::string_view name) const {
  const auto& value = outcome.attribute(name)->value;
  const auto* count = std::get_if<std::int64_t>(&value);
  return count != nullptr ? static_cast<double>(*count) : std::get<double>(value);
}

std::vector<double> Simulation::events(std::string_view subject, std::string_view what) const {
  const Table& log = *outcome.table("events");
  std::vector<double> times;
  for (std::size_t row = 0; row < log.numbers("time").size(); ++row) {
    if (log.texts("subject")[row] == subject && log.texts("what")[row] == what) {
      times.push_back(log.numbers("time")[row]);
    }
  }
  return times;
}

std::string Simulation::warnings() const {
  return fmt::format("{}", fmt::join(outcome.warnings, "\n"));
}

std::string Simulation::notes() const { return fmt::format("{}", fmt::join(outcome.notes, "\n")); }

double largest_difference(const std::vector<double>& first, const std::vector<double>& second) {
  if (first.size() != second.size() || first.empty()) throw std::length_error("unlike series");
  double largest = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    const double difference = std::abs(first[i] - second[i]);
    if (std::isnan(difference)) return difference;
    largest = std::max(largest, difference);
  }
  return largest;
}

}  // namespace pipewave::testing
