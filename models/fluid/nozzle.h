#pragma once

#include "models/math/curve.h"

namespace pipewave {

/// Saint-Venant and Wantzel's isentropic flow of a gas, as ψ in ṁ = μA·p₁·ψ/√(R·T₁), by the ratio
/// p₂/p₁ up to 1. It is constant once choked, and rounded off within a millionth of 1.
[[nodiscard]] Tangent nozzle_flux(double pressure_ratio, double heat_ratio);
/// ψ² by ln(p₂/p₁), neither choked nor rounded off.
[[nodiscard]] Tangent square_flux(double log_ratio, double heat_ratio);
/// The ratio p₂/p₁ below which a nozzle is choked.
[[nodiscard]] double critical_pressure_ratio(double heat_ratio);

}  // namespace pipewave
