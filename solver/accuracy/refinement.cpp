#include "solver/accuracy/refinement.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "models/errors.h"
#include "models/pipe/pipe.h"
#include "solver/accuracy/companion.h"
#include "solver/accuracy/errors.h"
#include "solver/hammer/grid/time_step.h"

namespace pipewave::solver {
namespace {

/// The least ratio of a companion's step to the kept one. Above 4, two of them cost under half,
/// even where the nodes take all the time; and a whole number would repeat the kept grid's faults.
constexpr double kCoarser = 4.6;
/// Tried when a coarser companion fails.
constexpr double kFiner = 0.55;
/// On the error of the step, which is taken to be of first order.
constexpr double kSafety = 1.5;
/// After cavities, the run that a halving replaced is one more draw from the spread.
constexpr double kEarlierWeight = 0.25;
/// After cavities, an error that a halving leaves above this share of itself is their spread.
constexpr double kChaoticShare = 0.6;

struct Bounds {
  int halvings;
  double work;  // of the finest run, in updates of a grid point
};
constexpr Bounds kDefaultBounds{2, 5e10};
constexpr Bounds kGivenBounds{6, 2e12};

class Refinement {
 public:
  Refinement(const Network& network, const Start& start, const Numerics& numerics,
             Recorder& recorder, const RunControl& control)
      : network_(network),
        start_(start),
        numerics_(numerics),
        accuracy_(numerics.accuracy.value()),
        recorder_(recorder),
        control_(control) {}

  RunResult run() {
    RunResult kept = march(numerics_.time_step);
    const double first_step = step_of(kept);
    estimate(kept);
    const Bounds bounds = accuracy_.given ? kGivenBounds : kDefaultBounds;
    for (int halvings = 0; accuracy_.refines && falls_short(kept) && halvings < bounds.halvings &&
                           4 * kept.work() <= bounds.work;
         ++halvings) {
      if (!halve(kept)) break;
    }
    if (step_of(kept) < first_step) {
      kept.notes.push_back(
          fmt::format("the step was refined from {:.4g} ms, with wave_speed_tolerance 0, to aim at "
                      "an error of {:g} %",
                      1e3 * first_step, 100 * accuracy_.share));
    }
    if (kept.errors && falls_short(kept)) kept.warnings.push_back(shortfall(*kept.errors));
    return kept;
  }

 private:
  static double step_of(const RunResult& result) { return result.grid.value().time_step; }

  [[nodiscard]] bool falls_short(const RunResult& result) const {
    return result.errors && result.errors->share() > accuracy_.share;
  }

  /// How many runs there will be is not known, so each takes a share of what is left.
  RunControl next_control(double share) {
    RunControl control = control_;
    const double span = share * (1 - done_);
    if (control_.progress) {
      control.progress = [this, from = done_, span](double done) {
        return control_.progress(from + span * done);
      };
    }
    done_ += span;
    return control;
  }

  RunResult march(std::optional<double> step) {
    Numerics numerics = numerics_;
    numerics.time_step = step;
    return Start(start_).march(numerics, recorder_, next_control(0.7));
  }

  [[nodiscard]] bool adjusts_speeds(const RunResult& result) const {
    return std::ranges::any_of(result.pipes, [&](const PipeResult& pipe) {
      const double speed = network_.links[pipe.link].device->pipe()->data().wave_speed.value();
      return std::abs(pipe.wave_speed_used / speed - 1) > kExactFit;
    });
  }

  // The errors of the step and of adjusted wave speeds may cancel in one run, so each has a
  // contrast of its own. Returns why there is no estimate, if a companion has failed.
  std::string estimate_at(double ratio, RunResult& kept, const RunResult* earlier) {
    const double step = step_of(kept);
    Numerics numerics = numerics_;
    numerics.speeds_fitted_to = step;
    std::vector<RunResult> runs;
    runs.push_back(march_companion(network_, start_, numerics, ratio * step, next_control(0.5)));
    if (runs[0].status == Status::complete && adjusts_speeds(kept))
      runs.push_back(march_companion(network_, start_, numerics_, ratio * step, next_control(0.5)));
    if (runs.back().status == Status::interrupted) kept.status = Status::interrupted;
    if (runs.back().status != Status::complete) return runs.back().failure;
    std::vector<Contrast> contrasts{
        {&kept, &runs.front(), kSafety / std::abs(step_of(runs[0]) / step - 1)}};
    if (runs.size() > 1) contrasts.push_back({&runs.back(), &runs.front(), 1});
    if (kept.separated && earlier != nullptr) contrasts.push_back({&kept, earlier, kEarlierWeight});
    kept.errors = estimate_errors(network_, kept, contrasts);
    return {};
  }

  void estimate(RunResult& kept, const RunResult* earlier = nullptr) {
    if (kept.status != Status::complete || estimate_at(kCoarser, kept, earlier).empty()) return;
    if (const std::string failure = estimate_at(kFiner, kept, earlier); !failure.empty())
      kept.warnings.push_back(
          "the accuracy is not known, because the runs on other grids failed: " + failure);
  }

  /// Returns whether another halving may pay.
  bool halve(RunResult& kept) {
    RunResult finer;
    // A halving alone would often leave each wave speed adjusted just as it was.
    const double tolerance = std::exchange(numerics_.wave_speed_tolerance, 0);
    try {
      finer = march(step_of(kept) / 2);
    } catch (const ModelError& error) {
      obstacle_ = error.what();
      return false;
    } catch (const InputError& error) {
      obstacle_ = error.what();
      return false;
    }
    if (finer.status == Status::failed) {
      obstacle_ = finer.failure;
      numerics_.wave_speed_tolerance = tolerance;
      RunResult again = march(step_of(kept));  // for its rows
      if (again.status != Status::complete) kept = std::move(again);
      return false;
    }
    estimate(finer, &kept);
    const double before = kept.errors.value().share();
    kept = std::move(finer);
    if (!kept.errors) return false;
    ErrorEstimate& errors = *kept.errors;
    if (!kept.separated) return errors.share() < before;
    if (errors.share() < kChaoticShare * before) return true;
    if (errors.share() > accuracy_.share) errors.outlook = ErrorEstimate::Outlook::chaotic;
    return false;
  }

  [[nodiscard]] std::string advice(const ErrorEstimate& errors) const {
    if (!obstacle_.empty()) return "half the step could not be run: " + obstacle_;
    if (errors.outlook == ErrorEstimate::Outlook::chaotic)
      return "this is the spread that cavities or air cause, so design for it";
    if (!accuracy_.refines || accuracy_.given) return "use a shorter time_step";
    return "give analysis.accuracy to refine further, or a shorter time_step";
  }

  [[nodiscard]] std::string shortfall(const ErrorEstimate& errors) const {
    return fmt::format(
        "an accuracy of {:g} % was not reached: the error is up to {:.3g} m, or {:.3g} % of the "
        "largest swing, {} {}; {}",
        100 * accuracy_.share, errors.largest, 100 * errors.share(),
        errors.place.kind == Element::Kind::node ? "at" : "in", network_.label(errors.place),
        advice(errors));
  }

  const Network& network_;
  const Start& start_;
  Numerics numerics_;
  Accuracy accuracy_;
  Recorder& recorder_;
  const RunControl& control_;
  double done_ = 0;
  std::string obstacle_;  // to a finer step
};

}  // namespace

RunResult march_to_accuracy(const Network& network, const Start& start, const Numerics& numerics,
                            Recorder& recorder, const RunControl& control) {
  return Refinement(network, start, numerics, recorder, control).run();
}

}  // namespace pipewave::solver
