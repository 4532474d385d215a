#include "api/trial.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pipewave::api {
namespace {

using Quantity = io::Goal::Quantity;

class LastRow final : public Recorder {
 public:
  void begin(const Layout& /*layout*/) override {}
  void record(double /*time*/, std::span<const double> values) override {
    row.assign(values.begin(), values.end());
  }

  std::vector<double> row;
};

template <class Part>
std::size_t index_of(const std::vector<Part>& parts, const std::string& id) {
  const auto found = std::ranges::find(parts, id, &Part::id);
  if (found == parts.end())
    throw InputError("the element that solve watches is gone from the case");
  return static_cast<std::size_t>(found - parts.begin());
}

/// The extreme of a node, or the most extreme along a pipe.
double extreme_of(const Trial& trial, const io::Goal& goal, std::size_t index) {
  const Model& model = trial.model;
  const bool highest =
      goal.quantity == Quantity::head_max || goal.quantity == Quantity::pressure_max;
  const char* column = highest ? "head_max" : "head_min";
  std::vector<double> values;
  const auto add = [&](double head, double elevation) {
    values.push_back(
        goal.quantity >= Quantity::pressure_max ? model.medium.pressure(head, elevation) : head);
  };
  const auto& at_nodes = trial.outcome.table("extremes")->numbers(column);
  if (goal.kind == Element::Kind::node) {
    add(at_nodes[index], model.nodes[index].elevation);
    return values.front();
  }
  if (const Table* envelope = trial.outcome.table("envelope")) {
    const auto& ids = trial.outcome.table("pipes")->texts("id");
    const auto [first, last] = std::ranges::equal_range(
        envelope->integers("link"), std::ranges::find(ids, goal.id) - ids.begin());
    for (auto point = first; point != last; ++point) {
      const auto i = point - envelope->integers("link").begin();
      add(envelope->numbers(column)[i], envelope->numbers("elevation")[i]);
    }
  }
  if (values.empty()) {
    const Link& link = model.links[index];
    for (const std::size_t end : {link.from, link.to})
      add(at_nodes[end], model.end_elevation(link, end));
  }
  return highest ? std::ranges::max(values) : std::ranges::min(values);
}

}  // namespace

Outcome simulate(const io::Document& document, const io::ReadCase& read, Recorder& recorder,
                 const solver::RunControl& control) {
  try {
    Outcome outcome = solver::simulate(read.model, recorder, control);
    outcome.warnings.insert(outcome.warnings.begin(), read.warnings.begin(), read.warnings.end());
    outcome.notes.insert(outcome.notes.begin(), read.notes.begin(), read.notes.end());
    return outcome;
  } catch (const ModelError& error) {
    throw io::locate(document, error);
  }
}

Trial run_trial(const io::Document& document, const solver::RunControl& control,
                const io::Goal* goal) {
  io::ReadCase read = io::read_case(document);
  Model& model = read.model;
  Output& output = model.output;
  output.nodes = output.links = std::vector<std::size_t>();
  // An extended period steps to each row, so its rows are part of its result.
  if (model.analysis.transient()) output.interval = model.analysis.duration;
  std::size_t index = 0;
  if (goal != nullptr) {
    const bool node = goal->kind == Element::Kind::node;
    index = node ? index_of(model.nodes, goal->id) : index_of(model.links, goal->id);
    (node ? output.nodes : output.links)->push_back(index);
  }
  LastRow last;
  Outcome outcome = simulate(document, read, last, control);
  if (outcome.status == Status::interrupted) throw Interrupted();
  if (outcome.status == Status::failed) throw SolveError(outcome.failure);
  Trial trial{std::move(model), std::move(outcome)};
  if (goal == nullptr) return trial;
  // A row begins with a node's head and pressure, or with a link's flow; a gas's mass flow is
  // third.
  const bool by_mass = goal->quantity == Quantity::flow && trial.model.medium.fluid.gas;
  trial.result = goal->quantity >= Quantity::head_max
                     ? extreme_of(trial, *goal, index)
                     : last.row.at(by_mass ? 2 : (goal->quantity == Quantity::pressure ? 1 : 0));
  if (!std::isfinite(trial.result)) throw SolveError("the result is not a number");
  return trial;
}

}  // namespace pipewave::api
