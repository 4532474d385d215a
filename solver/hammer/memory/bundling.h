// How lines are cut into stretches, and which stretches share a bundle.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <vector>

#include "solver/hammer/grid/line.h"
#include "solver/hammer/kernel/kernels.h"
#include "solver/hammer/memory/districts.h"

namespace pipewave::solver {

struct Stretch {
  [[nodiscard]] bool is_halo() const { return halo_of >= 0; }

  std::size_t line = 0;
  std::size_t first = 0;  // its first point on the line
  int reaches = 0;
  std::size_t part = 0;
  int halo_of = -1;    // the side of its line that it copies, if it does
  bool spare = false;  // a copy that only fills a lane
};

/// By line: the inner points at which it must be cut.
using Cuts = std::map<std::size_t, std::set<std::size_t>>;

[[nodiscard]] Features features_of(const Line& line);

/// The stretches in lane order, part by part: each `lanes` of them have like features and about one
/// length.
[[nodiscard]] std::vector<Stretch> bundle_lines(const std::vector<Line>& lines, const Cuts& cuts,
                                                const Districts& districts, int lanes);

/// The steps that a plain bundle with this many reaches falls behind; 0 if that would not pay.
[[nodiscard]] int block_for(int reaches);

}  // namespace pipewave::solver
