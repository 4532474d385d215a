#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>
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

}  // namespace

void add_tables(const ResultsView& file, double share, nlohmann::json& run) {
  run["tables"] = nlohmann::json::object();
  for (const std::string& name : file.table_names()) {
    const Table table = file.table(name);
    if (table.columns.empty()) continue;
    std::size_t rows = rows_of(table.columns[0]);
    if (name == "events" || name == "messages" || name == "violations" || name == "near_misses")
      rows = std::min(rows, kMostLogged);
    run["tables"][name] =
        packed(table, name == "envelope" ? envelope_rows(table, share) : first_rows(rows));
  }
}

}  // namespace pipewave::io
