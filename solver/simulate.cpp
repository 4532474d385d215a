#include "solver/simulate.h"

#include <memory>

#include "solver/column/column.h"
#include "solver/core/drawing.h"
#include "solver/core/friction_checks.h"
#include "solver/core/gas_checks.h"
#include "solver/core/limits.h"
#include "solver/core/run.h"
#include "solver/core/sampler.h"
#include "solver/core/survey.h"
#include "solver/core/tables.h"
#include "solver/hammer/hammer.h"
#include "solver/period/extended.h"
#include "solver/steady/steady.h"

namespace pipewave::solver {
namespace {

void record_steady_state(const Run& run) {
  Sampler sampler(run.plant, run.recorder);
  sampler.begin(1);
  sampler.record(0);
  Survey(run.plant).write(run);
}

}  // namespace

Outcome simulate(const Model& model, Recorder& recorder, const RunControl& control) {
  Outcome outcome;
  Journal journal(model);
  Plant plant(model);
  auto period = std::make_unique<Period>(plant, journal);
  period->start();
  if (model.analysis.type != Analysis::Type::extended_period) {
    period->warn();
    period.reset();
  }
  check_gas_lines(plant);
  plant.start(journal);
  plant.fill_rigid_pipes();
  warn_of_boiling_start(plant, journal);
  judge_friction(plant, journal);
  judge_gas(plant, journal);
  outcome.tables.push_back(pipes_table(plant));
  for (Table& table : device_tables(plant)) outcome.tables.push_back(std::move(table));
  if (control.drawing) add_drawing(plant, outcome);

  const Run run{plant, journal, recorder, control, outcome};
  switch (model.analysis.type) {
    case Analysis::Type::steady:
      record_steady_state(run);
      break;
    case Analysis::Type::water_hammer:
      run_water_hammer(run);
      break;
    case Analysis::Type::rigid_column:
      run_rigid_column(run);
      break;
    case Analysis::Type::extended_period:
      run_extended_period(run, *period);
      break;
  }
  if (!control.check_only || model.analysis.type == Analysis::Type::steady)
    judge_limits(model, outcome);
  if (outcome.attribute("threads") == nullptr) {
    outcome.attributes.push_back({"threads", std::int64_t{1}});
  }
  journal.write(outcome);
  return outcome;
}

}  // namespace pipewave::solver
