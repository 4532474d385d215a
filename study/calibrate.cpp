#include "study/calibrate.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <exception>
#include <numeric>
#include <stdexcept>

#include "solver/fit/least_squares.h"
#include "study/fit_account.h"
#include "study/threads.h"

namespace pipewave::study {
namespace {

using Shares = FitProblem::Shares;
using solver::Minimum;

constexpr std::size_t kStarts = 6;
/// Starts differ by at least this share in some value.
constexpr double kApart = 0.1;
constexpr int kOffsets = 100;
constexpr std::size_t kScannedReadings = 1000;
constexpr double kScanShare = 0.5;  // of the progress

/// Halton's points, which fill a box evenly however many are taken.
Shares spread_point(std::size_t index, std::size_t count) {
  constexpr auto kPrimes = std::to_array<std::size_t>(
      {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73});
  Shares shares(count);
  for (std::size_t i = 0; i < count; ++i) {
    double place = 1;
    for (std::size_t rest = index + 1; rest > 0; rest /= kPrimes.at(i)) {
      place /= static_cast<double>(kPrimes.at(i));
      shares[i] += place * static_cast<double>(rest % kPrimes.at(i));
    }
  }
  return shares;
}

solver::RunControl control_of(const KeepGoing& going) {
  return {.threads = 1, .progress = [&going](double) { return going(); }};
}

/// With the best time offset, which needs no further run.
Minimum scan_at(const FitProblem& problem, Shares shares, const KeepGoing& going) {
  const std::vector<Curve> traces = problem.traces_at(shares, control_of(going));
  const bool shifts = shares.size() > problem.in_case();
  Minimum best{shares, HUGE_VAL};
  for (int i = 0; i <= (shifts ? kOffsets : 0); ++i) {
    if (shifts) shares.back() = static_cast<double>(i) / kOffsets;
    const std::vector<double> misses = problem.residuals(traces, problem.offset_at(shares),
                                                         1 + problem.readings() / kScannedReadings);
    const double squares = std::inner_product(misses.begin(), misses.end(), misses.begin(), 0.0);
    if (squares < best.squares) best = {shares, squares};
  }
  return best;
}

solver::Residuals residuals_of(const FitProblem& problem, const KeepGoing& going) {
  return [&problem, &going](const Shares& shares) {
    try {
      return problem.residuals(problem.traces_at(shares, control_of(going)),
                               problem.offset_at(shares));
    } catch (const std::runtime_error&) {
      return problem.residuals({}, 0);
    }
  };
}

std::vector<Minimum> best_apart(std::vector<Minimum> scanned) {
  std::ranges::stable_sort(scanned, {}, &Minimum::squares);
  std::vector<Minimum> starts;
  for (const Minimum& one : scanned) {
    const auto near = [&](const Minimum& other) {
      return std::ranges::equal(one.values, other.values,
                                [](double a, double b) { return std::abs(a - b) < kApart; });
    };
    if (starts.size() < kStarts && std::isfinite(one.squares) && std::ranges::none_of(starts, near))
      starts.push_back(one);
  }
  return starts;
}

}  // namespace

Fit calibrate(FitProblem& problem, const solver::RunControl& control) {
  const auto for_each = [&](std::size_t count, double from, double to, const auto& task) {
    std::atomic<std::size_t> done = 0;
    const KeepGoing ask = [&] {
      return !control.progress ||
             control.progress(
                 std::lerp(from, to, static_cast<double>(done) / static_cast<double>(count)));
    };
    if (!for_each_on_threads(control.threads, count, ask,
                             [&](std::size_t i, const KeepGoing& going) {
                               task(i, going);
                               ++done;
                             }))
      throw Interrupted();
  };
  const std::size_t varied = problem.in_case();
  std::vector<Minimum> scanned(std::clamp<std::size_t>(40 * varied + 24 * varied * varied, 1, 1000),
                               {{}, HUGE_VAL});
  std::exception_ptr first_failure =
      std::make_exception_ptr(SolveError("the misfit is not a number"));
  for_each(scanned.size(), 0, kScanShare, [&](std::size_t i, const KeepGoing& going) {
    try {
      scanned[i] = scan_at(problem, spread_point(i, problem.unknowns().size()), going);
    } catch (const std::runtime_error&) {
      if (i == 0) first_failure = std::current_exception();
    }
  });
  std::vector<Minimum> minima = best_apart(std::move(scanned));
  if (minima.empty()) std::rethrow_exception(first_failure);
  for_each(minima.size(), kScanShare, 1, [&](std::size_t i, const KeepGoing& going) {
    minima[i] = solver::descend(residuals_of(problem, going), minima[i].values);
  });
  std::ranges::stable_sort(minima, {}, &Minimum::squares);
  const KeepGoing going = [&] { return !control.progress || control.progress(1); };
  problem.halve_step();
  const solver::Residuals residuals = residuals_of(problem, going);
  const Minimum best = problem.grid() ? solver::descend(residuals, minima[0].values) : minima[0];
  return account_of(problem, best, minima, residuals);
}

}  // namespace pipewave::study
