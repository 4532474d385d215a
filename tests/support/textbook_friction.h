// The friction of the textbook solver: the laws themselves, where the engine fits or merges them.
#pragma once

#include <functional>
#include <vector>

#include "models/network/model.h"

namespace pipewave::testing::textbook {

/// The whole pipe's loss by flow during the run. At `initial_flow` it is the steady loss.
[[nodiscard]] std::function<double(double)> friction_law(const System& model, const Pipe& pipe,
                                                         double initial_flow);

/// One exponential of unsteady friction. It adds y ← keep·y + gain·ΔQ to the whole pipe's loss.
struct FadingTerm {
  double keep = 0;
  double gain = 0;
};

[[nodiscard]] std::vector<FadingTerm> unsteady_terms(const Medium& medium, const Pipe& pipe,
                                                     double initial_flow, double step);

[[nodiscard]] double brunone_coefficient(const Medium& medium, const Pipe& pipe,
                                         double initial_flow);

}  // namespace pipewave::testing::textbook
