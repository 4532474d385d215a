#include "io/view/memory_results.h"

#include <algorithm>
#include <utility>

#include "io/hdf5/attributes.h"

namespace pipewave::io {

void MemoryResults::begin(const Layout& layout) {
  layout_ = layout;
  root_.columns.clear();
  for (const Axis& axis : layout.axes)
    root_.columns.push_back({axis.name, "", axis.name + " id", axis.ids});
  root_.columns.push_back({"time", "s", "time"});
  for (const Series& series : layout.series)
    root_.columns.push_back({series.name, series.units, series.long_name});
}

void MemoryResults::record(double time, std::span<const double> row) {
  auto column = root_.columns.begin() + std::ssize(layout_.axes);
  std::get<std::vector<double>>(column->values).push_back(time);
  for (const Series& series : layout_.series) {
    const std::span cells = row.first(layout_.axes[series.axis].ids.size());
    auto& values = std::get<std::vector<double>>((++column)->values);
    values.insert(values.end(), cells.begin(), cells.end());
    row = row.subspan(cells.size());
  }
}

void MemoryResults::finish(Outcome outcome) {
  outcome.attributes = root_attributes(outcome);
  outcome_ = std::move(outcome);
}

std::string MemoryResults::name() const { return "the run in memory"; }

std::vector<Attribute> MemoryResults::attributes() const { return outcome_.attributes; }

std::vector<std::string> MemoryResults::table_names() const {
  std::vector<std::string> names;
  names.reserve(outcome_.tables.size());
  for (const Table& table : outcome_.tables) names.push_back(table.name);
  return names;
}

std::vector<Outline> MemoryResults::datasets() const {
  std::vector<Outline> all;
  for (const Column& column : root_.columns) {
    Outline& outline =
        all.emplace_back(Outline{column.name, column.units, column.long_name, {}, rows_of(column)});
    const auto series = std::ranges::find(layout_.series, column.name, &Series::name);
    if (series == layout_.series.end()) continue;
    const Axis& axis = layout_.axes[series->axis];
    outline.axes = {"time", axis.name};
    outline.columns = axis.ids.size();
    outline.rows /= outline.columns;
  }
  return all;
}

std::optional<Attribute> MemoryResults::attribute(const std::string& name) const {
  const Attribute* found = outcome_.attribute(name);
  return found != nullptr ? std::optional(*found) : std::nullopt;
}

const Column* MemoryResults::find(const std::string& path) const {
  const std::size_t slash = path.find('/');
  if (slash == std::string::npos) return root_.find(path);
  const Table* table = outcome_.table(path.substr(0, slash));
  return table != nullptr ? table->find(path.substr(slash + 1)) : nullptr;
}

bool MemoryResults::has(const std::string& path) const {
  return find(path) != nullptr || outcome_.table(path) != nullptr;
}

Column MemoryResults::column(const std::string& path) const {
  if (const Column* found = find(path)) return *found;
  throw refusal("there is no dataset " + path);
}

Table MemoryResults::table(const std::string& name) const {
  if (const Table* found = outcome_.table(name)) return *found;
  throw refusal("there is no table " + name);
}

void MemoryResults::scan(const Outline& matrix, const TakeRow& take) const {
  const std::span values(root_.numbers(matrix.name));
  for (std::size_t row = 0; row < matrix.rows; ++row)
    take(row, values.subspan(row * matrix.columns, matrix.columns));
}

}  // namespace pipewave::io
