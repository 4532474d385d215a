#include "study/sweep_design.h"

#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_01.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <cmath>
#include <random>

namespace pipewave::study {
namespace {

using Kind = io::SweepPlan::Axis::Kind;

// Boost's distributions, because those of the standard library differ from one library to the next.
std::vector<double> draw(const io::SweepPlan& plan, std::size_t run) {
  std::seed_seq seeds{*plan.seed, *plan.seed >> 32U, std::uint64_t{run}};
  std::mt19937_64 engine(seeds);
  std::vector<double> values;
  for (const auto& axis : plan.axes) {
    if (axis.kind == Kind::listed) {
      values.push_back(axis.values[boost::random::uniform_int_distribution<std::size_t>(
          0, axis.values.size() - 1)(engine)]);
    } else if (axis.kind == Kind::uniform) {
      values.push_back(
          std::lerp(axis.values[0], axis.values[1], boost::random::uniform_01<double>()(engine)));
    } else {
      values.push_back(
          boost::random::normal_distribution<double>(axis.values[0], axis.values[1])(engine));
    }
  }
  return values;
}

}  // namespace

std::vector<double> values_of_run(const io::SweepPlan& plan, std::size_t run) {
  if (plan.seed) return draw(plan, run);
  std::vector<double> values(plan.axes.size());
  for (std::size_t i = values.size(); i-- > 0;) {
    const auto& axis = plan.axes[i];
    const auto place = static_cast<double>(run % axis.count);
    const auto last = static_cast<double>(axis.count - 1);
    values[i] = axis.kind == Kind::listed ? axis.values[run % axis.count]
                                          : std::lerp(axis.values[0], axis.values[1], place / last);
    run /= axis.count;
  }
  return values;
}

}  // namespace pipewave::study
