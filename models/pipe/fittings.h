// Local losses in turbulent flow, as ζ on the velocity in the pipe that has the fitting.
// docs/reference/pipes.md credits the figures.
#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace pipewave {

/// What a fitting may need to know.
struct FittingSize {
  double area_ratio = 1;  // the lesser over the greater, of the pipe and the other bore
  double angle = 0;
  std::optional<double> relative_radius;  // of a bend's axis, over the pipe's diameter
  double opening = 1;
  double friction_factor = 0;
};

struct FittingType {
  enum class Bore { none, wider, narrower };  // the other one, beside the pipe's

  std::string_view name;
  double loss = 0;     // if that is all there is to it
  double viscous = 0;  // Altshul's B in ζ + B/Re; 0 if it is unknown
  double (*law)(const FittingSize&) = nullptr;
  Bore bore = Bore::none;
  double most_angle = 0;  // 0 if it takes no angle
  std::optional<double> usual_angle;
  bool takes_radius = false;
  bool takes_opening = false;

  [[nodiscard]] double loss_of(const FittingSize& size) const {
    return law != nullptr ? law(size) : loss;
  }
};

inline constexpr double kLeastGateOpening = 0.125;

[[nodiscard]] std::span<const FittingType> fitting_types();
[[nodiscard]] std::span<const std::string_view> fitting_names();

}  // namespace pipewave
