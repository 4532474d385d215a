#include "solver/hammer/envelope.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/core/table_builder.h"

namespace pipewave::solver {
namespace {

struct Envelope {
  explicit Envelope(std::size_t points) {
    link.reserve(points);
    for (auto* column : {&distance, &elevation, &initial, &highest, &lowest})
      column->reserve(points);
  }

  void add(std::size_t row, double along, double height, const Extreme& extreme) {
    link.push_back(static_cast<std::int64_t>(row));
    distance.push_back(along);
    elevation.push_back(height);
    initial.push_back(extreme.initial);
    highest.push_back(extreme.highest);
    lowest.push_back(extreme.lowest);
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

/// Friction is explicit, so a reach must not lose much of the swing that it carries. This estimates
/// that share from the largest head difference that could have driven the flow.
double friction_per_step(const Line& line, double head_range) {
  const double loss = head_range / (2 * static_cast<double>(line.reaches));
  const double resistance = line.fit ? line.fit->typical : line.resistance;
  return std::max(2 * std::sqrt(resistance * loss), line.fit ? line.fit->laminar : 0);
}

Table envelope_table(const Run& run, const Grid& grid, Stepper& stepper) {
  const Model& model = run.plant.model;
  const Network& network = stepper.network();
  Envelope envelope(grid.points + 2 * (grid.pipes.size() - network.lines.size()));
  std::vector<double> highest;
  std::vector<double> lowest;
  std::vector<Element> coarse;
  for (std::size_t row = 0; row < grid.pipes.size(); ++row) {
    const PipeFit& fit = grid.pipes[row];
    const Link& link = model.links[fit.link];
    if (fit.kind == PipeFit::Kind::dormant) continue;
    if (fit.kind == PipeFit::Kind::lumped) {
      envelope.add(row, 0, model.end_elevation(link, link.from), stepper.extreme(link.from));
      envelope.add(row, link.device->pipe()->data().length, model.end_elevation(link, link.to),
                   stepper.extreme(link.to));
      continue;
    }
    const Line& line = network.lines[network.line_of[fit.link]];
    highest.resize(line.reaches + 1);
    lowest.resize(line.reaches + 1);
    stepper.lattice().envelope(network.line_of[fit.link], highest, lowest);
    const Extreme from = stepper.extreme(line.from);
    const Extreme to = stepper.extreme(line.to);
    envelope.add(row, 0, line.profile(0), from);
    bool boils = false;
    for (std::size_t point = 1; point < line.reaches; ++point) {
      const double tilt = line.tilt(point);
      const double elevation = line.profile(line.distance(point));
      envelope.add(row, line.distance(point), elevation,
                   {line.initial_head(point) - tilt, highest[point] - tilt, lowest[point] - tilt});
      const double alarm = stepper.boiling().alarm(elevation + line.vapour_head + tilt);
      boils = boils || (lowest[point] <= alarm && line.initial_head(point) > alarm);
    }
    envelope.add(row, line.length, line.profile(line.length), to);
    const Element pipe{Element::Kind::link, fit.link};
    if (boils) stepper.boiling().mark(pipe);
    const double range = std::max(from.highest - to.lowest, to.highest - from.lowest);
    if (friction_per_step(line, range) > 0.25) coarse.push_back(pipe);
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
