#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>
#include <set>
#include <string>
#include <vector>

#include "io/report/contents.h"
#include "io/report/packing.h"

namespace pipewave::io {
namespace {

constexpr double kPagePoints = 1e5;
constexpr std::size_t kMostLogged = 5000;
constexpr std::size_t kMostStretchesInPipe = 1000;

std::vector<std::size_t> first_rows(std::size_t count) {
  std::vector<std::size_t> rows(count);
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

/// The ends of each pipe, and in each stretch of it the points at which something is extreme.
std::vector<std::size_t> envelope_rows(const Table& envelope, double share) {
  const auto& pipe = envelope.integers("link");
  const auto& elevation = envelope.numbers("elevation");
  const auto& highest = envelope.numbers("head_max");
  const auto& lowest = envelope.numbers("head_min");
  const auto* cavity = envelope.find("cavity_volume_max") != nullptr
                           ? &envelope.numbers("cavity_volume_max")
                           : nullptr;
  const auto wanted = static_cast<std::size_t>(share * kPagePoints / 3) + 1;
  std::vector<std::size_t> rows;
  for (std::size_t first = 0, end = 0; first < pipe.size(); first = end) {
    while (end < pipe.size() && pipe[end] == pipe[first]) ++end;
    const std::size_t stretch =
        1 + std::max(pipe.size() / wanted, (end - first) / kMostStretchesInPipe);
    rows.insert(rows.end(), {first, end - 1});
    for (std::size_t from = first; from < end; from += stretch) {
      const auto keep_greatest = [&](const auto& score) {
        std::size_t best = from;
        for (std::size_t i = from; i < std::min(end, from + stretch); ++i)
          best = score(i) > score(best) ? i : best;
        rows.push_back(best);
      };
      keep_greatest([&](std::size_t i) { return highest[i]; });
      keep_greatest([&](std::size_t i) { return -lowest[i]; });
      keep_greatest([&](std::size_t i) { return highest[i] - elevation[i]; });
      keep_greatest([&](std::size_t i) { return elevation[i] - lowest[i]; });
      if (cavity != nullptr) keep_greatest([&](std::size_t i) { return (*cavity)[i]; });
    }
  }
  std::ranges::sort(rows);
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  return rows;
}

/// The first of each stretch, and its highest and lowest reading.
std::vector<std::size_t> reading_rows(const Table& readings, double share) {
  const auto& values = readings.numbers("measured");
  const auto& ids = readings.texts("id");
  const std::size_t stretch =
      1 + static_cast<std::size_t>(static_cast<double>(values.size()) / (share * kMostLogged));
  std::vector<std::size_t> rows;
  for (std::size_t first = 0, end = 0; first < values.size(); first = end) {
    std::set<std::size_t> kept{first};
    std::size_t low = first;
    std::size_t high = first;
    for (; end < std::min(values.size(), first + stretch) && ids[end] == ids[first]; ++end) {
      low = values[end] < values[low] ? end : low;
      high = values[end] > values[high] ? end : high;
    }
    kept.insert({low, high});
    rows.insert(rows.end(), kept.begin(), kept.end());
  }
  return rows;
}

}  // namespace

nlohmann::json whole_table(const ResultsView& file, const std::string& name) {
  const Table table = file.table(name);
  return packed(table, first_rows(rows_of(table.columns.at(0))));
}

void add_tables(const ResultsView& file, double share, nlohmann::json& run) {
  run["tables"] = nlohmann::json::object();
  for (const std::string& name : file.table_names()) {
    const Table table = file.table(name);
    if (table.columns.empty()) continue;
    std::size_t rows = rows_of(table.columns[0]);
    if (name == "events" || name == "messages" || name == "violations" || name == "near_misses")
      rows = std::min(rows, kMostLogged);
    if (name == "readings") {
      run["tables"][name] = packed(table, reading_rows(table, share));
      continue;
    }
    run["tables"][name] =
        packed(table, name == "envelope" ? envelope_rows(table, share) : first_rows(rows));
  }
}

}  // namespace pipewave::io
