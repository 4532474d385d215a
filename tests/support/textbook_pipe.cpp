#include "tests/support/textbook_pipe.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "models/pipe/pipe.h"

namespace pipewave::testing::textbook {
namespace {

/// By grid point, with each crest and dip moved to the nearest inner one.
std::vector<double> elevations_of(const Curve& profile, std::size_t reaches) {
  const std::vector<Curve::Knot>& knots = profile.knots();
  const double reach = knots.back().x / static_cast<double>(reaches);
  std::vector<double> elevations;
  for (std::size_t i = 0; i <= reaches; ++i) {
    elevations.push_back(profile(reach * static_cast<double>(i)));
  }
  for (std::size_t k = 1; k + 1 < knots.size() && reaches > 1; ++k) {
    const auto nearest = static_cast<std::size_t>(std::round(knots[k].x / reach));
    double& elevation = elevations[std::clamp<std::size_t>(nearest, 1, reaches - 1)];
    const double here = knots[k].y;
    if (here >= std::max(knots[k - 1].y, knots[k + 1].y)) elevation = std::max(elevation, here);
    if (here <= std::min(knots[k - 1].y, knots[k + 1].y)) elevation = std::min(elevation, here);
  }
  return elevations;
}

}  // namespace

Fit fit_pipe(const Pipe& pipe, double step, double tolerance) {
  const double wave_speed = pipe.data().wave_speed.value();
  const double exact = pipe.data().length / (wave_speed * step);
  const double whole = std::max(1.0, std::round(exact));
  if (std::abs(exact / whole - 1) <= tolerance) {
    return {static_cast<std::size_t>(whole), wave_speed * exact / whole};
  }
  return {static_cast<std::size_t>(exact), wave_speed, exact - std::floor(exact)};
}

double free_gas(const System& model, double volume) {
  if (model.analysis.cavitation != Analysis::Cavitation::gas) return 0;
  return model.analysis.void_fraction * volume * -model.medium.vapour_head();
}

double boiling_head(const System& model, double elevation, double initial_head) {
  const double head = elevation + model.medium.vapour_head();
  const bool boils = model.analysis.cavitation != Analysis::Cavitation::none && initial_head > head;
  return boils ? head : -HUGE_VAL;
}

ElasticPipe::ElasticPipe(const System& model, const Link& link, const Fit& fit, double step,
                         const Point& start)
    : medium_(model.medium),
      pipe_(*link.device->pipe()),
      fit_(fit),
      step_(step),
      impedance_(fit.wave_speed / (medium_.gravity * pipe_.area())),
      stretch_(pipe_.data().length / static_cast<double>(fit.reaches) / (fit.wave_speed * step)),
      gas_(free_gas(model, pipe_.area() * pipe_.data().length / static_cast<double>(fit.reaches))),
      friction_(friction_law(model, pipe_, start.flow)) {
  if (model.analysis.friction == Analysis::Friction::unsteady) {
    terms_ = unsteady_terms(medium_, pipe_, start.flow, step);
  }
  if (model.analysis.friction == Analysis::Friction::brunone) {
    brunone_ = brunone_coefficient(medium_, pipe_, start.flow);
  }
  const auto reaches = static_cast<double>(fit.reaches);
  const std::vector<double> elevations = elevations_of(model.profile(link), fit.reaches);
  const double loss = (start.head_from - start.head_to) / reaches;
  for (std::size_t i = 0; i <= fit.reaches; ++i) {
    const double head = start.head_from - loss * static_cast<double>(i);
    // A cavity at an end belongs to the node.
    const bool inner = i > 0 && i < fit.reaches;
    const double boiling = inner ? boiling_head(model, elevations[i], head) : -HUGE_VAL;
    points_.push_back({.initial_head = head,
                       .boiling_head = boiling,
                       .head = head,
                       .flow = start.flow,
                       .slowed_flow = start.flow - loss / impedance_,
                       .cavity = gas_ / (head - boiling),
                       .plus = head + impedance_ * start.flow - loss,
                       .minus = head - impedance_ * start.flow + loss,
                       .memories = std::vector(terms_.size(), 0.0),
                       .strains = std::vector(pipe_.data().creep.size(), 0.0)});
    highest.push_back(head);
  }
  lowest = highest;
  earlier_minus_ = points_[1].minus;
  earlier_plus_ = points_[fit.reaches - 1].plus;
}

double ElasticPipe::minus_at_from() const {
  return std::lerp(points_[1].minus, earlier_minus_, fit_.lag);
}

double ElasticPipe::plus_at_to() const {
  return std::lerp(points_[fit_.reaches - 1].plus, earlier_plus_, fit_.lag);
}

void ElasticPipe::advance(double head_from, double head_to) {
  // C+ and C− sum to twice the head, which gives the wave that each node sends in.
  std::vector<double> plus{2 * head_from - minus_at_from()};
  std::vector<double> minus;
  for (std::size_t i = 0; i < fit_.reaches; ++i) {
    plus.push_back(points_[i].plus);
    minus.push_back(points_[i + 1].minus);
  }
  minus.push_back(2 * head_to - plus_at_to());
  earlier_minus_ = minus.front();
  earlier_plus_ = plus.back();
  for (std::size_t i = 0; i <= fit_.reaches; ++i) {
    update(points_[i], plus[i], minus[i]);
    highest[i] = std::max(highest[i], points_[i].head);
    lowest[i] = std::min(lowest[i], points_[i].head);
  }
}

void ElasticPipe::update(GridPoint& point, double plus, double minus) const {
  const double head = head_with_cavity(point, (plus + minus) / 2);
  const double inflow = (plus - head) / impedance_;
  const double outflow = (head - minus) / impedance_;
  const double flow = (inflow + outflow) / 2;
  const double loss = reach_loss(point, head, flow);
  const double drop = creep_drop(point, head);
  point.head = head;
  point.flow = flow;
  point.plus = head + impedance_ * outflow - loss - drop;
  point.minus = head - impedance_ * inflow + loss - drop;
}

// V = V_old + Δt·(outflow − inflow) and V·(H − H_boiling) = gas. Without gas, one factor is zero.
double ElasticPipe::head_with_cavity(GridPoint& point, double liquid_head) const {
  if (std::isinf(point.boiling_head)) return liquid_head;
  const double growth = 2 * step_ / impedance_;  // m³ for each metre above the liquid's head
  const double if_boiling = point.cavity + growth * (point.boiling_head - liquid_head);
  const double root = std::sqrt(if_boiling * if_boiling + 4 * growth * gas_);
  const double previous = point.cavity;
  // Each form of the quadratic's root is used where it does not cancel.
  point.cavity =
      if_boiling >= 0 ? (root + if_boiling) / 2 : 2 * growth * gas_ / (root - if_boiling);
  return liquid_head + (point.cavity - previous) / growth;
}

double ElasticPipe::reach_loss(GridPoint& point, double head, double flow) const {
  double loss = friction_(flow) / static_cast<double>(fit_.reaches);
  // The centimetre allows for the offset of a pipe that starts near rest.
  if (std::abs(loss) > 0.8 * impedance_ * std::abs(flow) + 0.01) {
    throw std::domain_error("the textbook solver has no limit on explicit friction");
  }
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    point.memories[k] = terms_[k].keep * point.memories[k] + terms_[k].gain * (flow - point.flow);
    loss += point.memories[k] / static_cast<double>(fit_.reaches);
  }
  // Brunone's terms act on what friction leaves. By continuity, a·|∂V/∂x| = (g/a)·|∂H/∂t|.
  const double slowed = flow - loss / impedance_;
  const double local = brunone_ * stretch_ * impedance_ * (slowed - point.slowed_flow);
  const double convective = brunone_ * stretch_ * std::abs(head - point.head);
  point.slowed_flow = slowed;
  return loss + local + std::copysign(std::min(convective, impedance_ * std::abs(slowed)), slowed);
}

// The head drops by (2a²/g)·ΣΔε, and each strain follows the head less half of that drop.
double ElasticPipe::creep_drop(GridPoint& point, double head) const {
  const std::vector<Creep>& creep = pipe_.data().creep;
  const auto strain_change = [&](std::size_t k, double driving_head) {
    const double pressure = medium_.specific_weight() * (driving_head - point.initial_head);
    return -std::expm1(-step_ / creep[k].retardation_time) *
           (creep[k].strain_per_pressure * pressure - point.strains[k]);
  };
  const double per_strain = 2 * fit_.wave_speed * fit_.wave_speed / medium_.gravity * stretch_;
  double explicit_drop = 0;
  double per_metre = 0;
  for (std::size_t k = 0; k < creep.size(); ++k) {
    explicit_drop += per_strain * strain_change(k, head);
    per_metre += per_strain * (strain_change(k, head + 1) - strain_change(k, head));
  }
  const double drop = explicit_drop / (1 + per_metre / 2);
  for (std::size_t k = 0; k < creep.size(); ++k) {
    point.strains[k] += strain_change(k, head - drop / 2);
  }
  return drop;
}

}  // namespace pipewave::testing::textbook
