// EPANET's constants, in SI. It computes in feet, with rounded factors.
#pragma once

namespace pipewave::epanet {

inline constexpr double kGravity = 32.2 * 0.3048;
/// h = kMinorLoss·ζ·Q²/D⁴
inline constexpr double kMinorLoss = 0.02517 / 0.3048;
/// h = kHazenWilliams·L·Q^1.852/(C^1.852·D^4.871)
inline constexpr double kHazenWilliams = 10.66683;
/// h = kManning·n²·L·Q²/D^kManningPower
inline constexpr double kManning = 10.23660;
inline constexpr double kManningPower = 5.333;
/// The ρg by which a pump's power becomes head, whatever the fluid.
inline constexpr double kPowerPerFlowAndHead = 1000 / 0.102016;

}  // namespace pipewave::epanet
