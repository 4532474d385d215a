#include "study/shared_grid.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/case/read_case.h"
#include "models/pipe/pipe.h"
#include "solver/accuracy/duration.h"
#include "solver/start.h"

namespace pipewave::study {
namespace {

std::vector<double> travel_times(const Network& network) {
  std::vector<double> times;
  for (const Link& link : network.links) {
    if (const Pipe* pipe = link.device->pipe()) times.push_back(pipe->data().travel_time());
  }
  return times;
}

}  // namespace

void SharedGrid::impose(Numerics& numerics) const {
  if (numerics.time_step) return;
  numerics.time_step = step;
  if (true_speeds) numerics.wave_speed_tolerance = 0;
}

std::vector<std::string> SharedGrid::overrides() const {
  std::vector<std::string> all{fmt::format("analysis.time_step={}", step)};
  if (true_speeds) all.emplace_back("analysis.wave_speed_tolerance=0");
  return all;
}

std::optional<SharedGrid> grid_for(std::span<const io::Document> samples) {
  std::optional<SharedGrid> grid;
  std::vector<double> first_times;
  for (const io::Document& sample : samples) {
    try {
      Model model = io::read_case(sample).model;
      const Numerics numerics = model.numerics;
      if (model.analysis.type != Analysis::Type::water_hammer || numerics.time_step) return {};
      Network network = lay_out(std::move(model));
      if (network.analysis.finds_duration)
        network.analysis.duration = solver::least_duration(network);
      const double step = solver::Start(network, numerics).step_for(numerics);
      if (!grid) {
        grid = {step};
        first_times = travel_times(network);
      }
      grid->step = std::min(grid->step, step);
      const bool may_choose = numerics.wave_speed_tolerance == Numerics().wave_speed_tolerance;
      grid->true_speeds = may_choose && (grid->true_speeds || travel_times(network) != first_times);
    } catch (const std::runtime_error&) {
      continue;
    }
  }
  return grid;
}

}  // namespace pipewave::study
