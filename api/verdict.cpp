#include "api/verdict.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace pipewave::api {
namespace {

constexpr std::size_t kMostForEachLimit = 3;

std::vector<Violation> rows_of(const Table* table) {
  std::vector<Violation> rows;
  for (std::size_t i = 0; table != nullptr && i < table->texts("id").size(); ++i) {
    rows.push_back({table->texts("id")[i], table->texts("kind")[i] == "pipe",
                    table->texts("limit")[i], table->numbers("allowed")[i],
                    table->numbers("reached")[i]});
  }
  return rows;
}

Entry describe(const Violation& row, bool violated, const PressureUnit& unit) {
  const auto amount = [&](double value) {
    return row.limit == "max_velocity" ? fmt::format("{:.2f} m/s", value) : unit.text(value);
  };
  return {"  " + row.limit, fmt::format("{} {} \"{}\"; {} {} the limit of {}", amount(row.reached),
                                        row.pipe ? "in pipe" : "at node", row.id,
                                        amount(std::abs(row.reached - row.allowed)),
                                        violated ? "past" : "within", amount(row.allowed))};
}

}  // namespace

std::vector<Violation> violations_of(const Outcome& outcome) {
  return rows_of(outcome.table("violations"));
}

std::vector<Entry> verdict(const Outcome& outcome, const PressureUnit& unit) {
  if (outcome.table("margins") == nullptr) return {};
  const std::vector<Violation> violations = violations_of(outcome);
  std::vector<Entry> entries{{"Limits", outcome.status == Status::complete
                                            ? "kept"
                                            : "kept so far, but the run is not complete"}};
  if (!violations.empty())
    entries[0].text =
        fmt::format("EXCEEDED at {} place{}", violations.size(), violations.size() == 1 ? "" : "s");
  for (const Violation& worst : rows_of(outcome.table("margins"))) {
    const auto first = std::ranges::find(violations, worst.limit, &Violation::limit);
    if (first == violations.end()) entries.push_back(describe(worst, false, unit));
    for (auto row = first; row != violations.end() && row->limit == worst.limit &&
                           row - first < std::ptrdiff_t{kMostForEachLimit};
         ++row) {
      entries.push_back(describe(*row, true, unit));
    }
  }
  return entries;
}

}  // namespace pipewave::api
