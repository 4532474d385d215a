#include "solver/accuracy/errors.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace pipewave::solver {
namespace {

/// Two grids may agree at one place by chance. So a place that swings as widely as any is given at
/// least this share of the worst node's error, and a calmer place less.
constexpr double kSharedError = 0.5;
/// After cavities, each run is one draw from a spread, and a coarse one is no worse than a fine
/// one.
constexpr double kSpreadFactor = 4.5;
/// In metres. A head this near vapour pressure is held there, whatever the grid.
constexpr double kHeld = 0.2;

/// The highest heads, or the lowest.
struct Side {
  double Extreme::* at_node;
  std::vector<double> Envelope::* along;
  std::vector<double> HeadErrors::* errors;
  bool is_low;
};

std::span<const double> heads_along(const RunResult& result, std::size_t pipe, const Side& side) {
  return std::span(result.envelope.value().*side.along)
      .subspan(result.pipes[pipe].first_point, result.pipes[pipe].points);
}

/// At a share of the way along evenly spaced values.
double value_at(std::span<const double> values, double share) {
  const double place = std::clamp(share, 0.0, 1.0) * static_cast<double>(values.size() - 1);
  const std::size_t before = std::min(static_cast<std::size_t>(place), values.size() - 2);
  return std::lerp(values[before], values[before + 1], place - static_cast<double>(before));
}

/// For each of the other run's points, how far it lies from the kept run's heads within one of its
/// reaches. No grid can place a step in the envelope more closely, so a shifted step is no error.
std::vector<double> gaps_between(std::span<const double> kept, std::span<const double> other) {
  std::vector<double> gaps(other.size());
  gaps.front() = std::abs(kept.front() - other.front());
  gaps.back() = std::abs(kept.back() - other.back());
  const double reach = 1 / static_cast<double>(other.size() - 1);
  for (std::size_t i = 1; i + 1 < other.size(); ++i) {
    const auto near = [&](double offset) {
      return value_at(kept, (static_cast<double>(i) + offset) * reach);
    };
    const auto [least, most] = std::minmax({near(-1), near(-0.5), near(0), near(0.5), near(1)});
    gaps[i] = std::max({0.0, other[i] - most, least - other[i]});
  }
  return gaps;
}

class Estimator {
 public:
  Estimator(const Network& network, const RunResult& kept, std::span<const Contrast> contrasts)
      : network_(network),
        kept_(kept),
        contrasts_(contrasts),
        factor_(kept.separated ? kSpreadFactor : 1) {
    estimate_.swing = kept.swing();
    if (kept.separated) estimate_.outlook = ErrorEstimate::Outlook::cavities;
  }

  ErrorEstimate run() && {
    for (const Side side :
         {Side{&Extreme::highest, &Envelope::highest, &HeadErrors::highest, false},
          Side{&Extreme::lowest, &Envelope::lowest, &HeadErrors::lowest, true}}) {
      const double worst = compare_nodes(side);
      (estimate_.points.*side.errors).resize(kept_.envelope.value().distance.size());
      for (std::size_t pipe = 0; pipe < kept_.pipes.size(); ++pipe) {
        if (kept_.pipes[pipe].points > 0) compare_pipe(side, pipe, worst);
        if (kept_.pipes[pipe].missed_surge > 0) add_missed_surge(side, kept_.pipes[pipe]);
      }
    }
    return std::move(estimate_);
  }

 private:
  [[nodiscard]] bool is_held(const Side& side, double lowest, double elevation) const {
    return side.is_low && kept_.separated &&
           lowest < elevation + network_.medium.vapour_head() + kHeld;
  }

  [[nodiscard]] double shared(double worst, double swing) const {
    return kSharedError * worst * std::sqrt(std::clamp(swing / estimate_.swing, 0.0, 1.0));
  }

  void note(Element place, double error) {
    if (error <= estimate_.largest) return;
    estimate_.largest = error;
    estimate_.place = place;
  }

  /// Returns the worst error.
  double compare_nodes(const Side& side) {
    std::vector<double>& errors = estimate_.nodes.*side.errors;
    errors.resize(kept_.heads.size());
    for (std::size_t node = 0; node < errors.size(); ++node) {
      for (const auto [fine, coarse, weight] : contrasts_) {
        errors[node] +=
            factor_ * weight *
            std::abs(fine->heads[node].*side.at_node - coarse->heads[node].*side.at_node);
      }
      note({Element::Kind::node, node}, errors[node]);
    }
    const double worst = std::ranges::max(errors);
    for (std::size_t node = 0; node < errors.size(); ++node) {
      const Extreme& head = kept_.heads[node];
      if (!is_held(side, head.lowest, network_.nodes[node].elevation))
        errors[node] = std::max(errors[node], shared(worst, head.highest - head.lowest));
    }
    return worst;
  }

  void compare_pipe(const Side& side, std::size_t index, double worst) {
    const PipeResult& pipe = kept_.pipes[index];
    const Envelope& envelope = kept_.envelope.value();
    const std::span errors =
        std::span(estimate_.points.*side.errors).subspan(pipe.first_point, pipe.points);
    const auto share = [&](std::size_t i) {
      return static_cast<double>(i) / static_cast<double>(pipe.points - 1);
    };
    for (const auto [fine, coarse, weight] : contrasts_) {
      const std::vector<double> gaps =
          gaps_between(heads_along(*fine, index, side), heads_along(*coarse, index, side));
      for (std::size_t i = 0; i < pipe.points; ++i)
        errors[i] += factor_ * weight * value_at(gaps, share(i));
    }
    const double first = errors.front();
    const double last = errors.back();
    for (std::size_t i = 0, row = pipe.first_point; i < pipe.points; ++i, ++row) {
      if (!is_held(side, envelope.lowest[row], envelope.elevation[row])) {
        errors[i] = std::max({errors[i], std::lerp(first, last, share(i)),
                              shared(worst, envelope.highest[row] - envelope.lowest[row])});
      }
      note({Element::Kind::link, pipe.link}, errors[i]);
    }
  }

  /// Coarser grids miss it too, so no contrast shows it.
  void add_missed_surge(const Side& side, const PipeResult& pipe) {
    const auto raise = [&](double& error) { error = std::max(error, pipe.missed_surge); };
    std::ranges::for_each(
        std::span(estimate_.points.*side.errors).subspan(pipe.first_point, pipe.points), raise);
    for (const std::size_t node : {network_.links[pipe.link].from, network_.links[pipe.link].to}) {
      if (!network_.nodes[node].head) raise((estimate_.nodes.*side.errors)[node]);
    }
    note({Element::Kind::link, pipe.link}, pipe.missed_surge);
  }

  const Network& network_;
  const RunResult& kept_;
  std::span<const Contrast> contrasts_;
  double factor_;
  ErrorEstimate estimate_;
};

}  // namespace

ErrorEstimate estimate_errors(const Network& network, const RunResult& kept,
                              std::span<const Contrast> contrasts) {
  return Estimator(network, kept, contrasts).run();
}

}  // namespace pipewave::solver
