#include "study/fit_problem.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/results/misfit.h"

namespace pipewave::study {
namespace {

constexpr double kFailedResidual = 1e3;
/// Bounds that differ by this factor are searched by their logarithms.
constexpr double kWideRatio = 20;

}  // namespace

FitProblem::FitProblem(const io::Document& document, const io::CalibrationPlan& plan)
    : document_(document),
      unmeasured_(document),
      unknowns_(plan.unknowns),
      in_case_(plan.unknowns.size()) {
  if (plan.time_offset) unknowns_.push_back(*plan.time_offset);
  const Model model = io::read_case(document_at(Shares(unknowns_.size(), 0.5))).model;
  const double latest = plan.time_offset ? plan.time_offset->high : 0;
  const bool endless =
      model.analysis.type == Analysis::Type::steady || model.analysis.finds_duration;
  gather_readings(model, endless ? HUGE_VAL : model.analysis.duration - latest);
  if (readings_.size() < unknowns_.size())
    io::refuse(plan.place,
               fmt::format("calibrate has {} values to fit, but only {} readings within the run",
                           unknowns_.size(), readings_.size()));
  if (model.analysis.finds_duration)
    document_ =
        document_.with("analysis.duration", std::ranges::max(readings_, {}, &Reading::time).time +
                                                std::max(latest, 0.0));
  // Wave speeds that were rounded to the grid would make stairs of the misfit.
  if (model.analysis.type == Analysis::Type::water_hammer &&
      model.numerics.wave_speed_tolerance == Numerics().wave_speed_tolerance)
    document_ = document_.with("analysis.wave_speed_tolerance", 0.0);
  unmeasured_ = document_.with("measured", "null");
  std::vector<io::Document> samples;
  for (const double share : {0.0, 0.5, 1.0})
    samples.push_back(with_values(unmeasured_, Shares(unknowns_.size(), share)));
  grid_ = grid_for(samples);
}

// Heads and pressures share one scale, and flows another: how much their readings vary.
void FitProblem::gather_readings(const Model& model, double end) {
  std::array<double, 2> squares{};
  std::array<double, 2> counts{};
  const auto family = [](const Measurement& measured) {
    return measured.quantity == Quantity::flow ? 1 : 0;
  };
  for (const Measurement& measured : model.measured) {
    const double weight =
        measured.quantity == Quantity::pressure ? 1 / model.medium.specific_weight() : 1;
    const std::size_t first = readings_.size();
    double sum = 0;
    for (const auto& [time, value] : measured.readings.knots()) {
      if (time + measured.time_offset > end) break;
      readings_.push_back({gauges_.size(), time + measured.time_offset, value, weight});
      sum += value;
    }
    const std::span own = std::span(readings_).subspan(first);
    for (const Reading& reading : own) {
      const double mean = sum / static_cast<double>(own.size());
      squares.at(family(measured)) +=
          weight * weight * (std::pow(reading.value - mean, 2) + std::pow(0.03 * mean, 2));
      ++counts.at(family(measured));
    }
    gauges_.push_back(measured);
    gauges_.back().readings = Curve({{0, 0}});
  }
  for (Reading& reading : readings_) {
    const int own = family(gauges_[reading.trace]);
    if (squares.at(own) > 0) reading.weight /= std::sqrt(squares.at(own) / counts.at(own));
  }
}

double FitProblem::value(std::size_t unknown, double share) const {
  const auto& [parameter, low, high] = unknowns_[unknown];
  const bool wide = low > 0 && high >= kWideRatio * low;
  return wide ? low * std::pow(high / low, share) : std::lerp(low, high, share);
}

io::Document FitProblem::with_values(io::Document document, const Shares& shares) const {
  for (std::size_t i = 0; i < in_case_; ++i)
    document = unknowns_[i].parameter.put(document, value(i, shares[i]));
  return document;
}

double FitProblem::offset_at(const Shares& shares) const {
  return unknowns_.size() > in_case_ ? value(in_case_, shares[in_case_]) : 0;
}

std::vector<Curve> FitProblem::traces_at(const Shares& shares,
                                         const solver::RunControl& control) const {
  const io::Document document = with_values(unmeasured_, shares);
  io::ReadCase read = io::read_for_trial(document);
  read.model.measured = gauges_;
  Trial trial =
      run_trial(document, std::move(read), nullptr, control, {}, {grid_, Effort::Errors::none});
  trial.require_complete();
  return std::move(trial.result.traces);
}

std::vector<double> FitProblem::residuals(std::span<const Curve> traces, double offset,
                                          std::size_t stride) const {
  std::vector<double> all;
  all.reserve(readings_.size() / stride + 1);
  for (std::size_t i = 0; i < readings_.size(); i += stride) {
    const auto& [trace, time, value, weight] = readings_[i];
    all.push_back(traces.empty() ? kFailedResidual
                                 : weight * (value_at(traces[trace], time + offset) - value));
  }
  return all;
}

}  // namespace pipewave::study
