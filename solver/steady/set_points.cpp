#include "solver/steady/set_points.h"

#include <fmt/format.h>

#include <Eigen/LU>
#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>

#include "models/errors.h"

namespace pipewave::solver {
namespace {

constexpr int kMostRounds = 40;
constexpr std::uintmax_t kMostIterations = 60;
/// As shares of a drive's range.
constexpr double kFirstStep = 0.02;
constexpr double kNudge = 1e-6;
constexpr double kSettled = 1e-9;
/// An error within this share of the set point is none, even if that is a jump in the state.
constexpr double kMet = 1e-6;

/// Controllers of one set point, such as those of parallel pumps, give one output.
struct Drive {
  enum class Fate { met, met_against_gain, at_limit, without_effect };

  std::vector<const Controller*> members;
  double output = 0;
  double low = 0;
  double high = 0;
  Fate fate = Fate::met;

  [[nodiscard]] const Controller& lead() const { return *members.front(); }
  [[nodiscard]] double range() const { return high - low; }
  [[nodiscard]] bool is_met() const { return fate == Fate::met || fate == Fate::met_against_gain; }
};

std::vector<Drive> drives_of(const Plant& plant) {
  std::vector<Drive> drives;
  for (const ControlLoop& loop : plant.loops) {
    const Controller& own = loop.controller();
    if (!plant.is_acting(loop) || own.measures_state()) continue;
    const auto same = std::ranges::find_if(drives, [&](const Drive& drive) {
      const Controller& other = drive.lead();
      return other.measured == own.measured && other.set_point == own.set_point &&
             other.driven.quantity == own.driven.quantity && other.gain * own.gain > 0;
    });
    Drive& drive = same != drives.end()
                       ? *same
                       : drives.emplace_back(Drive{{}, plant.get(own.driven), own.low, own.high});
    drive.members.push_back(&own);
    drive.low = std::min(drive.low, own.low);
    drive.high = std::max(drive.high, own.high);
  }
  return drives;
}

class Search {
 public:
  Search(Plant& plant, const std::function<void()>& solve)
      : plant_(plant), solve_(solve), drives_(drives_of(plant)) {}

  // One drive at a time finds its way off a flat or a limit; Newton's method then joins them.
  std::vector<std::string> run() {
    for (int round = 0;; ++round) {
      double moved = 0;
      for (Drive& drive : drives_) {
        const double before = drive.output;
        find_output(drive);
        moved = std::max(moved, std::abs(drive.output - before) / drive.range());
      }
      if (drives_.size() < 2 || moved < kSettled) return warnings();
      if (round == kMostRounds) {
        throw SolveError(fmt::format(
            "the steady state did not converge: controller \"{}\" and others work against each "
            "other; check that their set points can hold together",
            drives_.front().lead().id));
      }
      move_together();
    }
  }

 private:
  void set(Drive& drive, double output) {
    drive.output = output;
    for (const Controller* member : drive.members)
      plant_.set(member->driven, member->confined(output));
  }

  double error_at(Drive& drive, double output) {
    set(drive, output);
    solve_();
    return plant_.error_of(drive.lead());
  }

  /// Nothing if there is no steady state there, as behind a valve that cuts a demand off.
  std::optional<double> try_error_at(Drive& drive, double output) {
    try {
      return error_at(drive, output);
    } catch (const SolveError&) {
      return std::nullopt;
    }
  }

  struct Walk {
    double near;
    double near_error;
    std::optional<std::pair<double, double>> beyond;  // an output past the set point, and its error
  };

  Walk walk(Drive& drive, Walk from, double direction) {
    for (double step = kFirstStep * drive.range(); step > kNudge * drive.range();) {
      const double next = std::clamp(from.near + direction * step, drive.low, drive.high);
      if (next == from.near) break;
      const std::optional<double> error = try_error_at(drive, next);
      if (!error) {
        step = std::abs(next - from.near) / 4;
      } else if (*error * from.near_error <= 0) {
        return {from.near, from.near_error, std::pair(next, *error)};
      } else {
        from = {next, *error};
        step *= 2;
      }
    }
    return from;
  }

  void find_output(Drive& drive) {
    const Walk start{drive.output, error_at(drive, drive.output)};
    if (std::abs(start.near_error) <= 1e-13 * std::abs(drive.lead().set_point)) return;
    const double direction = std::copysign(1.0, drive.lead().gain * start.near_error);
    const Walk ahead = walk(drive, start, direction);
    const Walk found = ahead.beyond ? ahead : walk(drive, start, -direction);
    if (!found.beyond) {
      const auto is_same = [&](const Walk& end) {
        return std::abs(end.near_error - start.near_error) <= kSettled * std::abs(start.near_error);
      };
      const bool inert = is_same(ahead) && is_same(found);
      drive.fate = inert ? Drive::Fate::without_effect : Drive::Fate::at_limit;
      error_at(drive, inert ? start.near : ahead.near);
      return;
    }
    drive.fate = ahead.beyond ? Drive::Fate::met : Drive::Fate::met_against_gain;
    const std::pair near(found.near, found.near_error);
    const auto [lower, upper] = std::minmax(near, *found.beyond);
    std::uintmax_t iterations = kMostIterations;
    const auto [left, right] = boost::math::tools::toms748_solve(
        [&](double output) { return error_at(drive, output); }, lower.first, upper.first,
        lower.second, upper.second,
        [&](double a, double b) { return b - a < 1e-13 * drive.range(); }, iterations);
    error_at(drive, (left + right) / 2);
  }

  void move_together() {
    std::vector<Drive*> free;
    for (Drive& drive : drives_) {
      if (drive.is_met()) free.push_back(&drive);
    }
    const auto count = static_cast<Eigen::Index>(free.size());
    if (count < 2) return;
    const auto errors = [&] {
      Eigen::VectorXd all(count);
      for (Eigen::Index i = 0; i < count; ++i) all[i] = plant_.error_of(free[i]->lead());
      return all;
    };
    const Eigen::VectorXd now = errors();
    Eigen::MatrixXd slopes(count, count);
    for (Eigen::Index i = 0; i < count; ++i) {
      Drive& drive = *free[i];
      const double output = drive.output;
      const double nudge =
          std::copysign(kNudge * drive.range(), drive.low + drive.high - 2 * output);
      error_at(drive, output + nudge);
      slopes.col(i) = (errors() - now) / nudge;
      set(drive, output);
    }
    const Eigen::VectorXd change = slopes.partialPivLu().solve(-now);
    if (!change.allFinite()) return;
    const double share = std::min(1.0, 0.2 / change.cwiseAbs().maxCoeff());
    for (Eigen::Index i = 0; i < count; ++i) {
      // Never right to a limit, where there may be no steady state.
      Drive& drive = *free[i];
      set(drive, std::clamp(drive.output + share * change[i], (drive.output + drive.low) / 2,
                            (drive.output + drive.high) / 2));
    }
  }

  [[nodiscard]] std::string trouble_of(const Drive& drive) const {
    const Controller& lead = drive.lead();
    const std::string setting = fmt::format("the {} of {}", name_of(lead.driven.quantity),
                                            plant_.network.label(lead.driven.subject));
    const std::string measured = fmt::format("the {} of {}", name_of(lead.measured.quantity),
                                             plant_.network.label(lead.measured.subject));
    if (drive.fate == Drive::Fate::met_against_gain) {
      return fmt::format("has a gain of the wrong sign: it would move {} away from the set point",
                         setting);
    }
    if (std::abs(plant_.error_of(lead)) <= kMet * std::abs(lead.set_point) + kSettled) return {};
    if (drive.fate == Drive::Fate::without_effect)
      return fmt::format("cannot reach its set point: {} has no effect on {}", setting, measured);
    return fmt::format("cannot reach its set point: {} stops at {:.4g}, which leaves {} {} it",
                       setting, drive.output, measured,
                       plant_.error_of(lead) > 0 ? "below" : "above");
  }

  [[nodiscard]] std::vector<std::string> warnings() const {
    std::vector<std::string> texts;
    for (const Drive& drive : drives_) {
      if (const std::string trouble = trouble_of(drive); !trouble.empty())
        texts.push_back(fmt::format("controller \"{}\" {}", drive.lead().id, trouble));
    }
    return texts;
  }

  Plant& plant_;
  const std::function<void()>& solve_;
  std::vector<Drive> drives_;
};

}  // namespace

std::vector<std::string> meet_set_points(Plant& plant, const std::function<void()>& solve) {
  return Search(plant, solve).run();
}

}  // namespace pipewave::solver
