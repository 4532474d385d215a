// The section [CONTROLS], and the actions that it shares with [RULES].
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/epanet/network.h"

namespace pipewave::io::epanet {
namespace {

constexpr double kHour = 3600;
constexpr double kDay = 24 * kHour;
constexpr double kEmptyLevel = 1e-6;  // stands for BELOW 0, which an empty tank meets in EPANET

/// `IF NODE id ABOVE value`, from the row's fourth word on.
Value read_condition(Network& network, const Row& row) {
  File& file = network.file;
  const bool above = matches(row[6], "ABOVE");
  if (!above && !matches(row[6], "BELOW")) {
    file.reject(row[6], "a control's comparison", "ABOVE or BELOW");
  }
  const double threshold = file.number(row[7], "the control's level or pressure");
  Children when(file);
  when.add("node", file.text(row[5], row[5]));
  const Options& options = network.options;
  if (const auto node = network.nodes.require(row[5])) {
    switch (network.node_kinds[*node]) {
      case NodeKind::junction:
        when.add(above ? "pressure_above" : "pressure_below",
                 file.quantity(threshold, options.pressure, row[7]));
        break;
      case NodeKind::tank:
        if (threshold < 0 && !above)
          file.warn(row[7],
                    "this level is below the tank's floor, so the control acts when the tank is "
                    "empty; in EPANET it may never act");
        when.add(above ? "level_above" : "level_below",
                 file.quantity(threshold <= 0 && !above ? kEmptyLevel : std::max(threshold, 0.0),
                               options.length, row[7]));
        break;
      case NodeKind::reservoir:
        file.warn(row[5],
                  "this control compares the reservoir's rise above its stated head; EPANET takes "
                  "every control on a reservoir as true");
        when.add(above ? "head_above" : "head_below",
                 file.quantity(reservoir_head(network, *node) + threshold, options.length, row[7]));
        break;
    }
  }
  return when.map(row[3]);
}

}  // namespace

std::string_view status_named(std::string_view word) {
  for (const std::string_view status : {"open", "closed", "active"}) {
    if (matches(word, status)) return status;
  }
  return {};
}

void read_action(Network& network, std::string_view link, std::string_view change, Children& keys) {
  File& file = network.file;
  const auto index = network.links.require(link);
  if (!index) return;
  keys.add("link", file.text(link, link));
  if (const std::string_view status = status_named(change); !status.empty()) {
    keys.add("status", file.text(status, change));
    return;
  }
  const LinkKind kind = network.link_kinds[*index];
  if (kind == LinkKind::curve_valve) {
    file.reject(change, "the status of a general purpose valve", "OPEN or CLOSED");
    return;
  }
  if (parse_number(change).fault == Number::Fault::missing) {
    file.reject(change, "a status", "OPEN, CLOSED or a number");
    return;
  }
  double amount = kind == LinkKind::pressure_valve ? file.number(change, "the setting")
                                                   : file.not_negative(change, "the setting");
  if (kind == LinkKind::position_valve) amount = std::min(amount, 100.0);
  if (kind == LinkKind::pipe || kind == LinkKind::checked_pipe ||
      (kind == LinkKind::pump && amount == 0)) {
    keys.add("status", file.text(amount == 0 ? "closed" : "open", change));
  } else {
    keys.add(kind == LinkKind::pump ? "speed" : "setting",
             file.quantity(amount, setting_unit(network, kind), change));
  }
}

void read_controls(Network& network, Children& top) {
  File& file = network.file;
  Children controls(file);
  Children keys(file);
  file.each_row(Section::controls, [&](const Row& row) {
    if (matches(row.back(), "DISABLED")) return;
    const bool clock = matches(row[4], "CLOCKTIME");
    const bool timed = clock || matches(row[4], "TIME");
    if (row.size() < (timed ? 6U : 8U)) {
      file.error(row[0],
                 "this control is incomplete; write LINK id status, and then AT TIME time, "
                 "AT CLOCKTIME time, or IF NODE id ABOVE or BELOW value");
      return;
    }
    if (timed) {
      // EPANET drops the fraction of a second.
      const double seconds = std::floor(kHour * file.hours(row[5], row[6]));
      keys.add(clock ? "clock" : "at",
               file.time(clock ? std::fmod(seconds, kDay) : seconds, row[5]));
    } else {
      keys.add("when", read_condition(network, row));
    }
    file.ignore_after(row, timed ? 7 : 8);
    read_action(network, row[1], row[2], keys);
    controls.add(keys.map(row[0]));
  });
  if (!controls.empty()) top.add("controls", controls.list(file.heading(Section::controls)));
}

}  // namespace pipewave::io::epanet
