// Wall friction, always as Darcy's factor λ in h = λ·(L/D)·v²/2g.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "models/math/curve.h"

namespace pipewave {

inline constexpr double kLaminarReynolds = 2000;
inline constexpr double kTurbulentReynolds = 4000;

/// A law for λ in turbulent flow.
enum class FrictionLaw : std::uint8_t {
  colebrook,
  swamee_jain,
  altshul,
  altshul_1952,
  zones,
  shifrinson,
  nikuradse,
  // These need no roughness.
  blasius,
  konakov,
  filonenko,
  vti,
  frenkel,
  shevelev,
  vniigaz,
  // These take Manning's n, and give Chezy's C.
  pavlovsky,
  agroskin,
};
inline constexpr auto kFrictionLaws = std::to_array<std::string_view>(
    {"colebrook", "swamee_jain", "altshul", "altshul_1952", "zones", "shifrinson", "nikuradse",
     "blasius", "konakov", "filonenko", "vti", "frenkel", "shevelev", "vniigaz", "pavlovsky",
     "agroskin"});

[[nodiscard]] constexpr bool gives_chezy(FrictionLaw law) { return law >= FrictionLaw::pavlovsky; }
[[nodiscard]] constexpr bool ignores_roughness(FrictionLaw law) {
  return law >= FrictionLaw::blasius && !gives_chezy(law);
}
[[nodiscard]] constexpr bool is_fully_rough(FrictionLaw law) {
  return law == FrictionLaw::shifrinson || law == FrictionLaw::nikuradse;
}

/// λ and dλ/d(ln Re): 64/Re when laminar, the law when turbulent, and linear in Re between.
/// Swamee and Jain's is joined as in EPANET, by the cubic that meets both in value and slope.
[[nodiscard]] Tangent darcy_factor(FrictionLaw law, double reynolds, double relative_roughness,
                                   double diameter);

/// C in v = C·√(R·i), by Manning unless the law is another that gives it.
[[nodiscard]] double chezy_coefficient(FrictionLaw law, double manning, double hydraulic_radius);

/// Whether broken_range() can find fault with it.
[[nodiscard]] inline bool has_range(FrictionLaw law) {
  return law != FrictionLaw::colebrook && law != FrictionLaw::swamee_jain;
}
/// The range in which the law holds, in words, if a flow lies outside it; else empty.
[[nodiscard]] std::string_view broken_range(FrictionLaw law, double reynolds,
                                            double relative_roughness, double diameter);

/// Shevelev's factor on the specific resistance of a steel or iron pipe, and its slope by ln v.
[[nodiscard]] Tangent low_velocity_factor(double velocity);

/// How a pipe's friction is given.
struct Friction {
  enum class Kind : std::uint8_t {
    roughness,
    factor,
    hazen_williams,
    manning,
    specific_resistance,
    corrected_resistance
  };

  Kind kind = Kind::factor;
  double value = 0;  // in SI: the roughness, λ, C, n or S
  FrictionLaw law = FrictionLaw::colebrook;
};

}  // namespace pipewave
