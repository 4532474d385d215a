// What a solver gives. Verdicts, tables, text and studies are all made from this.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "models/network/network.h"
#include "models/results/error_estimate.h"
#include "models/results/extreme.h"
#include "models/results/table.h"
#include "models/results/verdict.h"

namespace pipewave {

struct PipeResult {
  std::size_t link = 0;
  // At t = 0.
  double flow = 0;
  double velocity = 0;
  double reynolds = 0;
  double friction_factor = 0;  // not a number if nothing flows
  double head_loss = 0;
  double static_pressure_from = 0;
  double static_pressure_to = 0;
  // In water hammer.
  double wave_speed_used = 0;
  std::int64_t reaches = 0;

  double velocity_max = 0;      // if that has a limit
  std::size_t first_point = 0;  // in the envelope
  std::size_t points = 0;
  std::size_t first_static = 0;  // in static_lows
  double missed_surge = 0;       // m: if an event strikes it more quickly than its grid can show
  bool part_full = false;        // whether air has run down it from an air valve
};

/// The heads along pipes. It can be most of a run's memory, so it is held as it is stored.
struct Envelope {
  std::vector<double> distance, elevation, initial, highest, lowest;
  std::vector<double> cavity;  // the largest volume; empty if there has been none anywhere
};

/// A device's facts at t = 0, in the order of its readings.
struct DeviceFacts {
  Element device;
  const Readings* readings = nullptr;
  std::vector<double> values;
  std::vector<Curve::Knot> head_curve;  // at its speed of t = 0, if it has one

  /// Not a number if it has no such fact.
  [[nodiscard]] double operator[](Quantity quantity) const;
};

struct DeviceRange {
  Element device;
  const Reading* reading = nullptr;
  Extreme range;
};

struct MachineTotals {
  Element machine;
  const Readings* readings = nullptr;
  std::int64_t starts = 0;
  double running_time = 0;
  double volume = 0;
  double energy = 0;
  double hydraulic_energy = 0;
};

/// What has left by a relief valve, a rupture disk or an outlet.
struct Discharge {
  Element place;
  double volume = 0;
  double flow_max = 0;
};

struct LoggedEvent {
  double time = 0;
  Element subject;
  std::string_view what;  // it points at a literal
  std::string words{};    // of an event of the case
};

/// The heads at some places along the pipes, at some times.
struct Frames {
  std::vector<Along> points;
  std::vector<double> times;
  std::vector<double> heads;  // by time, then by point
};

/// How much of the work of water hammer took each way through the code.
struct Paths {
  std::size_t blocked_bundles = 0;  // several steps at a time, within the cache
  std::size_t plain_bundles = 0;
  std::size_t general_bundles = 0;
  std::size_t corrected_bundles = 0;  // of all those, the ones whose friction is deferred
  std::size_t quick_solves = 0;       // of clusters
  std::size_t device_solves = 0;
  std::size_t general_solves = 0;
};

struct GridUsed {
  double time_step = 0;
  std::int64_t points = 0;
  std::string instruction_set;
  Paths paths;
};

/// Everything about a run except its time series. It covers the time reached, whatever the status.
/// Its indices are those of the network as drawn, once simulate() has returned it.
struct RunResult {
  /// That of a link which is a pipe.
  [[nodiscard]] const PipeResult& pipe(std::size_t link) const;
  /// The greatest range of any node's head, and at least 1 m.
  [[nodiscard]] double swing() const;
  /// What its water hammer cost, in updates of a grid point.
  [[nodiscard]] double work() const;

  Status status = Status::complete;
  std::string failure;  // the cause, when failed
  double end_time = 0;
  bool stopped = false;               // by `stop_when`
  std::vector<std::string> warnings;  // reasons to doubt the numbers
  std::vector<std::string> notes;     // choices made for the user, such as the grid's adjustments

  std::vector<Extreme> heads;  // by node
  std::optional<ErrorEstimate> errors;
  std::vector<double> initial_flows;  // by link
  /// For each node along a pipe, the flow in the pipe beyond it at t = 0.
  std::vector<std::pair<std::size_t, double>> onward_flows;
  std::vector<PipeResult> pipes;
  std::optional<Envelope> envelope;
  /// In a steady or a rigid column, the lowest static pressure at each station of each pipe.
  std::vector<double> static_lows;
  std::vector<DeviceFacts> facts;
  std::vector<DeviceRange> ranges;
  std::vector<MachineTotals> totals;
  std::vector<Discharge> discharges;
  std::vector<Extreme> forces;      // by leg
  std::vector<LoggedEvent> events;  // in order of time
  std::vector<double> finals;       // of the signals that were asked for
  std::vector<Curve> traces;        // by measurement: the same quantity in the run
  std::vector<Input> estimates;
  Frames frames;
  bool has_velocities = false;
  bool separated = false;    // whether a cavity or a pocket of air has opened
  bool ended_early = false;  // before some extreme, as it seems
  Verdict verdict;

  std::optional<GridUsed> grid;
  std::optional<std::int64_t> steps;
  std::optional<std::int64_t> restarts;  // of the integrator
  std::int64_t threads = 1;
};

/// The highest and the lowest head at one place.
struct Station {
  double distance = 0;
  double elevation = 0;
  double highest = 0;
  double lowest = 0;
  double highest_error = 0;
  double lowest_error = 0;
  double initial = 0;
};

/// On the straight line between two.
[[nodiscard]] Station between(const Station& before, const Station& after, double distance);

/// A pipe's points in the envelope and the corners of its profile, or else the ends of any link.
[[nodiscard]] std::vector<Station> stations_along(const Network& network, const RunResult& result,
                                                  std::size_t link);

}  // namespace pipewave
