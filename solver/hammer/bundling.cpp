#include "solver/hammer/bundling.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pipewave::solver {
namespace {

// Longer stretches would leave threads too few bundles to share; a shorter one costs more at its
// ends than it gains by filling a lane.
constexpr double kLongestPlain = 4096;
constexpr double kShortestCut = 12;

void cut(std::size_t line, std::size_t first, std::size_t last, double longest,
         std::vector<Stretch>& stretches) {
  const std::size_t reaches = last - first;
  const auto parts = static_cast<std::size_t>(std::ceil(static_cast<double>(reaches) / longest));
  for (std::size_t part = 0; part < parts; ++part) {
    const std::size_t begin = reaches * part / parts;
    stretches.push_back(
        {line, first + begin, static_cast<int>(reaches * (part + 1) / parts - begin)});
  }
}

}  // namespace

Features features_of(const Line& line) {
  return {.fitted = line.fit.has_value(),
          .brunone = line.brunone > 0,
          .gas = line.gas > 0,
          .convolution = static_cast<int>(line.convolution.size()),
          .creep = static_cast<int>(line.creep.size())};
}

std::vector<Stretch> bundle_lines(const std::vector<Line>& lines, const Cuts& cuts, int lanes) {
  // The other features are the same throughout a run, or only differ in their number of terms.
  std::map<std::pair<bool, bool>, std::vector<std::size_t>> kinds;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    kinds[{lines[line].fit.has_value(), !lines[line].creep.empty()}].push_back(line);
  }
  std::vector<Stretch> stretches;
  for (const auto& [kind, members] : kinds) {
    double total = 0;
    for (const std::size_t line : members) total += static_cast<double>(lines[line].reaches);
    const double most = features_of(lines[members[0]]).plain() ? kLongestPlain : kLongestGeneral;
    const double bundles = std::ceil(total / (lanes * most));
    const double longest = std::max(kShortestCut, std::ceil(total / (lanes * bundles)));
    const auto begin = static_cast<std::ptrdiff_t>(stretches.size());
    for (const std::size_t line : members) {
      std::size_t first = 0;
      if (const auto found = cuts.find(line); found != cuts.end()) {
        for (const std::size_t point : found->second) {
          cut(line, std::exchange(first, point), point, longest, stretches);
        }
      }
      cut(line, first, lines[line].reaches, longest, stretches);
    }
    std::ranges::stable_sort(stretches.begin() + begin, stretches.end(), std::greater{},
                             &Stretch::reaches);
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
