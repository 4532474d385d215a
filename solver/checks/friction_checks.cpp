#include "solver/checks/friction_checks.h"

#include <fmt/core.h>

#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include "models/pipe/pipe.h"

namespace pipewave::solver {

void judge_friction(const Plant& plant, Journal& journal) {
  constexpr double kStillReynolds = 1e-3;
  std::map<std::pair<FrictionLaw, std::string_view>, std::vector<Element>> outside;
  std::vector<Element> laminar_fittings;
  for (const Component& link : plant.links) {
    const Pipe* pipe = link.pipe();
    if (pipe == nullptr) continue;
    const PipeData& data = pipe->data();
    const double reynolds = pipe->reynolds(link.point.flow);
    if (reynolds < kStillReynolds) continue;
    const std::string_view range = broken_range(data.friction.law, reynolds,
                                                data.friction.value / data.diameter, data.diameter);
    if (!range.empty()) outside[{data.friction.law, range}].push_back(link.element);
    if (data.has_fittings && reynolds <= kLaminarReynolds) laminar_fittings.push_back(link.element);
  }
  for (const auto& [law, pipes] : outside) {
    journal.warn(fmt::format(
        "the friction law {} is for {}; the starting flow is outside that range in {}",
        kFrictionLaws.at(static_cast<std::size_t>(law.first)), law.second, journal.list(pipes)));
  }
  if (laminar_fittings.empty()) return;
  journal.warn(fmt::format(
      "the flow is laminar in {}, where fittings lose more than their turbulent coefficients say; "
      "\"pipewave calc fitting\" gives a loss for a Reynolds number",
      journal.list(laminar_fittings)));
}

}  // namespace pipewave::solver
