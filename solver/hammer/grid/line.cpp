#include "solver/hammer/grid/line.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pipewave::solver {
namespace {

constexpr double kSteepestFront = 1000;  // m

void add_damping(Line& line, const Network& network, const PipeFit& fit, double step, double flow) {
  const Pipe& pipe = *network.links[fit.link].device->pipe();
  const PipeData& data = pipe.data();
  // An interpolated pipe's whole reaches also do the work of its part of one.
  const double stretch = 1 + fit.lag / static_cast<double>(fit.reaches);
  if (network.analysis.friction == Analysis::Friction::unsteady) {
    const double viscous_step =
        4 * network.medium.fluid.kinematic_viscosity * step / (data.diameter * data.diameter);
    line.convolution = convolution_terms(pipe, flow, viscous_step);
    for (Fading& term : line.convolution) term.gain *= 2 * viscous_step * stretch;
  }
  if (network.analysis.friction == Analysis::Friction::brunone) {
    line.brunone = brunone_coefficient(pipe.reynolds(flow)) / 2 * stretch;
  }
  const double stiffness = 2 * network.medium.fluid.density * fit.wave_speed * fit.wave_speed;
  for (const Creep& element : data.creep) {
    const double keep = std::exp(-step / element.retardation_time);
    line.creep.push_back({keep, stiffness * element.strain_per_pressure * (1 - keep) * stretch});
  }
}

/// A crest between two grid points would otherwise never be seen to boil.
Curve snap_to_grid(Curve profile, const Line& line) {
  const std::vector<Curve::Knot>& knots = profile.knots();
  if (knots.size() == 2) return profile;
  std::vector<Curve::Knot> points;
  points.reserve(line.reaches + 1);
  for (std::size_t x = 0; x <= line.reaches; ++x)
    points.push_back({line.distance(x), profile(line.distance(x))});
  // Dips first, so that a crest wins where both fall on one point.
  for (const double sign : {-1.0, 1.0}) {
    for (std::size_t i = 1; i + 1 < knots.size() && line.reaches > 1; ++i) {
      if (sign * (knots[i].y - knots[i - 1].y) < 0 || sign * (knots[i].y - knots[i + 1].y) < 0)
        continue;
      const double place = std::round(knots[i].x / line.length * static_cast<double>(line.reaches));
      double& elevation =
          points[std::clamp<std::size_t>(static_cast<std::size_t>(place), 1, line.reaches - 1)].y;
      if (sign * (knots[i].y - elevation) > 0) elevation = knots[i].y;
    }
  }
  return Curve(std::move(points));
}

}  // namespace

double Line::loss(double d) const {
  const double most = kMostFrictionShare * std::abs(d);
  return std::clamp(follows_fit() ? fit->loss(d) : resistance * d * std::abs(d), -most, most);
}

double Line::floor(std::size_t point) const {
  if (point == 0 || point >= reaches) return kNoFloor;
  const double boiling = profile(distance(point)) + vapour_head + tilt(point);
  return initial_head(point) > boiling ? boiling : kNoFloor;
}

std::optional<double> constant_resistance(const Pipe& pipe, double flow,
                                          Analysis::Friction friction) {
  if (friction != Analysis::Friction::steady && !pipe.quadratic()) return std::nullopt;
  return pipe.frozen_resistance(flow);
}

double gas_content(const Network& network, double volume) {
  if (network.analysis.cavitation != Analysis::Cavitation::gas) return 0;
  const double partial = -network.medium.vapour_head();
  return network.analysis.void_fraction * volume *
         (partial > 0 ? partial : network.medium.atmospheric_head());
}

bool needs_cap(double resistance, double swing, const Grid& grid) {
  const double front = std::max(kSteepestFront, 4 * std::max(grid.head_range, std::abs(swing)));
  return resistance * front > kMostFrictionShare;
}

Line make_line(const Network& network, const PipeFit& fit, const Grid& grid, const Point& point) {
  const double step = grid.step;
  const Link& link = network.links[fit.link];
  const Pipe& pipe = *link.device->pipe();
  const auto reaches = static_cast<double>(fit.reaches);
  Line line{.link = fit.link,
            .reaches = fit.reaches,
            .impedance = fit.wave_speed / (network.medium.gravity * pipe.area()),
            .lag = fit.lag,
            .length = pipe.data().length,

            .vapour_head = network.medium.vapour_head()};
  line.profile = snap_to_grid(network.profile(link), line);
  line.unit_swing = line.impedance * pipe.area();
  const double share = 1 / (2 * reaches);
  if (const auto resistance = constant_resistance(pipe, point.flow, network.analysis.friction)) {
    line.resistance = *resistance * share / (line.impedance * line.impedance);
  } else {
    line.fit = fit_friction(pipe, point.flow, line.impedance, share);
  }
  add_damping(line, network, fit, step, point.flow);
  line.gas =
      gas_content(network, pipe.area() * line.length / reaches) * line.impedance / (2 * step);

  // Solves bias = reaches·loss(B·Q − bias) − ΔH/2.
  const double drop = point.head_from - point.head_to;
  const double swing = line.impedance * point.flow;
  const double nudge = 1e-6 * std::abs(swing) + 1e-12;
  const double slope = reaches * (line.loss(swing + nudge) - line.loss(swing)) / nudge;
  for (int iteration = 0; iteration < 4; ++iteration) {
    line.bias += (reaches * line.loss(swing - line.bias) - drop / 2 - line.bias) / (1 + slope);
  }
  line.swing = swing - line.bias;
  line.capped = needs_cap(line.resistance, swing, grid);
  line.first_head = point.head_from + line.bias;
  line.head_step = -2 * line.loss(line.swing);
  return line;
}

}  // namespace pipewave::solver
