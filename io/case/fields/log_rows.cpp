#include "io/case/fields/log_rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/input/csv_rows.h"
#include "io/text/clock.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

struct LogRow {
  double time = 0;
  std::optional<double> value;
  Place place;
};

Value cell_of(const Value& row, std::size_t position) {
  return position < row.count ? row.children()[position] : Value();
}

/// Some loggers write -9999 where they have none.
bool is_reading(const Value& cell) { return is_quantity(cell) && !cell.text.starts_with("-9999"); }

double usual_step(const std::vector<LogRow>& rows) {
  std::vector<double> steps;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (rows[i].time > rows[i - 1].time) steps.push_back(rows[i].time - rows[i - 1].time);
  }
  std::ranges::sort(steps);
  return steps.empty() ? 0 : steps[(steps.size() - 1) / 2];
}

/// Those that have a time. The others, and those that lack a reading, are named.
std::vector<LogRow> timed_rows(Fields& fields, std::span<const Value> rows, const Key& key,
                               const Columns& columns) {
  const bool stamped = is_stamped(rows, key, columns);
  std::vector<LogRow> timed;
  std::vector<Stamp> stamps;
  std::vector<Place> passed;
  for (const Value& row : rows) {
    const Value time = cell_of(row, columns.positions[0]);
    const Value value = cell_of(row, columns.positions[1]);
    const std::optional<Stamp> stamp = stamped ? parse_stamp(time.text) : std::nullopt;
    const bool has_time = stamped ? stamp.has_value() : is_quantity(time);
    if (!has_time || !is_reading(value)) passed.push_back(row.place());
    if (!has_time) continue;
    if (row.count > columns.most) {
      fields.error(row.place(), key,
                   "has more values in this row than it has columns; if a comma marks decimals "
                   "here, use a point");
      return {};
    }
    if (stamp) stamps.push_back(*stamp);
    timed.push_back(
        {stamp ? 0 : fields.quantity(time, *key.columns[0], columns.notations[0]).value_or(0),
         is_reading(value) ? fields.quantity(value, *key.columns[1], columns.notations[1])
                           : std::nullopt,
         row.place()});
  }
  if (2 * passed.size() > rows.size()) {
    fields.error(passed.front(), key,
                 "has no time or no number in this row, nor in most others; check its columns");
    return {};
  }
  if (!passed.empty())
    fields.note(passed.front(), key,
                fmt::format("passes over {} with no reading; this is the first",
                            counted(passed.size(), "row")));
  const std::vector<double> times = elapsed(stamps);
  if (times.size() != stamps.size())
    fields.error(rows.front().place(), key,
                 "has dates that are not all possible, or not all of one form");
  for (std::size_t i = 0; i < times.size(); ++i) timed[i].time = times[i];
  return timed;
}

std::vector<std::span<LogRow>> of_one_time(std::vector<LogRow>& rows) {
  std::vector<std::span<LogRow>> groups;
  for (std::size_t first = 0, end = 0; first < rows.size(); first = end) {
    while (end < rows.size() && rows[end].time == rows[first].time) ++end;
    groups.push_back(std::span(rows).subspan(first, end - first));
  }
  return groups;
}

/// Where most times repeat, the clock is coarser than the sampling.
void spread_coarse_times(Fields& fields, const Key& key, std::vector<LogRow>& rows) {
  const std::vector<std::span<LogRow>> groups = of_one_time(rows);
  if (groups.size() < 3 || rows.size() < 1.5 * static_cast<double>(groups.size())) return;
  const double tick = usual_step(rows);
  const std::size_t full = groups[groups.size() / 2].size();
  for (const std::span<LogRow>& group : groups) {
    // The record may begin and end within a tick.
    const bool partial = &group == &groups.front() || &group == &groups.back();
    const double step =
        tick / static_cast<double>(partial ? std::max(full, group.size()) : group.size());
    for (std::size_t i = 0; i < group.size(); ++i) group[i].time += step * static_cast<double>(i);
    if (&group != &groups.front()) continue;
    const double late = tick - step * static_cast<double>(group.size());
    for (LogRow& row : std::span(rows).subspan(group.size())) row.time -= late;
  }
  fields.note(
      rows.front().place, key,
      fmt::format("has several readings to each tick of {:g} s, and spreads them evenly", tick));
}

std::vector<Curve::Knot> merged(Fields& fields, const Key& key, std::vector<LogRow>& rows) {
  std::vector<Curve::Knot> knots;
  std::vector<Place> repeats;
  for (const std::span<LogRow>& group : of_one_time(rows)) {
    double sum = 0;
    for (const LogRow& row : group) sum += row.value.value_or(0);
    knots.push_back({group.front().time, sum / static_cast<double>(group.size())});
    if (group.size() > 1) repeats.push_back(group[1].place);
  }
  if (!repeats.empty())
    fields.note(repeats.front(), key,
                fmt::format("takes the mean at {}; this is the first",
                            counted(repeats.size(), "repeated time")));
  return knots;
}

void name_gaps(Fields& fields, const Key& key, const std::vector<LogRow>& rows) {
  const double usual = usual_step(rows);
  std::vector<std::pair<double, Place>> gaps;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (const double gap = rows[i].time - rows[i - 1].time; gap > 5 * usual)
      gaps.emplace_back(gap, rows[i].place);
  }
  if (gaps.empty()) return;
  const auto [longest, place] = std::ranges::max(gaps, {}, &std::pair<double, Place>::first);
  fields.note(place, key,
              fmt::format("has {} in its readings; the longest, of {:.4g} s, ends here",
                          counted(gaps.size(), "gap"), longest));
}

}  // namespace

bool is_stamped(std::span<const Value> rows, const Key& key, const Columns& columns) {
  return key.columns[0]->measure == &kTime &&
         std::ranges::any_of(
             rows.first(std::min<std::size_t>(rows.size(), 5)), [&](const Value& row) {
               return parse_stamp(cell_of(row, columns.positions[0]).text).has_value();
             });
}

std::vector<Curve> read_log(Fields& fields, std::span<const Value> rows, const Key& key,
                            const Columns& columns) {
  std::vector<LogRow> timed = timed_rows(fields, rows, key, columns);
  if (!fields.ok()) return {};
  if (const auto back = std::ranges::is_sorted_until(timed, {}, &LogRow::time);
      back != timed.end()) {
    fields.error(back->place, key,
                 "goes back in time at this row; sort the file, or cut it where the clock was set");
    return {};
  }
  spread_coarse_times(fields, key, timed);
  std::erase_if(timed, [](const LogRow& row) { return !row.value; });
  name_gaps(fields, key, timed);
  return {Curve(merged(fields, key, timed))};
}

}  // namespace pipewave::io
