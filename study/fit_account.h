#pragma once

#include <span>

#include "solver/fit/least_squares.h"
#include "study/calibrate.h"

namespace pipewave::study {

/// The best fit with its standard errors, and the reasons to doubt it. The minima are those of the
/// coarser grid, the least first; how far that has moved since counts toward each error.
[[nodiscard]] Fit account_of(const FitProblem& problem, const solver::Minimum& best,
                             std::span<const solver::Minimum> minima,
                             const solver::Residuals& residuals);

}  // namespace pipewave::study
