// What every kind of pipe reads.
#pragma once

#include "io/case/registry.h"
#include "models/math/named.h"
#include "models/pipe/material.h"
#include "models/pipe/pipe.h"

namespace pipewave::io {
namespace pipe_keys {

inline constexpr std::array<std::string_view, 3> kAnchorings{"joints", "throughout", "upstream"};

inline constexpr Key kThickness{"thickness",
                                "Wall thickness",
                                &kLength,
                                kPositive,
                                {.high = 1, .slip = "mm", .bare_high = 0.3}};
inline constexpr Key kWallModulus{
    "modulus", "Young's modulus", &kModulus, kPositive, {1e5, 1e12, "GPa"}};
inline constexpr Key kPoisson{"poisson", "Poisson's ratio", &kNumber, {0, 0.5}};
inline constexpr Key kAnchoring{.name = "anchoring",
                                .about = "How the pipe is held along its axis",
                                .keywords = words<kAnchorings>};
inline constexpr Key kCreepCompliance{
    "compliance", "Creep compliance of one element", &kCompliance, kNotNegative, {.high = 1e-6}};
inline constexpr Key kRetardationTime{"retardation time", "Its time constant", &kTime, kPositive};
inline constexpr Key kCreep{.name = "creep",
                            .about = "Kelvin-Voigt elements of a viscoelastic wall",
                            .columns = {&kCreepCompliance, &kRetardationTime}};
inline constexpr Key kThick{.name = "thick",
                            .about = "Whether to use the formula for a thick wall",
                            .keywords = words<kFlags>};
inline constexpr std::array kWallKeyList{&kThick,   &kAnchoring,   &kCreep,
                                         &kPoisson, &kWallModulus, &kThickness};
inline constexpr KeyTable kWallKeys{"wall", kWallKeyList};

inline constexpr Key kPipeLength{
    "length", "Length along the axis", &kLength, kPositive, {1e-3, 5e6}};
inline constexpr Key kDiameter{"diameter", "Inner diameter", &kLength, kPositive, kUsualBore};
inline constexpr Key kSize{.name = "size",
                           .about = "The trade size, such as NPS 12 sch 40 or 315 mm SDR 11",
                           .shape = Key::Shape::text};
inline constexpr Key kRoughness{"roughness",
                                "Equivalent sand roughness",
                                &kLength,
                                kNotNegative,
                                {.high = 0.05, .slip = "mm", .bare_high = 0.009}};
inline constexpr Key kFrictionLaw{.name = "friction_law",
                                  .about = "The law that uses the roughness, or Manning's n",
                                  .keywords = words<kFrictionLaws>};
inline constexpr Key kFactor{
    "friction_factor", "Darcy's friction factor", &kNumber, kNotNegative, {.high = 1}};
inline constexpr Key kHazenWilliams{
    "hazen_williams", "Hazen-Williams C", &kNumber, kPositive, {20, 200}};
inline constexpr Key kManning{"manning", "Manning's n", &kNumber, kPositive, {0.005, 0.1}};
inline constexpr Key kResistance{"specific_resistance", "S in h = S*L*Q^2", &kSpecificResistance,
                                 kNotNegative};
inline constexpr Key kLoss{"loss", "Sum of the local loss coefficients", &kNumber, kNotNegative};
inline constexpr Key kWaveSpeed{
    "wave_speed", "Speed of pressure waves", &kVelocity, kPositive, {50, 2000}};
inline constexpr Key kWall{
    .name = "wall", .about = "The wall, from which the wave speed follows", .section = &kWallKeys};
inline constexpr Key kDistance{"distance", "Distance from the `from` node", &kLength, kNotNegative};
inline constexpr Key kProfile{
    .name = "profile", .about = "Elevation along the pipe", .columns = {&kDistance, &kElevation}};
inline constexpr Key kCheckValve{
    .name = "check_valve", .about = "Whether reverse flow is stopped", .keywords = words<kFlags>};

inline constexpr Key kWidth{"width", "Of a rectangular duct", &kLength, kPositive, kUsualBore};
inline constexpr Key kHeight{"height", "Of a rectangular duct", &kLength, kPositive, kUsualBore};
inline constexpr Key kMaterial{.name = "material",
                               .about = "It supplies a roughness and the wall's modulus",
                               .keywords = names_in<kMaterials>,
                               .other_spelling = find_material};
inline constexpr Key kLowVelocity{.name = "low_velocity_correction",
                                  .about = "Whether the specific resistance rises below 1.2 m/s",
                                  .keywords = words<kFlags>};
inline constexpr Key kDrawOff{"draw_off", "The total flow taken evenly along it", &kFlow,
                              kNotNegative, kUsualFlow};
extern const Key kFittings;

inline constexpr auto kKeys =
    extended(kLinkKeys, &kPipeLength, &kDiameter, &kRoughness, &kFrictionLaw, &kFactor,
             &kHazenWilliams, &kManning, &kResistance, &kLoss, &kWaveSpeed, &kWall, &kProfile,
             &kWidth, &kHeight, &kMaterial, &kLowVelocity, &kSize, &kFittings, &kCheckValve);

}  // namespace pipe_keys

/// Reads pipe_keys::kKeys.
[[nodiscard]] PipeData read_pipe_data(Fields& fields, Link& link);
/// Two of its parts. Each needs the bore, and the fittings need the friction too.
[[nodiscard]] Friction read_friction(Fields& fields, double diameter, const Material* material);
[[nodiscard]] double read_fittings(Fields& fields, const PipeData& pipe);

}  // namespace pipewave::io
