// Wall friction, always as Darcy's factor λ in h = λ·(L/D)·v²/2g.
#pragma once

#include "models/curve.h"

namespace pipewave {

inline constexpr double kLaminarReynolds = 2000;
inline constexpr double kTurbulentReynolds = 4000;

/// A law for λ in turbulent flow through a rough pipe.
enum class FrictionLaw { colebrook, swamee_jain };

/// λ and dλ/d(ln Re): 64/Re when laminar, the law when turbulent, and linear in Re between.
/// Swamee and Jain's is joined as in EPANET, by the cubic that meets both in value and slope.
[[nodiscard]] Tangent darcy_factor(FrictionLaw law, double reynolds, double relative_roughness);

/// How a pipe's friction is given.
struct Friction {
  enum class Kind { roughness, factor, hazen_williams, manning, specific_resistance };

  Kind kind = Kind::factor;
  double value = 0;  // in SI: the roughness, λ, C, n or S
  FrictionLaw law = FrictionLaw::colebrook;
};

}  // namespace pipewave
