#include "solver/hammer/envelope.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "solver/core/table_builder.h"

namespace pipewave::solver {
namespace {

/// What a row of the envelope costs at least, in updates of a grid point.
constexpr double kRowWork = 8;

struct Envelope {
  Envelope(std::size_t rows, Team& team) {
    // Most of the cost is the first touch of each page.
    const std::array columns{&distance, &elevation, &initial, &highest, &lowest};
    team.run(columns.size() + 1, kRowWork * static_cast<double>(rows), [&](std::size_t index) {
      index < columns.size() ? columns[index]->resize(rows) : link.resize(rows);
    });
  }

  void set(std::size_t row, double along, double height, const Extreme& extreme) {
    distance[row] = along;
    elevation[row] = height;
    initial[row] = extreme.initial;
    highest[row] = extreme.highest;
    lowest[row] = extreme.lowest;
  }

  [[nodiscard]] Table table() && {
    Table result{"envelope"};
    result.columns.push_back({"link", "1", "row of the pipes table", std::move(link)});
    result.columns.push_back({"distance", "m", "distance from the from end", std::move(distance)});
    result.columns.push_back({"elevation", "m", "elevation", std::move(elevation)});
    result.columns.push_back({"head_initial", "m", "head at t = 0", std::move(initial)});
    result.columns.push_back({"head_max", "m", "highest head", std::move(highest)});
    result.columns.push_back({"head_min", "m", "lowest head", std::move(lowest)});
    return result;
  }

  std::vector<std::int64_t> link;
  std::vector<double> distance, elevation, initial, highest, lowest;
};

struct Findings {
  bool boils = false;
  bool coarse = false;
};

/// Fills a line's rows, from `first` on.
Findings trace_line(const Stepper& stepper, std::size_t index, std::size_t first,
                    Envelope& envelope) {
  const Line& line = stepper.network().lines[index];
  const std::span highest = std::span(envelope.highest).subspan(first, line.reaches + 1);
  const std::span lowest = std::span(envelope.lowest).subspan(first, line.reaches + 1);
  stepper.lattice().envelope(index, highest, lowest);
  bool boils = false;
  for (std::size_t point = 1; point < line.reaches; ++point) {
    const double tilt = line.tilt(point);
    const double distance = line.distance(point);
    const double elevation = line.profile(distance);
    const double alarm = stepper.boiling().alarm(elevation + line.vapour_head + tilt);
    boils = boils || (lowest[point] <= alarm && line.initial_head(point) > alarm);
    envelope.set(first + point, distance, elevation,
                 {line.initial_head(point) - tilt, highest[point] - tilt, lowest[point] - tilt});
  }
  const Extreme from = stepper.extreme(line.from);
  const Extreme to = stepper.extreme(line.to);
  envelope.set(first, 0, line.profile(0), from);
  envelope.set(first + line.reaches, line.length, line.profile(line.length), to);
  const double range = std::max(from.highest - to.lowest, to.highest - from.lowest);
  return {.boils = boils, .coarse = stepper.friction().is_too_strong(index, range)};
}

Table envelope_table(const Run& run, const Grid& grid, Stepper& stepper) {
  const Model& model = run.plant.model;
  std::vector<std::size_t> first_row(grid.pipes.size() + 1);
  for (std::size_t pipe = 0; pipe < grid.pipes.size(); ++pipe) {
    const PipeFit& fit = grid.pipes[pipe];
    const std::size_t rows = fit.kind == PipeFit::Kind::lumped ? fit.pieces + 1 : fit.reaches + 1;
    first_row[pipe + 1] = first_row[pipe] + (fit.kind == PipeFit::Kind::dormant ? 0 : rows);
  }
  Envelope envelope(first_row.back(), stepper.team());
  std::vector<Findings> findings(grid.pipes.size());
  const double work = kRowWork * static_cast<double>(first_row.back());
  stepper.team().run(grid.pipes.size(), work, [&](std::size_t pipe) {
    const PipeFit& fit = grid.pipes[pipe];
    const Link& link = model.links[fit.link];
    const std::size_t first = first_row[pipe];
    std::ranges::fill(std::span(envelope.link).subspan(first, first_row[pipe + 1] - first),
                      static_cast<std::int64_t>(pipe));
    if (fit.kind == PipeFit::Kind::lumped) {
      envelope.set(first, 0, model.end_elevation(link, link.from), stepper.extreme(link.from));
      const double length = link.device->pipe()->data().length;
      for (std::size_t piece = 1; piece < fit.pieces; ++piece) {
        const std::size_t joint = stepper.network().pieces.at(fit.link)[piece].from;
        envelope.set(first + piece,
                     length * static_cast<double>(piece) / static_cast<double>(fit.pieces),
                     stepper.network().joints[joint].elevation, stepper.extreme(joint));
      }
      envelope.set(first + fit.pieces, length, model.end_elevation(link, link.to),
                   stepper.extreme(link.to));
    } else if (fit.kind != PipeFit::Kind::dormant) {
      findings[pipe] = trace_line(stepper, stepper.network().line_of[fit.link], first, envelope);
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
  return std::move(envelope).table();
}

void add_grid_columns(Table& pipes, const Model& model, const Grid& grid) {
  const TableBuilder columns(pipes, grid.pipes.size());
  columns.add("wave_speed", "m/s", "wave speed", [&](auto i) {
    return *model.links[grid.pipes[i].link].device->pipe()->data().wave_speed;
  });
  columns.add("wave_speed_used", "m/s", "wave speed on the grid",
              [&](auto i) { return grid.pipes[i].wave_speed; });
  columns.add("reaches", "1", "whole reaches; 0 if lumped or always closed",
              [&](auto i) { return static_cast<std::int64_t>(grid.pipes[i].reaches); });
}

void warn_of_poor_fits(const Network& network, Journal& journal) {
  std::vector<Element> pipes;
  double worst = 0;
  for (const Line& line : network.lines) {
    if (!line.fit || line.fit->error <= 0.01) continue;
    pipes.push_back({Element::Kind::link, line.link});
    worst = std::max(worst, line.fit->error);
  }
  if (pipes.empty()) return;
  journal.warn(fmt::format("the friction law is smoothed by up to {:.1f} % in {}", 100 * worst,
                           journal.list(pipes)));
}

/// The weight of unsteady friction is that of the initial flow, whatever follows.
void remark_on_weights(const Model& model, const Network& network, Journal& journal) {
  std::vector<Element> extrapolated;
  std::vector<Element> resting;
  for (const Line& line : network.lines) {
    if (line.convolution.empty()) continue;
    const Pipe& pipe = *model.links[line.link].device->pipe();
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

void report_water_hammer(const Run& run, const Grid& grid, Stepper& stepper) {
  const Model& model = run.plant.model;
  std::vector<Table>& tables = run.outcome.tables;
  add_grid_columns(*std::ranges::find(tables, "pipes", &Table::name), model, grid);
  std::vector<Extreme> extremes;
  extremes.reserve(model.nodes.size());
  for (std::size_t node = 0; node < model.nodes.size(); ++node)
    extremes.push_back(stepper.extreme(node));
  tables.push_back(extremes_table(model, extremes));
  tables.push_back(envelope_table(run, grid, stepper));
  stepper.boiling().warn();
  warn_of_poor_fits(stepper.network(), run.journal);
  remark_on_weights(model, stepper.network(), run.journal);
}

}  // namespace pipewave::solver
