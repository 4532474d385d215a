#include "models/pipe/fittings.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "models/math/curve.h"
#include "models/math/named.h"

namespace pipewave {
namespace {

constexpr double kDegree = std::numbers::pi / 180;

double squared(double x) { return x * x; }

/// For a table whose values grow by orders of magnitude.
double in_logarithms(std::vector<Curve::Knot> knots, double x) {
  for (Curve::Knot& knot : knots) knot.y = std::log(knot.y);
  return std::exp(Curve(std::move(knots))(x));
}

double expansion(const FittingSize& size) { return squared(1 - size.area_ratio); }

double contraction(const FittingSize& size) { return 0.5 * (1 - size.area_ratio); }

double diffuser(const FittingSize& size) {
  const Curve softening({{0, 0}, {4, 0.08}, {8, 0.16}, {15, 0.35}, {30, 0.8}, {60, 0.9}, {90, 1}});
  return softening(size.angle / kDegree) * expansion(size) +
         size.friction_factor * (1 - squared(size.area_ratio)) / (8 * std::sin(size.angle / 2));
}

/// Crane's two forms, which cross near 45°, and the friction of the cone.
double confuser(const FittingSize& size) {
  const double sine = std::sin(size.angle / 2);
  return std::min(0.8 * sine, 0.5 * std::sqrt(sine)) * (1 - size.area_ratio) +
         (1 - sine) * size.friction_factor * (1 - squared(size.area_ratio)) / (8 * sine);
}

/// The jet contracts by Zhukovsky's ratio, and then fills the pipe again.
double diaphragm(const FittingSize& size) {
  const Curve jet({{0.01, 0.611},
                   {0.1, 0.612},
                   {0.2, 0.616},
                   {0.3, 0.622},
                   {0.4, 0.633},
                   {0.5, 0.644},
                   {0.6, 0.662},
                   {0.7, 0.687},
                   {0.8, 0.722},
                   {0.9, 0.781},
                   {1, 1}});
  return squared(1 / (size.area_ratio * jet(size.area_ratio)) - 1);
}

/// Weisbach's shape, through 1.1 at a right angle.
double elbow(const FittingSize& size) {
  const auto shape = [](double square_sine) { return square_sine * (0.946 + 2.047 * square_sine); };
  return 1.1 * shape(squared(std::sin(size.angle / 2))) / shape(0.5);
}

double bend(const FittingSize& size) {
  // The eighth power is a fit to commercial pipes, and grows without bound in rougher ones.
  const double factor = std::min(size.friction_factor, 0.023);
  const double right = size.relative_radius ? (0.2 + 0.001 * std::pow(100 * factor, 8)) /
                                                  std::sqrt(*size.relative_radius)
                                            : 0.15;
  const double turn = size.angle / (90 * kDegree);
  return right * (turn < 1 ? std::sin(size.angle) : 0.6 + 0.4 * turn);
}

double gate(const FittingSize& size) {
  return in_logarithms({{0.125, 97.8},
                        {0.25, 17},
                        {0.375, 5.52},
                        {0.5, 2.06},
                        {0.625, 0.81},
                        {0.75, 0.26},
                        {1, 0.15}},
                       size.opening);
}

double cock(const FittingSize& size) {
  return in_logarithms(
      {{5, 0.05}, {10, 0.29}, {20, 1.56}, {30, 5.47}, {40, 17.3}, {50, 52.6}, {60, 206}, {65, 486}},
      size.angle / kDegree);
}

using Other = FittingType::Bore;

constexpr auto kTypes = std::to_array<FittingType>({
    {"entrance", 0.5},
    {"rounded_entrance", 0.1},
    {"exit", 1, 30},
    {"expansion", 0, 30, expansion, Other::wider},
    {"contraction", 0, 0, contraction, Other::wider},
    {"diffuser", 0, 0, diffuser, Other::wider, 180 * kDegree},
    {"confuser", 0, 0, confuser, Other::wider, 180 * kDegree},
    {"diaphragm", 0, 0, diaphragm, Other::narrower},
    {"elbow", 0, 400, elbow, Other::none, 140 * kDegree, 90 * kDegree},
    {"bend", 0, 130, bend, Other::none, 180 * kDegree, 90 * kDegree, true},
    {"tee", 1.2, 150},
    {"tee_run", 0.4, 150},
    {.name = "gate", .viscous = 75, .law = gate, .takes_opening = true},
    {"cock", 0, 150, cock, Other::none, 65 * kDegree},
    {"through_cock", 3},
    {"slide_gate", 1},
    {"butterfly", 0.1},
    {"globe", 5, 3000},
    {"oblique_globe", 2.5},
    {"check_valve", 6},
    {"ball_check_valve", 53, 5000},
    {"foot_valve", 5.5},
    {"strainer", 7.5},
    {"flow_meter", 10},
    {"radiator", 2},
});

}  // namespace

std::span<const FittingType> fitting_types() { return kTypes; }

std::span<const std::string_view> fitting_names() { return names_in<kTypes>(); }

}  // namespace pipewave
