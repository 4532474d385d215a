// A sharp opening or a short nozzle: Q = μ·A·√(2g·ΔH), in either direction.
#pragma once

#include <array>
#include <string_view>

namespace pipewave {

inline constexpr std::array<std::string_view, 6> kOrificeKinds{
    "thin_wall", "external_nozzle", "internal_nozzle", "convergent", "divergent", "conoidal"};
/// μ of each kind, on the area of the outlet.
inline constexpr std::array<double, 6> kDischargeCoefficients{0.62, 0.82, 0.71, 0.94, 0.5, 0.97};

}  // namespace pipewave
