#include "io/summary/event_lines.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

namespace pipewave::io {
namespace {

using Lines = std::vector<std::string>;

constexpr std::size_t kMostLines = 8;

std::string in_words(std::string_view name) {
  std::string words(name);
  std::ranges::replace(words, '_', ' ');
  return words;
}

std::string block(std::string_view label, const Lines& lines, std::string_view table) {
  std::string text;
  for (std::size_t i = 0; i < std::min(lines.size(), kMostLines); ++i)
    text += line(i == 0 ? label : "", lines[i]);
  if (lines.size() <= kMostLines) return text;
  return text + line("", fmt::format("and {} more, in the table \"{}\"", lines.size() - kMostLines,
                                     table));
}

/// The first time of each kind of event at each place. Cavities have their own warning.
Lines first_events(const Network& network, const std::vector<LoggedEvent>& events) {
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> counts;
  const auto count_of = [&](const LoggedEvent& event) -> std::size_t& {
    return counts[{network.id_of(event.subject), event.what}];
  };
  std::vector<const LoggedEvent*> firsts;
  for (const LoggedEvent& event : events) {
    if (!event.what.starts_with("cavity") && count_of(event)++ == 0) firsts.push_back(&event);
  }
  Lines lines;
  for (const LoggedEvent* event : firsts) {
    const std::size_t count = count_of(*event);
    lines.push_back(
        fmt::format("{:.6g} s: \"{}\" {}{}", event->time, network.id_of(event->subject),
                    event->words.empty() || count > 1 ? in_words(event->what) : event->words,
                    count > 1 ? fmt::format(" ({} times in all)", count) : ""));
  }
  return lines;
}

Lines moved_devices(const Network& network, const std::vector<DeviceRange>& ranges) {
  Lines lines;
  for (const auto& [device, reading, range] : ranges) {
    if (range.highest - range.lowest < 1e-7) continue;
    lines.push_back(fmt::format("\"{}\" {} from {:.4g} to {:.4g}{}", network.id_of(device),
                                in_words(reading->name), range.lowest, range.highest,
                                reading->units == "1" ? "" : fmt::format(" {}", reading->units)));
  }
  return lines;
}

std::string span_of(double seconds) {
  if (seconds < 600) return fmt::format("{:.4g} s", seconds);
  return seconds < 3 * 3600 ? fmt::format("{:.4g} min", seconds / 60)
                            : fmt::format("{:.4g} h", seconds / 3600);
}

Lines machine_totals(const Network& network, const std::vector<MachineTotals>& all) {
  constexpr double kJoulesInKilowattHour = 3.6e6;
  Lines lines;
  for (const MachineTotals& totals : all) {
    const bool at_shaft = !std::isnan(totals.energy);
    lines.push_back(fmt::format(
        "\"{}\" {} start{}, ran {}, {:.5g} m3, {:.4g} kWh{}", network.id_of(totals.machine),
        totals.starts, totals.starts == 1 ? "" : "s", span_of(totals.running_time),
        std::abs(totals.volume) < 1e-9 ? 0 : totals.volume,
        (at_shaft ? totals.energy : totals.hydraulic_energy) / kJoulesInKilowattHour,
        at_shaft ? "" : " to the liquid (no efficiency is given)"));
  }
  return lines;
}

/// When each tank is first empty, and first full.
Lines tank_times(const Network& network, const RunResult& result) {
  std::map<std::string_view, std::string> reached;
  for (const LoggedEvent& event : result.events) {
    if (event.what != "empty" && event.what != "full") continue;
    std::string& text = reached[network.id_of(event.subject)];
    if (text.find(event.what) != std::string::npos) continue;
    text += fmt::format("{}{} after {}", text.empty() ? "" : ", ", event.what, span_of(event.time));
  }
  Lines lines;
  for (const DeviceRange& range : result.ranges) {
    if (range.reading->quantity != Quantity::level) continue;
    const std::string& id = network.id_of(range.device);
    lines.push_back(fmt::format("\"{}\" {}", id,
                                reached[id].empty() ? "neither empties nor fills" : reached[id]));
  }
  return lines;
}

}  // namespace

std::string line(std::string_view label, std::string_view content) {
  return fmt::format("{:<18}{}\n", label, content);
}

std::string event_lines(const Network& network, const RunResult& result, bool slow) {
  std::string text = block("Events", first_events(network, result.events), "events") +
                     block("Ranges", moved_devices(network, result.ranges), "ranges");
  if (slow && result.status != Status::failed)
    text += block("Tanks", tank_times(network, result), "events");
  return text + block("Pumps", machine_totals(network, result.totals), "pump_totals");
}

}  // namespace pipewave::io
