#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/epanet/options.h"

namespace pipewave::io::epanet {
namespace {

constexpr double kHour = 3600;
constexpr double kDay = 24 * kHour;

struct Time {
  std::string_view first;  // the stems of its name
  std::string_view second;
  std::string_view key;  // empty if it has no bearing on hydraulics
  double seconds = 0;
  std::string_view word;
};

/// The time that ends the row, with or without a unit.
void read_time(File& file, const Row& row, Time& time) {
  const bool has_unit = row.size() > 2 && !is_digit(row.back().empty() ? ' ' : row.back().back()) &&
                        parse_number(row[row.size() - 2]).fault != Number::Fault::missing;
  time.word = row[std::max<std::size_t>(row.size() - (has_unit ? 2 : 1), 1)];
  time.seconds = std::round(kHour * file.hours(time.word, has_unit ? row.back() : ""));
}

}  // namespace

bool read_times(File& file, Children& top) {
  std::array<Time, 11> times{{{"DURA", "", "duration"},
                              {"HYDR", "", "time_step"},
                              {"PATT", "TIME", "pattern_step"},
                              {"PATT", "STAR", "pattern_start"},
                              {"REPO", "TIME", "report_step"},
                              {"RULE", "", "rule_step"},
                              {"STAR", "", "start_clock"},
                              {"REPO", "STAR"},
                              {"QUAL"},
                              {"MINI"},
                              {"STAT"}}};
  const auto named = [&](std::string_view key) -> Time& {
    return *std::ranges::find(times, key, &Time::key);
  };
  file.each_row(Section::times, [&](const Row& row) {
    const auto found = std::ranges::find_if(times, [&](const Time& time) {
      return matches(row[0], time.first) && matches(row[1], time.second);
    });
    if (found == times.end()) {
      file.reject(row[0], "a row of [TIMES]",
                  "DURATION, HYDRAULIC TIMESTEP, PATTERN TIMESTEP, PATTERN START, REPORT TIMESTEP, "
                  "REPORT START, RULE TIMESTEP or START CLOCKTIME");
    } else if (!found->key.empty()) {
      read_time(file, row, *found);
    }
  });
  named("start_clock").seconds = std::fmod(named("start_clock").seconds, kDay);
  // A zero stands for the default, except here.
  if (Time& report = named("report_step"); !report.word.empty() && report.seconds == 0) {
    report.seconds = named("pattern_step").seconds;
  }

  Children stated(file);
  for (const Time& time : times) {
    if (time.seconds > 0) stated.add(time.key, file.time(time.seconds, time.word));
  }
  if (!stated.empty()) top.add("times", stated.map(file.heading(Section::times)));
  return named("duration").seconds > 0;
}

}  // namespace pipewave::io::epanet
