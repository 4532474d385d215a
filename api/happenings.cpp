#include "api/happenings.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string_view>
#include <utility>

namespace pipewave::api {
namespace {

constexpr std::size_t kMostLines = 8;

std::string in_words(std::string name) {
  std::ranges::replace(name, '_', ' ');
  return name;
}

void add_block(std::vector<Entry>& entries, std::string_view label,
               const std::vector<std::string>& lines, std::string_view table) {
  for (std::size_t i = 0; i < std::min(lines.size(), kMostLines); ++i) {
    entries.push_back({std::string(i == 0 ? label : ""), lines[i]});
  }
  if (lines.size() > kMostLines) {
    entries.push_back(
        {"", fmt::format("and {} more, in the table \"{}\"", lines.size() - kMostLines, table)});
  }
}

/// The first time of each kind of event at each place. Cavities have their own warning.
std::vector<std::string> first_events(const Table& events) {
  const auto& times = events.numbers("time");
  const auto& subjects = events.texts("subject");
  const auto& whats = events.texts("what");
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> counts;
  std::vector<std::size_t> firsts;
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (!whats[i].starts_with("cavity") && counts[{subjects[i], whats[i]}]++ == 0)
      firsts.push_back(i);
  }
  std::vector<std::string> lines;
  for (const std::size_t i : firsts) {
    const std::size_t count = counts[{subjects[i], whats[i]}];
    lines.push_back(fmt::format("{:.6g} s: \"{}\" {}{}", times[i], subjects[i], in_words(whats[i]),
                                count > 1 ? fmt::format(" ({} times in all)", count) : ""));
  }
  return lines;
}

std::vector<std::string> moved_devices(const Table& ranges) {
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < ranges.texts("id").size(); ++i) {
    const double least = ranges.numbers("min")[i];
    const double most = ranges.numbers("max")[i];
    if (most - least < 1e-7) continue;
    const std::string& unit = ranges.texts("unit")[i];
    lines.push_back(fmt::format("\"{}\" {} from {:.4g} to {:.4g}{}", ranges.texts("id")[i],
                                in_words(ranges.texts("series")[i]), least, most,
                                unit == "1" ? "" : " " + unit));
  }
  return lines;
}

std::string span_of(double seconds) {
  if (seconds < 600) return fmt::format("{:.4g} s", seconds);
  return seconds < 3 * 3600 ? fmt::format("{:.4g} min", seconds / 60)
                            : fmt::format("{:.4g} h", seconds / 3600);
}

std::vector<std::string> pump_totals(const Table& totals) {
  constexpr double kJoulesInKilowattHour = 3.6e6;
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < totals.texts("id").size(); ++i) {
    const std::int64_t starts = totals.integers("starts")[i];
    const double energy = totals.numbers("energy")[i];
    const double volume = totals.numbers("volume")[i];
    lines.push_back(
        fmt::format("\"{}\" {} start{}, ran {}, {:.5g} m3, {:.4g} kWh{}", totals.texts("id")[i],
                    starts, starts == 1 ? "" : "s", span_of(totals.numbers("running_time")[i]),
                    std::abs(volume) < 1e-9 ? 0 : volume,
                    (std::isnan(energy) ? totals.numbers("hydraulic_energy")[i] : energy) /
                        kJoulesInKilowattHour,
                    std::isnan(energy) ? " to the liquid (no efficiency is given)" : ""));
  }
  return lines;
}

/// When each tank is first empty, and first full.
std::vector<std::string> tank_times(const Table& ranges, const Table& events) {
  std::map<std::string_view, std::string> reached;
  for (std::size_t i = 0; i < events.numbers("time").size(); ++i) {
    const std::string& what = events.texts("what")[i];
    if (what != "empty" && what != "full") continue;
    std::string& text = reached[events.texts("subject")[i]];
    if (text.find(what) != std::string::npos) continue;
    text += fmt::format("{}{} after {}", text.empty() ? "" : ", ", what,
                        span_of(events.numbers("time")[i]));
  }
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < ranges.texts("id").size(); ++i) {
    if (ranges.texts("series")[i] != "tank_level") continue;
    const std::string& text = reached[ranges.texts("id")[i]];
    lines.push_back(fmt::format("\"{}\" {}", ranges.texts("id")[i],
                                text.empty() ? "neither empties nor fills" : text));
  }
  return lines;
}

}  // namespace

std::string line(std::string_view label, std::string_view content) {
  return fmt::format("{:<18}{}\n", label, content);
}

std::vector<Entry> happenings(const Outcome& outcome, bool slow) {
  std::vector<Entry> entries;
  if (const Table* events = outcome.table("events"))
    add_block(entries, "Events", first_events(*events), "events");
  if (const Table* ranges = outcome.table("ranges"))
    add_block(entries, "Ranges", moved_devices(*ranges), "ranges");
  if (slow && outcome.status != Status::failed && outcome.table("ranges") != nullptr) {
    add_block(entries, "Tanks", tank_times(*outcome.table("ranges"), *outcome.table("events")),
              "events");
  }
  if (const Table* totals = outcome.table("pump_totals"))
    add_block(entries, "Pumps", pump_totals(*totals), "pump_totals");
  return entries;
}

}  // namespace pipewave::api
