#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace pipewave {

/// A pressure, with where and when it was reached.
struct PressureExtreme {
  double pressure = 0;             ///< Pa, gauge
  double pressure_head = 0;        ///< the same, in metres of the fluid
  std::string id;                  ///< a pipe if there is a `distance`, otherwise a node
  std::optional<double> distance;  ///< m from the pipe's `from` node
  std::optional<double> time;      ///< s; known at the nodes of a transient
};

/// A node or a pipe that is past a limit.
struct Violation {
  std::string id;
  bool pipe = false;
  std::string
      limit;  ///< `max_pressure`, `rating`, `min_pressure`, `max_velocity` or `max_pressure_range`
  double allowed = 0;  ///< Pa or m/s
  double reached = 0;
};

/// What a run or a check found. It covers the time reached, whatever the status.
struct Summary {
  enum class Status { complete, interrupted, failed };

  Status status = Status::complete;
  std::string failure;                ///< the cause, when failed
  std::filesystem::path file;         ///< where the results are; empty if nothing was written
  std::vector<std::string> warnings;  ///< reasons to doubt the numbers
  std::vector<std::string> notes;     ///< choices made for the user
  /// Over every node, pipe and time step. Absent only if the run gave no finite pressure.
  std::optional<PressureExtreme> highest;
  /// Likewise, but the pressure that a reservoir or an outlet imposes counts only if negative.
  std::optional<PressureExtreme> lowest;
  std::vector<Violation> violations;  ///< by limit, the worst first
  /// What `solve` found, in SI; for a value that is no quantity, its place in `choose_from`.
  std::optional<double> solved;
  std::string text;  ///< all this for the screen, with the warnings only counted
};

}  // namespace pipewave
