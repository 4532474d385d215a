// What pipes are made of. docs/reference/fluids.md credits the figures.
#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace pipewave {

struct Material {
  std::string_view name;
  double roughness;
  double modulus;  // 0 where there is no usual one
  double poisson;
};

inline constexpr auto kMaterials = std::to_array<Material>({
    {"steel", 0.05e-3, 207e9, 0.3},
    {"seamless_steel", 0.03e-3, 207e9, 0.3},
    {"used_steel", 0.2e-3, 207e9, 0.3},
    {"rusty_steel", 0.5e-3, 207e9, 0.3},
    {"old_steel", 1e-3, 207e9, 0.3},
    {"galvanised_steel", 0.15e-3, 207e9, 0.3},
    {"used_galvanised_steel", 0.5e-3, 207e9, 0.3},
    {"sheet_steel", 0.1e-3, 207e9, 0.3},
    {"cast_iron", 0.25e-3, 100e9, 0.25},
    {"used_cast_iron", 1e-3, 100e9, 0.25},
    {"ductile_iron", 0.1e-3, 170e9, 0.28},
    {"copper", 0.005e-3, 115e9, 0.34},
    {"glass", 0.005e-3, 70e9, 0.23},
    {"asbestos_cement", 0.085e-3, 24e9, 0.3},
    {"used_asbestos_cement", 0.6e-3, 24e9, 0.3},
    {"concrete", 0.5e-3, 30e9, 0.15},
    {"polyethylene", 0.01e-3, 0.8e9, 0.46},
    {"pvc", 0.005e-3, 3e9, 0.45},
    {"rubber_hose", 0.03e-3, 0, 0.45},
    {"stainless_steel", 0.015e-3, 193e9, 0.3},
    {"grp", 0.03e-3, 0, 0.3},
});

/// The place in kMaterials of a name as engineers spell it: `HDPE`, `PE 100`, `Ductile Iron`.
[[nodiscard]] std::optional<std::size_t> find_material(std::string_view name);

}  // namespace pipewave
