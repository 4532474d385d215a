// The one vocabulary for what can be measured or changed.
#pragma once

#include <string_view>

namespace pipewave {

enum class Quantity {
  head,
  pressure,
  flow,
  demand,
  leak,
  // Of a store.
  level,
  volume,
  mass,
  temperature,
  inflow,
  spill,
  fill_time,
  drain_time,
  // Of a link.
  status,
  opening,
  setting,
  regulating,
  crest_pressure,
  // Of a machine. Its `trip` and its `start` are changes, and have no value.
  speed,
  trip,
  start,
  load,
  running,
  head_rise,
  power,
  hydraulic_power,
  efficiency,
  npsh_available,
  npsh_required,
  specific_speed,
  // Of the whole system.
  time,
  clock,
};

/// The key by which an event changes it or a condition watches it, which is also the word in the
/// event log.
[[nodiscard]] std::string_view name_of(Quantity quantity);

}  // namespace pipewave
