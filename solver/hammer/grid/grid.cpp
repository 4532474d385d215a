#include "solver/hammer/grid/grid.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "models/errors.h"
#include "models/network/placeholder_pipes.h"
#include "models/pipe/pipe.h"
#include "solver/checks/quick_changes.h"
#include "solver/hammer/grid/stubs.h"
#include "solver/system/memory.h"

namespace pipewave::solver {
namespace {

constexpr double kBytesPerPoint = 100;
constexpr double kMostPoints = 1e9;
constexpr double kMostSteps = 2e9;
/// A misfit below this share is rounding in the input, and no adjustment.
constexpr double kExactFit = 1e-6;
constexpr std::size_t kMostPieces = 16;
constexpr double kStubReaches = 5;
/// In metres. No pipe holds such a head, and its rounding alone would be a surge.
constexpr double kAbsurdHead = 1e7;

struct Passage {
  double travel;   // s
  double length;   // m
  double damping;  // 1/s: the rate at which friction would slow the initial flow
  std::size_t link;
  double weight = length;  // of its misfit
};

const PipeData& data_of(const Network& network, std::size_t link) {
  return network.links[link].device->pipe()->data();
}

/// The quickest ramp of any event or device.
double quickest_change(const Plant& plant) {
  double quickest = std::numeric_limits<double>::infinity();
  for (const Event& event : plant.network.events) {
    const auto& knots = event.change.table.knots();
    if (event.change.duration() > 0) quickest = std::min(quickest, event.change.duration());
    for (std::size_t i = 1; i < knots.size(); ++i) {
      quickest = std::min(quickest, 10 * (knots[i].x - knots[i - 1].x));
    }
  }
  for (const Branch& link : plant.links) {
    quickest = std::min(quickest, link.law->time_scale().value_or(quickest));
  }
  return quickest;
}

/// Among steps near `step` that fit the longest pipe exactly, the one that adjusts the rest least.
double best_fitting_step(const std::vector<Passage>& passages, double step, bool shorten) {
  const double longest = passages.back().travel;
  const double first = shorten ? std::ceil(longest / step - kExactFit) : std::floor(longest / step);
  const double stride = std::max(1.0, std::floor(first / 100)) * (shorten ? 1 : -1);
  double best = step;
  double least = std::numeric_limits<double>::infinity();
  for (double reaches = first; reaches >= 1 && std::abs(reaches - first) <= first / 4;
       reaches += stride) {
    double misfit = 0;
    for (const Passage& passage : passages) {
      const double exact = passage.travel * reaches / longest;
      misfit += passage.weight * std::abs(exact - std::round(exact)) / exact;
    }
    if (misfit < 0.9 * least - kExactFit) {
      least = misfit;
      best = longest / reaches;
    }
  }
  return best;
}

double choose_step(const Plant& plant, std::vector<Passage> passages,
                   const std::vector<Stub>& stubs) {
  const double quickest = quickest_change(plant);
  const double duration = plant.network.analysis.duration;
  if (passages.empty()) return std::max(std::min(duration / 1000, quickest / 50), duration / 1e6);
  std::ranges::sort(passages, {}, &Passage::travel);
  double travel = 0;
  double length = 0;
  double damping = 0;
  for (const Passage& passage : passages) {
    travel += passage.travel;
    length += passage.length;
    damping += passage.length * passage.damping;
  }
  // Half of the length lies in pipes at least as slow to cross as this one.
  auto median = passages.begin();
  for (double shorter = median->length; shorter < length / 2;) shorter += (++median)->length;
  double step = std::min({median->travel / 20, travel / 100, duration / 100});
  if (damping > 0) step = std::min(step, 0.002 * length / damping);
  step = std::min(step, quickest / 50);
  for (const Stub& stub : stubs) step = std::min(step, stub.travel / kStubReaches);
  std::vector<bool> struck(plant.links.size());
  for (const Stub& stub : stubs) {
    // A long pipe fits any step closely enough.
    if (stub.travel > 10 * kStubReaches * step) continue;
    for (const std::size_t link : stub.links) struck[link] = true;
  }
  for (Passage& passage : passages) {
    if (struck[passage.link]) passage.weight = length;
  }
  const double shortest = std::min(1e-3, travel / 1000);
  return best_fitting_step(passages, std::max(step, shortest), step > 1.3 * shortest);
}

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

void refuse_if_too_large(double points, double steps, double step, bool given) {
  const double most = std::min(kMostPoints, usable_memory() / kBytesPerPoint);
  if (points > most) {
    throw ModelError({"analysis", "time_step"},
                     fmt::format("a time_step of {:.3g} s needs {:.3g} grid points, and the "
                                 "memory holds {:.3g}; use a time_step of {:.2g} s or more",
                                 step, points, most, 1.1 * step * points / most));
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
  Grid grid{.head_range = head_range(plant)};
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
  refuse_if_too_large(travel / grid.step, steps, grid.step, numerics.time_step.has_value());
  grid.steps = static_cast<std::size_t>(steps);
  for (PipeFit& pipe : grid.pipes) {
    if (pipe.kind != PipeFit::Kind::fitted) continue;
    fit(pipe, data_of(network, pipe.link), grid.step, numerics.wave_speed_tolerance);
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

void report_grid(const Grid& grid, const Network& network, Journal& journal) {
  struct Group {
    std::vector<Element> pipes;
    double length = 0;
  };
  std::array<Group, 3> groups;
  std::vector<std::pair<double, const PipeFit*>> adjusted;
  std::vector<Element> placeholders;
  std::vector<Element> overdamped;
  const double finest = placeholder_bore(network);
  double total = 0;
  for (const PipeFit& pipe : grid.pipes) {
    if (pipe.kind == PipeFit::Kind::dormant) continue;
    const PipeData& data = data_of(network, pipe.link);
    if (pipe.overdamped) {
      (data.diameter < finest ? placeholders : overdamped)
          .push_back({Element::Kind::link, pipe.link});
      continue;
    }
    if (network.links[pipe.link].device->guard_count() > 0) {
      journal.warn(network.label({Element::Kind::link, pipe.link}) +
                   " moves as a rigid column, with no wave inside it; to study the surge in it, "
                   "draw it as a pipe with a profile");
      continue;
    }
    total += data.length;
    if (pipe.kind == PipeFit::Kind::fitted) {
      const double change = pipe.wave_speed / *data.wave_speed - 1;
      if (std::abs(change) <= kExactFit) continue;
      adjusted.emplace_back(change, &pipe);
    }
    Group& group = groups.at(static_cast<std::size_t>(pipe.kind));
    group.pipes.push_back({Element::Kind::link, pipe.link});
    group.length += data.length;
  }
  const auto extent = [total](const Group& group) {
    return fmt::format("{} pipe{} ({:.3g} % of the length)", group.pipes.size(),
                       group.pipes.size() == 1 ? "" : "s", 100 * group.length / total);
  };
  const auto& [fitted, interpolated, lumped] = groups;
  if (!adjusted.empty()) {
    std::ranges::stable_sort(adjusted, std::greater{},
                             [](const auto& entry) { return std::abs(entry.first); });
    std::string text = "wave speed adjusted to fit the grid in " + extent(fitted) + ":";
    const std::size_t shown = std::min<std::size_t>(adjusted.size(), 6);
    for (std::size_t i = 0; i < shown; ++i) {
      text += fmt::format("{} \"{}\" {:+.2g} %", i == 0 ? "" : ",",
                          network.links[adjusted[i].second->link].id, 100 * adjusted[i].first);
    }
    journal.note(shown < adjusted.size() ? text + "; the rest by less (see pipes/wave_speed_used)"
                                         : text);
  }
  if (!interpolated.pipes.empty()) {
    journal.note("travel time interpolated in " + extent(interpolated) + ": " +
                 journal.list(interpolated.pipes));
  }
  if (!lumped.pipes.empty()) {
    journal.note("shorter than one reach, so lumped: " + extent(lumped) + ": " +
                 journal.list(lumped.pipes));
  }
  if (!placeholders.empty())
    journal.note("too fine to carry a wave, so lumped: " + journal.list(placeholders));
  if (!overdamped.empty()) {
    journal.warn("friction is too strong for this time_step in " + journal.list(overdamped) +
                 ", so it is taken implicitly there, which smooths every wave; check the bore, or "
                 "use a shorter time_step");
  }
  if (!grid.unresolved.empty()) {
    journal.warn(fmt::format(
        "an event is quicker than a wave in {}, which is shorter than one reach, so the surge "
        "there is too low; use a time_step of {:.2g} s or less, or give the event its true time",
        journal.list(grid.unresolved), grid.step_needed));
  }
  if (lumped.length > 0.1 * total) {
    journal.warn(fmt::format(
        "a time_step of {:.3g} s is too long for {:.3g} % of the pipe length, in which no wave is "
        "resolved; use a shorter one, or leave it out",
        grid.step, 100 * lumped.length / total));
  }
}

}  // namespace pipewave::solver
