#include "solver/column/caveats.h"

#include <fmt/core.h>

#include <vector>

namespace pipewave::solver {

void judge_column(const Run& run) {
  constexpr double kSuction = -100;  // Pa
  const Model& model = run.plant.model;
  const Table& extremes = *run.outcome.table("extremes");
  std::vector<Element> emptied;
  std::vector<Element> starved;
  for (std::size_t index = 0; index < model.nodes.size(); ++index) {
    const Element element{Element::Kind::node, index};
    const Node& node = model.nodes[index];
    if (extremes.numbers("pressure_min")[index] >= kSuction) continue;
    if (node.type == "tank") {
      if (run.journal.has(element, "empty")) emptied.push_back(element);
    } else if (run.plant.sites[index].demand > 0 && run.plant.draw(index).fixed > 0 &&
               model.medium.pressure(extremes.numbers("head_initial")[index], node.elevation) >=
                   0) {
      starved.push_back(element);
    }
  }
  if (!emptied.empty()) {
    run.journal.note(fmt::format(
        "pipes stay full in this analysis, so the pressure at and below {} reads negative once the "
        "tank is empty; a real line would drain",
        run.journal.list(emptied)));
  }
  if (!starved.empty()) {
    run.journal.warn(
        fmt::format("the pressure falls below zero under the demand at {}; the full demand is "
                    "taken all the same",
                    run.journal.list(starved)));
  }
  const Operation& operation = model.operation;
  if (!operation.patterns.empty() || !operation.controls.empty() || !operation.rules.empty()) {
    run.journal.warn(
        "patterns, controls and rules set only the start of a rigid column; use events, or an "
        "extended_period");
  }
}

}  // namespace pipewave::solver
