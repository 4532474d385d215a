#include "solver/hammer/envelope.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "solver/checks/quick_changes.h"

namespace pipewave::solver {
namespace {

/// What a row of the envelope costs at least, in updates of a grid point.
constexpr double kRowWork = 8;

Envelope sized_envelope(std::size_t rows, ThreadPool& workers) {
  Envelope envelope;
  // Most of the cost is the first touch of each page.
  const std::array columns{&envelope.distance, &envelope.elevation, &envelope.initial,
                           &envelope.highest, &envelope.lowest};
  workers.run(columns.size(), kRowWork * static_cast<double>(rows),
              [&](std::size_t index) { columns.at(index)->resize(rows); });
  return envelope;
}

void set_row(Envelope& envelope, std::size_t row, double distance, double elevation,
             const Extreme& extreme) {
  envelope.distance[row] = distance;
  envelope.elevation[row] = elevation;
  envelope.initial[row] = extreme.initial;
  envelope.highest[row] = extreme.highest;
  envelope.lowest[row] = extreme.lowest;
}

struct Findings {
  bool boils = false;
  bool coarse = false;
};

/// Fills a line's rows, from `first` on.
Findings trace_line(const Stepper& stepper, std::size_t index, std::size_t first,
                    Envelope& envelope) {
  const Line& line = stepper.graph().lines[index];
  const std::span highest = std::span(envelope.highest).subspan(first, line.reaches + 1);
  const std::span lowest = std::span(envelope.lowest).subspan(first, line.reaches + 1);
  stepper.packed().envelope(index, highest, lowest);
  bool boils = false;
  for (std::size_t point = 1; point < line.reaches; ++point) {
    const double tilt = line.tilt(point);
    const double distance = line.distance(point);
    const double elevation = line.profile(distance);
    const double alarm = stepper.boiling().alarm(elevation + line.vapour_head + tilt);
    boils = boils || (lowest[point] <= alarm && line.initial_head(point) > alarm);
    set_row(envelope, first + point, distance, elevation,
            {line.initial_head(point) - tilt, highest[point] - tilt, lowest[point] - tilt});
  }
  const Extreme from = stepper.extreme(line.from);
  const Extreme to = stepper.extreme(line.to);
  set_row(envelope, first, 0, line.profile(0), from);
  set_row(envelope, first + line.reaches, line.length, line.profile(line.length), to);
  const double range = std::max(from.highest - to.lowest, to.highest - from.lowest);
  return {.boils = boils, .coarse = stepper.friction().is_too_strong(index, range)};
}

/// Gives each pipe its place on the grid and in the envelope, and returns the envelope's size.
std::size_t place_pipes(const Grid& grid, std::vector<PipeResult>& pipes) {
  std::size_t rows = 0;
  for (std::size_t i = 0; i < pipes.size(); ++i) {
    const PipeFit& fit = grid.pipes[i];
    PipeResult& pipe = pipes[i];
    pipe.wave_speed_used = fit.wave_speed;
    pipe.reaches = static_cast<std::int64_t>(fit.reaches);
    pipe.first_point = rows;
    if (fit.kind != PipeFit::Kind::dormant)
      pipe.points = 1 + (fit.kind == PipeFit::Kind::lumped ? fit.pieces : fit.reaches);
    rows += pipe.points;
  }
  return rows;
}

void trace_pipes(const Run& run, const Grid& grid, Stepper& stepper, RunResult& result) {
  const Network& network = run.plant.network;
  const std::size_t rows = place_pipes(grid, result.pipes);
  Envelope& envelope = result.envelope.emplace(sized_envelope(rows, stepper.workers()));
  std::vector<Findings> findings(grid.pipes.size());
  stepper.workers().run(
      grid.pipes.size(), kRowWork * static_cast<double>(rows), [&](std::size_t pipe) {
        const PipeFit& fit = grid.pipes[pipe];
        const Link& link = network.links[fit.link];
        const std::size_t first = result.pipes[pipe].first_point;
        if (fit.kind == PipeFit::Kind::lumped) {
          set_row(envelope, first, 0, network.end_elevation(link, link.from),
                  stepper.extreme(link.from));
          const double length = link.device->pipe()->data().length;
          for (std::size_t piece = 1; piece < fit.pieces; ++piece) {
            const std::size_t joint = stepper.graph().pieces.at(fit.link)[piece].from;
            set_row(envelope, first + piece,
                    length * static_cast<double>(piece) / static_cast<double>(fit.pieces),
                    stepper.graph().joints[joint].elevation, stepper.extreme(joint));
          }
          set_row(envelope, first + fit.pieces, length, network.end_elevation(link, link.to),
                  stepper.extreme(link.to));
        } else if (fit.kind != PipeFit::Kind::dormant) {
          findings[pipe] = trace_line(stepper, stepper.graph().line_of[fit.link], first, envelope);
        }
      });
  std::vector<Element> coarse;
  for (std::size_t pipe = 0; pipe < grid.pipes.size(); ++pipe) {
    const Element element{Element::Kind::link, grid.pipes[pipe].link};
    if (findings[pipe].boils) stepper.boiling().mark(element);
    if (findings[pipe].coarse) coarse.push_back(element);
  }
  if (!coarse.empty()) {
    run.journal.warn("friction is too strong for this time_step in " + run.journal.list(coarse) +
                     ", so the heads there are doubtful; use a shorter one");
  }
}

void trace_cavities(const Network& network, const Grid& grid, const Stepper& stepper,
                    RunResult& result) {
  Envelope& envelope = result.envelope.value();
  envelope.cavity.resize(envelope.distance.size());
  const LineNetwork& graph = stepper.graph();
  for (const PipeResult& pipe : result.pipes) {
    if (pipe.points == 0) continue;
    const std::span cavities = std::span(envelope.cavity).subspan(pipe.first_point, pipe.points);
    std::array ends{network.links[pipe.link].from, network.links[pipe.link].to};
    if (const std::size_t index = graph.line_of[pipe.link]; index != kDatum) {
      const Line& line = graph.lines[index];
      stepper.packed().largest_cavities(index, cavities);
      for (double& cavity : cavities) cavity *= 2 * grid.step / line.impedance;
      ends = {line.from, line.to};
    } else {
      for (std::size_t piece = 1; piece + 1 < pipe.points; ++piece)
        cavities[piece] = stepper.largest_cavity(graph.pieces.at(pipe.link)[piece].from);
    }
    cavities.front() = stepper.largest_cavity(ends[0]);
    cavities.back() = stepper.largest_cavity(ends[1]);
  }
}

void warn_of_poor_fits(const LineNetwork& graph, Journal& journal) {
  std::vector<Element> pipes;
  double worst = 0;
  for (const Line& line : graph.lines) {
    if (!line.fit || line.fit->error <= 0.01) continue;
    pipes.push_back({Element::Kind::link, line.link});
    worst = std::max(worst, line.fit->error);
  }
  if (pipes.empty()) return;
  journal.warn(fmt::format("the friction law is smoothed by up to {:.1f} % in {}", 100 * worst,
                           journal.list(pipes)));
}

/// The weight of unsteady friction is that of the initial flow, whatever follows.
void remark_on_weights(const Network& network, const LineNetwork& graph, Journal& journal) {
  std::vector<Element> extrapolated;
  std::vector<Element> resting;
  for (const Line& line : graph.lines) {
    if (line.convolution.empty()) continue;
    const Pipe& pipe = *network.links[line.link].device->pipe();
    const double flow = line.swing / line.impedance;
    const Weight weight = weight_of(pipe, flow);
    if (weight == Weight::extrapolated) extrapolated.push_back({Element::Kind::link, line.link});
    if (weight == Weight::laminar && std::abs(flow) < kNearRest * pipe.area()) {
      resting.push_back({Element::Kind::link, line.link});
    }
  }
  if (!extrapolated.empty()) {
    journal.warn("unsteady friction is extrapolated in " + journal.list(extrapolated) +
                 ": Vardy and Brown's weights cover Re up to 1e8 in a smooth pipe, and a roughness "
                 "of 1e-6 to 0.01 diameters in a fully rough one");
  }
  if (!resting.empty()) {
    journal.note(
        "unsteady friction keeps the laminar weight in " + journal.list(resting) +
        ", where the flow starts near rest; that overstates the damping if it turns turbulent");
  }
}

}  // namespace

void report_water_hammer(const Run& run, const Grid& grid, Stepper& stepper, RunResult& result) {
  const Network& network = run.plant.network;
  result.heads.reserve(network.nodes.size());
  for (std::size_t node = 0; node < network.nodes.size(); ++node)
    result.heads.push_back(stepper.extreme(node));
  trace_pipes(run, grid, stepper, result);
  for (PipeResult& pipe : result.pipes) {
    if (std::ranges::count(grid.unresolved, Element{Element::Kind::link, pipe.link}) > 0)
      pipe.missed_surge =
          joukowsky_head(*network.links[pipe.link].device->pipe(), pipe.flow, network.medium);
  }
  if (stepper.boiling().has_cavities() || network.analysis.cavitation == Analysis::Cavitation::gas)
    trace_cavities(network, grid, stepper, result);
  stepper.pockets().finish(result, run.journal);
  stepper.boiling().warn();
  result.separated = stepper.boiling().has_cavities() || run.journal.has("air_valve_opened");
  warn_of_poor_fits(stepper.graph(), run.journal);
  remark_on_weights(network, stepper.graph(), run.journal);
}

}  // namespace pipewave::solver
