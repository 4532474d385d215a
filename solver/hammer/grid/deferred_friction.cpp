#include "solver/hammer/grid/deferred_friction.h"

#include <algorithm>
#include <cmath>

namespace pipewave::solver {
namespace {

/// The most that one correction may change with the swing.
constexpr double kMostSlope = 5e-4;
/// In m/s. The slope is judged up to this, or half as much again as the initial velocity.
constexpr double kHighVelocity = 3;
constexpr int kLongestPeriod = 32;
constexpr int kShortestPeriod = 4;
/// The share of the points that a period must suit, for it to be taken over a shorter one.
constexpr double kMostPoints = 0.9;

struct Offer {
  double resistance = 0;
  double longest_period = 0;
};

// The square law has the true slope near the top of the range, and is lower below it. So the
// corrections mostly damp, and cannot feed a wave that keeps time with them.
Offer offer_of(const Line& line) {
  constexpr int kSamples = 12;
  const FrictionFit& fit = line.fit.value();
  const double top = std::max(kHighVelocity * line.unit_swing, 1.5 * std::abs(line.swing));
  const auto slope = [&](double swing) {
    return (fit.loss(1.01 * swing) - fit.loss(0.99 * swing)) / (0.02 * swing);
  };
  const double resistance = slope(0.8 * top) / (2 * 0.8 * top);
  double steepest = fit.laminar;
  for (int i = 1; i <= kSamples; ++i) {
    const double swing = top * i * i / (kSamples * kSamples);
    const double excess = slope(swing) - 2 * resistance * swing;
    if (excess < -resistance * swing / 2) return {};
    steepest = std::max(steepest, std::abs(excess));
  }
  return {resistance, kMostSlope / steepest};
}

void take_offer(Line& line, double resistance, int period) {
  const double head_from = line.first_head - line.bias;
  const double drop = head_from - (line.initial_head(line.reaches) + line.bias);
  line.swing += line.bias;
  line.resistance = resistance;
  line.period = period;
  line.head_step = -2 * line.loss(line.swing);
  line.bias = -(static_cast<double>(line.reaches) * line.head_step + drop) / 2;
  line.first_head = head_from + line.bias;
}

}  // namespace

// All lines share one period, so that any of them may share a bundle.
void defer_friction(std::vector<Line>& lines, const Grid& grid) {
  std::vector<Offer> offers(lines.size());
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].fit) offers[i] = offer_of(lines[i]);
    if (needs_cap(offers[i].resistance, lines[i].swing, grid)) offers[i] = {};
  }
  const auto points_for = [&](int period) {
    double points = 0;
    for (std::size_t i = 0; i < lines.size(); ++i)
      points += offers[i].longest_period >= period ? static_cast<double>(lines[i].reaches) : 0;
    return points;
  };
  int period = kLongestPeriod;
  while (points_for(period) < kMostPoints * points_for(kShortestPeriod)) period /= 2;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (offers[i].longest_period >= period) take_offer(lines[i], offers[i].resistance, period);
  }
}

double correction_at_rest(const Line& line) {
  const double stored = line.swing - 2 * line.loss(line.swing);
  return line.fit.value().loss(stored) - line.loss(stored);
}

}  // namespace pipewave::solver
