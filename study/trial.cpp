#include "study/trial.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "solver/accuracy/duration.h"
#include "solver/checks/pipe_pressures.h"
#include "solver/simulate.h"

namespace pipewave::study {
namespace {

template <class Part>
std::size_t index_of(const std::vector<Part>& parts, const std::string& id) {
  const auto found = std::ranges::find(parts, id, &Part::id);
  if (found == parts.end())
    throw InputError("the element that solve watches is gone from the case");
  return static_cast<std::size_t>(found - parts.begin());
}

/// The extreme of a node, or the most extreme along a link.
double extreme_of(const Trial& trial, const Signal& signal, bool highest) {
  const std::size_t index = signal.subject.index;
  const Network& network = trial.network;
  if (signal.subject.kind == Element::Kind::node) {
    const double head =
        highest ? trial.result.heads[index].highest : trial.result.heads[index].lowest;
    return signal.quantity == Quantity::head
               ? head
               : network.medium.pressure(head, network.nodes[index].elevation);
  }
  if (signal.quantity == Quantity::pressure) {
    const solver::PipePressures pipe = solver::pressures_along(network, trial.result, index);
    return (highest ? pipe.highest : pipe.lowest).pressure;
  }
  std::vector<double> values;
  for (const Station& station : stations_along(network, trial.result, index))
    values.push_back(highest ? station.highest : station.lowest);
  return highest ? std::ranges::max(values) : std::ranges::min(values);
}

double least_margin(const Verdict& verdict) {
  double least = 1;
  for (const auto* findings : {&verdict.margins, &verdict.violations}) {
    for (const Finding& finding : *findings) least = std::min(least, finding.relative_margin());
  }
  if (!std::isfinite(least)) throw SolveError("the result is not a number");
  return least;
}

Numerics numerics_for(const Model& model, const Effort& effort) {
  Numerics numerics = model.numerics;
  if (effort.grid && model.analysis.type == Analysis::Type::water_hammer)
    effort.grid->impose(numerics);
  if (effort.errors == Effort::Errors::none) numerics.accuracy.reset();
  if (effort.errors == Effort::Errors::without_refining && numerics.accuracy)
    numerics.accuracy->refines = false;
  return numerics;
}

RunResult run_network(Network& network, const Numerics& numerics, Recorder& recorder,
                      solver::RunControl control) {
  if (!network.analysis.finds_duration)
    return solver::simulate(network, numerics, recorder, control);
  if (control.check_only) {
    network.analysis.duration = solver::least_duration(network);
  } else if (!solver::find_duration(network, numerics, control)) {
    control.progress = [](double) { return false; };
  }
  RunResult result = solver::simulate(network, numerics, recorder, control);
  result.notes.push_back(fmt::format(
      control.check_only
          ? fmt::runtime("the run will last {:g} s or more, until its extremes are passed")
          : fmt::runtime("the run was given {:g} s, to pass its extremes"),
      network.analysis.duration));
  return result;
}

}  // namespace

void Trial::require_complete() const {
  if (result.status == Status::interrupted) throw Interrupted();
  if (result.status == Status::failed) throw SolveError(result.failure);
}

Trial run_trial(const io::Document& document, io::ReadCase read, Recorder* recorder,
                const solver::RunControl& control, const Warn& warn, const Effort& effort) {
  const auto announce = [&](const std::vector<std::string>& warnings) {
    if (warn) std::ranges::for_each(warnings, std::cref(warn));
  };
  Model& model = read.model;
  NoRows no_rows;
  if (recorder == nullptr) {
    model.output.nodes = model.output.links = std::vector<std::size_t>();
    // An extended period steps to each row, so its rows are part of its result.
    if (model.analysis.transient()) model.output.interval = model.analysis.duration;
  }
  announce(read.warnings);
  const Numerics numerics = numerics_for(model, effort);
  Trial trial{model.title, lay_out(std::move(model))};
  RunResult& result = trial.result;
  try {
    result =
        run_network(trial.network, numerics, recorder != nullptr ? *recorder : no_rows, control);
  } catch (const ModelError& error) {
    throw io::locate(document, error);
  }
  if (const std::shared_ptr<const Network> drawn = trial.network.drawn) {
    const double duration = trial.network.analysis.duration;
    trial.network = *drawn;
    trial.network.analysis.duration = duration;
  }
  announce(result.warnings);
  result.warnings.insert(result.warnings.begin(), read.warnings.begin(), read.warnings.end());
  result.notes.insert(result.notes.begin(), read.notes.begin(), read.notes.end());
  return trial;
}

double try_for(const io::Goal& goal, const io::Document& document, solver::RunControl control,
               const std::optional<SharedGrid>& grid) {
  io::ReadCase read = io::read_for_trial(document);
  std::size_t index = 0;
  if (!goal.on_limits)
    index = goal.kind == Element::Kind::node ? index_of(read.model.nodes, goal.id)
                                             : index_of(read.model.links, goal.id);
  const Signal signal{{goal.kind, index}, goal.quantity};
  const bool at_end = goal.over == io::Goal::Over::end;
  if (at_end) control.signals = {signal};
  const Trial trial =
      run_trial(document, std::move(read), nullptr, control, {}, {grid, Effort::Errors::none});
  trial.require_complete();
  if (goal.on_limits) return least_margin(trial.result.verdict);
  double value = at_end ? trial.result.finals.at(0)
                        : extreme_of(trial, signal, goal.over == io::Goal::Over::highest);
  const Fluid& fluid = trial.network.medium.fluid;
  // The flow of a gas is asked for by mass.
  if (goal.quantity == Quantity::flow && fluid.gas) value *= fluid.density;
  if (!std::isfinite(value)) throw SolveError("the result is not a number");
  return value;
}

}  // namespace pipewave::study
