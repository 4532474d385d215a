#pragma once

#include <string>
#include <unordered_map>

#include "study/design_points.h"
#include "study/scenario_record.h"

namespace pipewave::study {

using NodePlaces = std::unordered_map<std::string, std::size_t>;

/// All that a study keeps of a run that has ended, but for its rows, its message and its time. Its
/// harm is measured from the start of `before`, which has the same elements, and may be the run
/// itself.
[[nodiscard]] ScenarioRecord digest(const Trial& run, const Trial& before, const NodePlaces& nodes,
                                    const DesignPoints& points);

}  // namespace pipewave::study
