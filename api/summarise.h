#pragma once

#include <pipewave/summary.h>

#include <optional>

#include "api/first_row.h"
#include "io/output/results_file.h"
#include "models/model.h"
#include "models/results.h"

namespace pipewave::api {

/// Puts a run into figures and words. With nothing `saved`, it was a check.
[[nodiscard]] Summary summarise(const Model& model, const Outcome& outcome, const FirstRow& rows,
                                const std::optional<io::Saved>& saved);

}  // namespace pipewave::api
