#include "models/calc/chapters.h"

namespace pipewave::calc {
namespace {

Term air_viscosity() {
  return input("kinematic_viscosity", kinematic_viscosity, "nu").usually(15.1e-6);
}

constexpr const char* kInCore =
    "distance lies within the jet's core, where the axis keeps its first velocity";

Calculation drag_calculation() {
  return {"drag",
          "Form drag of a body",
          "F = C_D A rho v^2/2",
          "area=2.2m2 velocity=28m/s drag_coefficient=0.35",
          {input("area", area, "facing the stream"), input("velocity", velocity, "v"),
           input("drag_coefficient", number,
                 "C_D: 1.28 a square plate, 1.12 a disc, 0.63 to 1.2 a cylinder"),
           air_density(), result("force", force, "F"), result("power", power, "F v")},
          [](Sheet& v) {
            v.set("power",
                  v["velocity"] * v.set("force", v["drag_coefficient"] * v["area"] * v["density"] *
                                                     square(v["velocity"]) / 2));
          }};
}

Calculation plate_friction_calculation() {
  return {"plate_friction",
          "Skin friction of a plate along a stream",
          "F = C_f A rho v^2/2; C_f = 1.33/sqrt(Re) up to 4.85e5, then 0.034 (k/L + 50/Re)^0.2",
          "length=4m area=12m2 velocity=20m/s roughness=0.1mm",
          {input("length", length, "L, along the stream"),
           input("area", area, "wetted: both sides, if both are"), input("velocity", velocity, "v"),
           input("roughness", length, "k").within(0).usually(0), air_density(), air_viscosity(),
           result("reynolds", number, "v L/nu"), result("friction_coefficient", number, "C_f"),
           result("force", force, "F")},
          [](Sheet& v) {
            const double reynolds =
                v.set("reynolds", v["velocity"] * v["length"] / v["kinematic_viscosity"]);
            const double relative = v["roughness"] / v["length"];
            v.expect(reynolds >= 1e3,
                     "velocity and length give a Reynolds number under 1000, too low for a thin "
                     "boundary layer");
            const double coefficient =
                v.set("friction_coefficient",
                      reynolds <= 4.85e5 ? 1.33 / std::sqrt(reynolds)
                                         : 0.034 * std::pow(relative + 50 / reynolds, 0.2));
            v.set("force", coefficient * v["area"] * v["density"] * square(v["velocity"]) / 2);
          }};
}

Calculation terminal_velocity_calculation() {
  return {"terminal_velocity",
          "The settling of a particle, and the updraught that carries it",
          "v = sqrt(4 g d (rho_s - rho)/(3 C_D rho)); C_D = 24/Re under Re 1, else 0.112 (1 + "
          "sqrt(1 + 214/Re))^2",
          "diameter=2mm particle_density=1300",
          {input("diameter", length, "d, of a sphere of its volume"),
           input("particle_density", density, "rho_s"),
           efficiency("shape", "a factor on v: 0.57 if elongated, 0.45 for flakes").usually(1),
           air_density(), air_viscosity(), result("reynolds", number, "of the sphere"),
           result("drag_coefficient", number, "C_D"), result("velocity", velocity, "v")},
          [](Sheet& v) {
            const double excess = v["particle_density"] / v["density"] - 1;
            Sheet::require(excess > 0, "particle_density must be above density");
            const double drag = 4 * kG * std::pow(v["diameter"], 3) * excess /
                                (3 * square(v["kinematic_viscosity"]));  // C_D·Re²
            const double root = std::sqrt(drag / 0.112);
            const double reynolds =
                v.set("reynolds", drag < 24 ? drag / 24 : square(root) / (2 * root + 214));
            v.expect(reynolds <= 2e5,
                     "diameter gives a Reynolds number over 2e5, where a sphere's drag collapses");
            v.set("drag_coefficient", drag / square(reynolds));
            v.set("velocity", v["shape"] * reynolds * v["kinematic_viscosity"] / v["diameter"]);
          }};
}

Calculation conveying_calculation() {
  return {"conveying",
          "Solids carried along a level pipe",
          "v = 0.3 sqrt(m g D rho_s/rho); dp = dp_air (1 + phi m)",
          "diameter=150mm loading=0.8 particle_density=1400 air_loss=2.1kPa",
          {input("diameter", length, "D, of the pipe"),
           input("loading", number, "m, mass of solids over that of air"),
           input("particle_density", density, "rho_s"), air_density(),
           input("air_loss", stress, "dp_air, of clean air").optional(),
           input("loss_coefficient", number, "phi").within(0).usually(0.6),
           result("critical_velocity", velocity, "v, below which they settle"),
           result("pressure_loss", stress, "dp")},
          [](Sheet& v) {
            v.set("critical_velocity", 0.3 * std::sqrt(v["loading"] * kG * v["diameter"] *
                                                       v["particle_density"] / v["density"]));
            if (v.has("air_loss"))
              v.set("pressure_loss", v["air_loss"] * (1 + v["loss_coefficient"] * v["loading"]));
          }};
}

Calculation round_jet_calculation() {
  return {
      "round_jet",
      "A free round jet (Abramovich)",
      "B = a x/d + 0.145; u_axis = 0.48 u/B; Q = 4.36 Q0 B; width 6.8 d B",
      "diameter=0.25m velocity=12m/s distance=5m",
      {input("diameter", length, "d, of the outlet; times sqrt(2) along a wall"),
       input("velocity", velocity, "u, there"), input("distance", length, "x, from it"),
       input("turbulence", number, "a: 0.066 a smooth nozzle, 0.076 a short pipe").usually(0.076),
       result("core_length", length, "0.335 d/a"), result("axis_velocity", velocity, "u_axis"),
       result("mean_velocity", velocity, "over its section"),
       result("flow", flow, "Q, with what it has drawn in"),
       result("width", length, "from edge to edge")},
      [](Sheet& v) {
        const double bore = v["diameter"];
        Sheet::require(v["distance"] >= v.set("core_length", 0.335 * bore / v["turbulence"]),
                       kInCore);
        const double spread = v["turbulence"] * v["distance"] / bore + 0.145;
        v.set("axis_velocity", 0.48 * v["velocity"] / spread);
        v.set("mean_velocity", 0.095 * v["velocity"] / spread);
        v.set("flow", 4.36 * spread * v["velocity"] * circle_area(bore));
        v.set("width", 6.8 * bore * spread);
      }};
}

Calculation plane_jet_calculation() {
  return {"plane_jet",
          "A free jet from a slot (Abramovich)",
          "B = a x/b + 0.41, with b half the slot; u_axis = 1.2 u/sqrt(B); Q = 1.2 Q0 sqrt(B); "
          "width 4.8 b B",
          "slot=60mm length=2m velocity=9m/s distance=2.5m",
          {input("slot", length, "its whole width; doubled along a wall"),
           input("length", length, "of the slot").usually(1),
           input("velocity", velocity, "u, there"), input("distance", length, "x, from it"),
           input("turbulence", number, "a, from 0.09 to 0.15").usually(0.12),
           result("core_length", length, "1.03 b/a"), result("axis_velocity", velocity, "u_axis"),
           result("mean_velocity", velocity, "over its section"),
           result("flow", flow, "Q, with what it has drawn in"),
           result("width", length, "from edge to edge")},
          [](Sheet& v) {
            const double half = v["slot"] / 2;
            Sheet::require(v["distance"] >= v.set("core_length", 1.03 * half / v["turbulence"]),
                           kInCore);
            const double spread = v["turbulence"] * v["distance"] / half + 0.41;
            v.set("axis_velocity", 1.2 * v["velocity"] / std::sqrt(spread));
            v.set("mean_velocity", 0.492 * v["velocity"] / std::sqrt(spread));
            v.set("flow", 1.2 * std::sqrt(spread) * v["velocity"] * v["slot"] * v["length"]);
            v.set("width", 4.8 * half * spread);
          }};
}

Calculation confined_jet_calculation() {
  return {"confined_jet",
          "A round jet blown into a dead-end room",
          "with s = A_outlet/A_room: l1 = (d/a)(0.0625/sqrt(s) - 0.133); l2 = (d/a)(0.13/sqrt(s) - "
          "0.133); l3 = l2 + 0.333 d/(3.4 a sqrt(s))",
          "diameter=0.3m room_area=24m2",
          {input("diameter", length, "d, of the outlet"),
           input("room_area", area, "of the room's section"),
           input("turbulence", number, "a").usually(0.076),
           result("free_length", length, "l1, over which it grows as a free jet"),
           result("widest_at", length, "l2"), result("reach", length, "l3, where it dies")},
          [](Sheet& v) {
            const double root = std::sqrt(circle_area(v["diameter"]) / v["room_area"]);
            const double scale = v["diameter"] / v["turbulence"];
            Sheet::require(v.set("free_length", scale * (0.0625 / root - 0.133)) > 0,
                           "room_area is too small for a jet to form");
            v.set("reach",
                  v.set("widest_at", scale * (0.13 / root - 0.133)) + 0.333 * scale / (3.4 * root));
          }};
}

Calculation air_curtain_calculation() {
  return {
      "air_curtain",
      "The air that a curtain needs to close a gate against the wind",
      "Q = v b H/(Phi sqrt(H/s) + 1)",
      "height=3.5m width=4m slot=80mm wind=1.5m/s",
      {input("height", length, "H, of the gate"), input("width", length, "b, of the gate"),
       input("slot", length, "s, its width"), input("wind", velocity, "v"),
       input("coefficient", number, "Phi: 0.28 to 0.44, rising with the jet's tilt and turbulence")
           .usually(0.41),
       result("flow", flow, "Q"), result("slot_velocity", velocity, "out of the slot")},
      [](Sheet& v) {
        const double needed =
            v.set("flow", v["wind"] * v["width"] * v["height"] /
                              (v["coefficient"] * std::sqrt(v["height"] / v["slot"]) + 1));
        v.set("slot_velocity", needed / (v["slot"] * v["width"]));
      }};
}

}  // namespace

Chapter aerodynamics() {
  return {"Drag, conveying and jets",
          {drag_calculation(), plate_friction_calculation(), terminal_velocity_calculation(),
           conveying_calculation(), round_jet_calculation(), plane_jet_calculation(),
           confined_jet_calculation(), air_curtain_calculation()}};
}

}  // namespace pipewave::calc
