// A pipe on the grid, in the units of its invariants.
//
// With impedance B = a/gA, the invariants P = (H + B·Q)/2 and M = (H − B·Q)/2 each move one reach
// a step. Where they meet, the head is P + M and the swing d = P − M = B·Q. Friction then moves
// loss(d), half of one reach's head loss, from P to M.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "models/network/network.h"
#include "solver/hammer/friction/damping.h"
#include "solver/hammer/friction/friction_fit.h"
#include "solver/hammer/grid/grid.h"

namespace pipewave::solver {

/// The floor of a place that never boils. It is finite, so that sums with it stay numbers.
inline constexpr double kNoFloor = -1e300;

struct Line {
  std::size_t link = 0;
  std::size_t from = 0;  // joints
  std::size_t to = 0;
  std::size_t reaches = 0;
  double impedance = 0;
  double lag = 0;
  /// Added to what arrives at `to`, and taken from what arrives at `from`. It makes up for a loss
  /// law that differs from the steady state's, so that nothing moves without an event.
  double bias = 0;

  double resistance = 0;  // loss = resistance·d·|d|, unless there is a fit and no period
  std::optional<FrictionFit> fit;
  /// The steps between two corrections of the square law to the fit; see deferred_friction.h. Half
  /// of the bias is then on what is sent, so that the swing is not shifted.
  int period = 0;
  double unit_swing = 0;  // that of 1 m/s
  bool capped = false;    // whether a front may be steep enough to need kMostFrictionShare
  std::vector<Fading> convolution;  // each adds y ← keep·y + gain·Δd to the loss
  double brunone = 0;
  /// Each follows the head as T ← T + (1 − keep)·(H − T), and lowers the head by gain·(H − T).
  std::vector<Fading> creep;
  double gas = 0;  // cavity·(H − floor), with the cavity's volume V counted as V·B/2Δt

  double swing = 0;  // at t = 0
  double first_head = 0;
  double head_step = 0;
  double length = 0;
  Curve profile;  // crests and dips are moved onto their nearest grid points
  double vapour_head = 0;

  [[nodiscard]] double loss(double d) const;
  [[nodiscard]] bool follows_fit() const { return fit && period == 0; }
  /// B·Q, less the swing inside the line.
  [[nodiscard]] double shift() const { return period > 0 ? 0 : bias; }
  [[nodiscard]] double initial_head(std::size_t point) const {
    return first_head + head_step * static_cast<double>(point);
  }
  [[nodiscard]] double distance(std::size_t point) const {
    return length * (static_cast<double>(point) / static_cast<double>(reaches));
  }
  /// How far the bias lifts a point's head; reported heads have it taken off again.
  [[nodiscard]] double tilt(std::size_t point) const {
    return bias * (1 - 2 * static_cast<double>(point) / static_cast<double>(reaches));
  }
  /// The head at which a point boils. The ends, and points that start below it, have none.
  [[nodiscard]] double floor(std::size_t point) const;
};

/// R in ΔH = R·Q·|Q| for the whole pipe, or nothing if its loss must follow the flow.
[[nodiscard]] std::optional<double> constant_resistance(const Pipe& pipe, double flow,
                                                        Analysis::Friction friction);
/// Free gas in a volume of liquid: its own volume times its head above vapour pressure.
[[nodiscard]] double gas_content(const Network& network, double volume);

/// Whether a front may be steep enough for a square law to need kMostFrictionShare.
[[nodiscard]] bool needs_cap(double resistance, double swing, const Grid& grid);

/// A line that is at rest with `point`'s flow between `point`'s heads. Its joints are left unset.
[[nodiscard]] Line make_line(const Network& network, const PipeFit& fit, const Grid& grid,
                             const Point& point);

}  // namespace pipewave::solver
