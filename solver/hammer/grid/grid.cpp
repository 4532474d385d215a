#include "solver/hammer/grid/grid.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/errors.h"
#include "models/network/placeholder_pipes.h"
#include "models/pipe/pipe.h"
#include "solver/checks/quick_changes.h"
#include "solver/hammer/grid/time_step.h"
#include "solver/system/memory.h"

namespace pipewave::solver {
namespace {

constexpr double kMostPoints = 1e9;
constexpr double kMostSteps = 2e9;
constexpr std::size_t kMostPieces = 16;
/// In metres. No pipe holds such a head, and its rounding alone would be a surge.
constexpr double kAbsurdHead = 1e7;

void fit(PipeFit& pipe, const PipeData& data, double step, double tolerance) {
  const double exact = data.length / (pipe.wave_speed * step);
  const double nearest = std::max(1.0, std::round(exact));
  if (std::abs(exact / nearest - 1) <= std::max(tolerance, kExactFit) + 1e-12) {
    pipe.reaches = static_cast<std::size_t>(nearest);
    pipe.wave_speed = data.length / (nearest * step);
  } else if (exact > 1) {
    pipe.kind = PipeFit::Kind::interpolated;
    pipe.reaches = static_cast<std::size_t>(exact);
    pipe.lag = exact - std::floor(exact);
  } else {
    pipe.kind = PipeFit::Kind::lumped;
  }
}

/// From the highest head to the lowest at which water stands or boils.
double head_range(const Plant& plant) {
  double highest = -HUGE_VAL;
  double lowest = HUGE_VAL;
  for (const Site& site : plant.sites) {
    highest = std::max(highest, site.head);
    lowest = std::min({lowest, site.head, site.elevation + plant.network.medium.vapour_head()});
  }
  return highest - lowest;
}

void refuse_absurd_heads(const Plant& plant) {
  const auto loss = [](const Branch& link) {
    return link.shut() ? 0 : std::abs(link.point.head_from - link.point.head_to);
  };
  const Branch& worst = *std::ranges::max_element(plant.links, {}, loss);
  if (loss(worst) < kAbsurdHead) return;
  throw SolveError(fmt::format(
      "no transient can start from this steady state: {} needs {:.3g} m of head to carry {:.3g} "
      "m3/s; give it its true bore",
      plant.network.label(worst.element), loss(worst), std::abs(worst.point.flow)));
}

/// Whether explicit friction would take too much of the pipe's starting flow in a step, or of the
/// flow that this range of head could drive through it.
bool is_overdamped(const Pipe& pipe, const PipeFit& fit, double flow, double range,
                   const Medium& medium) {
  const double impedance = fit.wave_speed / (medium.gravity * pipe.area());
  const double most = 2 * kMostFrictionShare * impedance * static_cast<double>(fit.reaches);
  // The loss grows faster than the flow, so the flow at which `most` spends the range decides.
  const double probed = std::max(std::abs(flow), range / most);
  return pipe.head_loss(probed).value > most * probed;
}

/// As measured: the state, the envelope and its table, and the memories of friction and creep.
double bytes_per_point(const Network& network) {
  std::size_t creep = 0;
  for (const Link& link : network.links) {
    if (const Pipe* pipe = link.device->pipe()) creep = std::max(creep, pipe->data().creep.size());
  }
  return 100 + (network.analysis.friction == Analysis::Friction::unsteady ? 130 : 0) +
         8.0 * static_cast<double>(creep);
}

void refuse_if_too_large(const Network& network, double points, double steps, double step,
                         bool given) {
  const double most = std::min(kMostPoints, usable_memory() / bytes_per_point(network));
  // Room for the program itself, and for what the estimate misses.
  const double advised = 2.5 * step * points / most;
  if (points > most) {
    throw ModelError({"analysis", "time_step"},
                     fmt::format("a time_step of {:.3g} s needs {:.3g} grid points, and the "
                                 "memory holds {:.3g}; use a time_step of {:.2g} s or more",
                                 step, points, most, advised));
  }
  if (steps > kMostSteps) {
    throw ModelError({"analysis", given ? "time_step" : "duration"},
                     fmt::format("a time_step of {:.3g} s needs {:.3g} steps, and the limit is "
                                 "{:.3g}; use a longer time_step or a shorter duration",
                                 step, steps, kMostSteps));
  }
}

}  // namespace

std::vector<bool> switched_links(const Network& network) {
  std::vector<bool> switched(network.links.size());
  for (const Event& event : network.events) {
    if (event.quantity == Quantity::status || event.quantity == Quantity::start ||
        event.quantity == Quantity::opening)
      switched[event.subject.index] = true;
  }
  return switched;
}

Grid make_grid(const Plant& plant, const Numerics& numerics) {
  const Network& network = plant.network;
  const std::vector<bool> switched = switched_links(network);
  refuse_absurd_heads(plant);
  const double finest = placeholder_bore(network);
  Grid grid{.head_range = head_range(plant), .numerics = numerics};
  std::vector<Passage> passages;
  double travel = 0;
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    const Pipe* pipe = network.links[link].device->pipe();
    if (pipe == nullptr) continue;
    const PipeData& data = pipe->data();
    PipeFit& entry = grid.pipes.emplace_back(
        PipeFit{.link = link, .wave_speed = data.wave_speed.value(), .switched = switched[link]});
    if (plant.links[link].closed && !switched[link]) {
      entry.kind = PipeFit::Kind::dormant;
      continue;
    }
    // A line knows no modes, so a pipe that has some keeps its own law.
    if (pipe->guard_count() > 0) {
      entry.kind = PipeFit::Kind::lumped;
      continue;
    }
    travel += data.length / entry.wave_speed;
    if (numerics.time_step || data.diameter < finest) continue;
    const double slope = pipe->head_loss(plant.links[link].point.flow).slope;
    passages.push_back(
        {data.length / entry.wave_speed, data.length, slope / (2 * pipe->inertia()), link});
  }
  const Analysis& analysis = network.analysis;
  const std::vector<Stub> stubs = struck_stubs(plant);
  grid.step =
      numerics.time_step ? *numerics.time_step : choose_step(plant, std::move(passages), stubs);
  const double steps = std::max(1.0, std::ceil(analysis.duration / grid.step - 1e-6));
  refuse_if_too_large(network, travel / grid.step, steps, grid.step,
                      numerics.time_step.has_value());
  grid.steps = static_cast<std::size_t>(steps);
  for (PipeFit& pipe : grid.pipes) {
    if (pipe.kind != PipeFit::Kind::fitted) continue;
    const PipeData& data = network.links[pipe.link].device->pipe()->data();
    if (numerics.speeds_fitted_to) {
      PipeFit there = pipe;
      fit(there, data, *numerics.speeds_fitted_to, numerics.wave_speed_tolerance);
      pipe.wave_speed = there.wave_speed;
    }
    fit(pipe, data, grid.step, numerics.speeds_fitted_to ? 0 : numerics.wave_speed_tolerance);
    if (pipe.reaches == 0) continue;
    const Pipe& law = *network.links[pipe.link].device->pipe();
    if (is_overdamped(law, pipe, plant.links[pipe.link].point.flow, grid.head_range,
                      network.medium)) {
      const bool whole = law.data().diameter < finest;
      pipe = {.link = pipe.link,
              .kind = PipeFit::Kind::lumped,
              .wave_speed = *law.data().wave_speed,
              .switched = pipe.switched,
              .pieces = whole ? 1 : std::min(pipe.reaches, kMostPieces),
              .overdamped = true};
    } else {
      grid.points += pipe.reaches + 1;
    }
  }
  for (const Stub& stub : stubs) {
    const Component& link = plant.links[stub.links.front()];
    const bool matters =
        joukowsky_head(*link.pipe(), link.point.flow, network.medium) > kLeastSurge;
    if (matters && stub.travel < (1 - numerics.wave_speed_tolerance) * grid.step &&
        stub.event->change.duration() < 4 * stub.travel &&
        std::ranges::count(grid.unresolved, link.element) == 0) {
      grid.unresolved.push_back(link.element);
      grid.step_needed = std::min(grid.step_needed, stub.travel);
    }
  }
  return grid;
}

}  // namespace pipewave::solver
