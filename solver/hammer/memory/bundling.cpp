#include "solver/hammer/memory/bundling.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace pipewave::solver {
namespace {

// Longer stretches would leave threads too few bundles to share; a shorter one costs more at its
// ends than it gains by filling a lane.
constexpr double kLongestPlain = 4096;
constexpr double kShortestCut = 12;
/// What the ends of a bundle cost in a step, in points.
constexpr int kEndsCost = 8;
constexpr int kTrials = 16;

/// Cuts the pieces evenly to at most this length, and puts the longest first.
std::vector<Stretch> cut(const std::vector<Stretch>& pieces, double longest) {
  std::vector<Stretch> stretches;
  for (const Stretch& piece : pieces) {
    const auto reaches = static_cast<std::size_t>(piece.reaches);
    const auto count = static_cast<std::size_t>(std::ceil(piece.reaches / longest));
    for (std::size_t index = 0; index < count; ++index) {
      const std::size_t begin = reaches * index / count;
      Stretch& stretch = stretches.emplace_back(piece);
      stretch.first += begin;
      stretch.reaches = static_cast<int>(reaches * (index + 1) / count - begin);
    }
  }
  std::ranges::stable_sort(stretches, std::greater{}, &Stretch::reaches);
  return stretches;
}

/// A bundle takes as long as its longest lane, so cutting the longest pieces may save idle lanes.
std::vector<Stretch> cut_cheaply(const std::vector<Stretch>& pieces, double least, double most,
                                 int lanes) {
  double total = 0;
  for (const Stretch& piece : pieces) total += piece.reaches;
  const double bundles = std::ceil(total / (lanes * most));
  double longest = std::max(least, std::ceil(total / (lanes * bundles)));
  std::vector<Stretch> best;
  double least_cost = HUGE_VAL;
  for (int trial = 0; trial < kTrials && longest >= least; ++trial) {
    std::vector<Stretch> stretches = cut(pieces, longest);
    longest = 0.88 * stretches[0].reaches;
    double cost = 0;
    for (std::size_t first = 0; first < stretches.size(); first += lanes) {
      const int reaches = stretches[first].reaches;
      cost += reaches + kEndsCost + 3 * block_for(reaches);
    }
    if (cost > 1.2 * least_cost) break;
    if (cost >= least_cost) continue;
    least_cost = cost;
    best = std::move(stretches);
  }
  return best;
}

}  // namespace

Features features_of(const Line& line) {
  return {.fitted = line.follows_fit(),
          .brunone = line.brunone > 0,
          .gas = line.gas > 0,
          .capped = line.capped,
          .convolution = static_cast<int>(line.convolution.size()),
          .creep = static_cast<int>(line.creep.size()),
          .period = line.period};
}

std::vector<Stretch> bundle_lines(const std::vector<Line>& lines, const Cuts& cuts,
                                  const Districts& districts, int lanes) {
  // The other features are the same throughout a run, or only differ in their number of terms.
  std::map<std::tuple<std::size_t, bool, bool, int, bool, bool>, std::vector<Stretch>> kinds;
  for (std::size_t index = 0; index < lines.size(); ++index) {
    const Line& line = lines[index];
    const auto add = [&](std::size_t part, std::size_t first, std::size_t last, int halo_of) {
      kinds[{part, halo_of >= 0, line.fit.has_value(), line.period, !line.creep.empty(),
             features_of(line).plain()}]
          .push_back({index, first, static_cast<int>(last - first), part, halo_of});
    };
    std::size_t first = 0;
    if (const auto found = cuts.find(index); found != cuts.end()) {
      for (const std::size_t point : found->second) {
        add(districts.of_line[index], std::exchange(first, point), point, -1);
      }
    }
    add(districts.of_line[index], first, line.reaches, -1);
    if (!districts.is_cut(index)) continue;
    add(districts.of_joint[line.from], 0, districts.span, 0);
    add(districts.of_joint[line.to], line.reaches - districts.span, line.reaches, 1);
  }
  std::vector<Stretch> stretches;
  for (auto& [kind, pieces] : kinds) {
    if (!pieces[0].is_halo()) {
      // In a border, each end stretch must hold all that its halo copies.
      const bool border = pieces[0].part >= districts.count;
      const double least = std::max(kShortestCut, border ? 2.0 * districts.span : 0);
      const bool plain = features_of(lines[pieces[0].line]).plain();
      pieces = cut_cheaply(pieces, least, plain ? kLongestPlain : kLongestGeneral, lanes);
    }
    stretches.insert(stretches.end(), pieces.begin(), pieces.end());
    Stretch spare = stretches.back();
    spare.spare = true;
    while (stretches.size() % lanes != 0) stretches.push_back(spare);
  }
  return stretches;
}

int block_for(int reaches) {
  if (reaches >= 800) return kLongestBlock;
  if (reaches >= 150) return kLongestBlock / 2;
  return reaches >= 24 ? kLongestBlock / 4 : 0;
}

}  // namespace pipewave::solver
