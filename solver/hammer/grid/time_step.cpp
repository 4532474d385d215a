#include "solver/hammer/grid/time_step.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "models/pipe/pipe.h"

namespace pipewave::solver {
namespace {

constexpr double kStubReaches = 5;
/// So that a sharp front lies wholly within a leg, wherever its ends fall.
constexpr double kLegReaches = 3;

/// The quickest ramp of any event, controller or device.
double quickest_change(const Plant& plant) {
  double quickest = std::numeric_limits<double>::infinity();
  for (const Event& event : plant.network.events) {
    const auto& knots = event.change.table.knots();
    if (event.change.duration() > 0) quickest = std::min(quickest, event.change.duration());
    for (std::size_t i = 1; i < knots.size(); ++i) {
      quickest = std::min(quickest, 10 * (knots[i].x - knots[i - 1].x));
    }
  }
  for (const Controller& controller : plant.network.controllers)
    quickest =
        std::min({quickest, controller.integral_time, controller.stroke_time.value_or(quickest)});
  for (const Branch& link : plant.links) {
    quickest = std::min(quickest, link.law->time_scale().value_or(quickest));
  }
  return quickest;
}

/// Among steps near `step` that fit the longest pipe exactly, the one that adjusts the rest least.
double best_fitting_step(const std::vector<Passage>& passages, double step, bool shorten) {
  const double longest = passages.back().travel;
  const double first = shorten ? std::ceil(longest / step - kExactFit) : std::floor(longest / step);
  const double stride = std::max(1.0, std::floor(first / 100)) * (shorten ? 1 : -1);
  double best = step;
  double least = std::numeric_limits<double>::infinity();
  for (double reaches = first; reaches >= 1 && std::abs(reaches - first) <= first / 4;
       reaches += stride) {
    double misfit = 0;
    for (const Passage& passage : passages) {
      const double exact = passage.travel * reaches / longest;
      misfit += passage.weight * std::abs(exact - std::round(exact)) / exact;
    }
    if (misfit < 0.9 * least - kExactFit) {
      least = misfit;
      best = longest / reaches;
    }
  }
  return best;
}

}  // namespace

double fitting_step(const Network& network, double least) {
  std::vector<Passage> passages;
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    if (const Pipe* pipe = network.links[link].device->pipe()) {
      const PipeData& data = pipe->data();
      passages.push_back({data.travel_time(), data.length, 0, link});
    }
  }
  if (passages.empty()) return least;
  std::ranges::sort(passages, {}, &Passage::travel);
  // A pipe of few reaches is better left to be interpolated.
  const double step = best_fitting_step(passages, least, false);
  return step < 1.34 * least ? step : least;
}

double choose_step(const Plant& plant, std::vector<Passage> passages,
                   const std::vector<Stub>& stubs) {
  const double quickest = quickest_change(plant);
  const double duration = plant.network.analysis.duration;
  if (passages.empty()) return std::max(std::min(duration / 1000, quickest / 50), duration / 1e6);
  std::ranges::sort(passages, {}, &Passage::travel);
  double travel = 0;
  double length = 0;
  double damping = 0;
  for (const Passage& passage : passages) {
    travel += passage.travel;
    length += passage.length;
    damping += passage.length * passage.damping;
  }
  // Half of the length lies in pipes at least as slow to cross as this one.
  auto median = passages.begin();
  for (double shorter = median->length; shorter < length / 2;) shorter += (++median)->length;
  double step = std::min({median->travel / 20, travel / 100, duration / 100});
  if (damping > 0) step = std::min(step, 0.002 * length / damping);
  step = std::min(step, quickest / 50);
  for (const Stub& stub : stubs) step = std::min(step, stub.travel / kStubReaches);
  for (const Leg& leg : plant.network.output.legs) {
    const double speed = plant.links[leg.link].pipe()->data().wave_speed.value();
    step = std::min(step, std::abs(leg.to - leg.from) / speed / kLegReaches);
  }
  std::vector<bool> struck(plant.links.size());
  for (const Stub& stub : stubs) {
    // A long pipe fits any step closely enough.
    if (stub.travel > 10 * kStubReaches * step) continue;
    for (const std::size_t link : stub.links) struck[link] = true;
  }
  for (Passage& passage : passages) {
    if (struck[passage.link]) passage.weight = length;
  }
  const double shortest = std::min(1e-3, travel / 1000);
  return best_fitting_step(passages, std::max(step, shortest), step > 1.3 * shortest);
}

}  // namespace pipewave::solver
