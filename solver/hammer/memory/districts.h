// A network that outgrows the cache is split into districts, which take turns to run several steps.
//
// A wave needs N steps to cross N reaches. So where a line of `span` reaches or more joins two
// districts, each can run `span` steps against a halo: a copy of its own end of that line. The
// line itself belongs to a border, which runs afterwards on the heads that the districts left for
// it, and then renews the halos. Every number is the one that a single district would give.
//
// District 0 leads. It holds whatever must be seen or changed at each step.
#pragma once

#include <cstddef>
#include <vector>

#include "solver/hammer/grid/line_network.h"

namespace pipewave::solver {

struct DistrictOptions {
  double bytes = 600e3;  // of one district, so that it stays in the second cache
  int span = 0;          // a power of two from 4 to 32; 0 takes the cheapest, or no split at all
};

struct Districts {
  [[nodiscard]] bool is_cut(std::size_t line) const { return of_line[line] >= count; }

  std::size_t count = 1;
  std::size_t parts = 1;  // the districts, then the borders
  int span = 0;           // steps; 0 if there is one district
  double together = -1;   // s; until then, every district takes each step with the first
  std::vector<std::size_t> of_joint;
  std::vector<std::size_t> of_line;  // its part
};

[[nodiscard]] Districts make_districts(const LineNetwork& graph, const Plant& plant,
                                       const DistrictOptions& options);

}  // namespace pipewave::solver
