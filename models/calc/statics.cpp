#include "models/calc/chapters.h"

namespace pipewave::calc {
namespace {

Calculation pressure_at_depth_calculation() {
  return {
      "pressure_at_depth",
      "Pressure in a liquid at rest",
      "p = p0 + rho g h",
      "depth=12m surface_pressure=0.4bar",
      {input("depth", length, "below the surface; negative above it").any_sign(), liquid_density(),
       input("surface_pressure", pressure, "gauge").within(-kStandardPressure).usually(0),
       result("pressure", pressure, "gauge"),
       result("absolute_pressure", absolute_pressure, "under a standard atmosphere"),
       result("pressure_head", length, "negative for a vacuum")},
      [](Sheet& v) {
        const double gauge =
            v.set("pressure", v["surface_pressure"] + v["density"] * kG * v["depth"]);
        Sheet::require(v.set("absolute_pressure", gauge + kStandardPressure) >= 0,
                       "depth is so far above the surface that no liquid stands there");
        v.set("pressure_head", gauge / (v["density"] * kG));
      }};
}

Calculation manometer_calculation() {
  return {
      "manometer",
      "A U-tube, differential or inclined gauge",
      "dp = (rho_gauge - rho) g l sin(a) + rho g h",
      "reading=85mm gauge_density=13546",
      {input("reading", length, "l, along the tube"),
       input("gauge_density", density, "of the gauge's liquid"), liquid_density().within(0),
       input("angle", angle, "a, of the tube from level").up_to(90 * kDegree).usually(90 * kDegree),
       input("leg", length, "h, by which the far tapping lies above the near one")
           .any_sign()
           .usually(0),
       result("pressure_difference", stress, "dp")},
      [](Sheet& v) {
        v.set("pressure_difference", kG * (std::abs(v["gauge_density"] - v["density"]) *
                                               v["reading"] * std::sin(v["angle"]) +
                                           v["density"] * v["leg"]));
      }};
}

Calculation tilt_calculation() {
  return {"tilt",
          "The surface in an accelerating tank",
          "tan(theta) = a/g",
          "acceleration=2.5m/s2 length=6m",
          {input("acceleration", acceleration, "level"),
           input("length", length, "of the tank").optional(), result("angle", angle, "theta"),
           result("rise", length, "at the back wall")},
          [](Sheet& v) {
            v.set("angle", std::atan(v["acceleration"] / kG));
            if (v.has("length")) v.set("rise", v["acceleration"] / kG * v["length"] / 2);
          }};
}

Calculation press_calculation() {
  return {"press",
          "A hydraulic press or jack",
          "F2 = eta F1 (D/d)^2",
          "force=180N small_diameter=16mm large_diameter=120mm efficiency=0.85",
          {input("force", force, "on the small piston"), input("small_diameter", length, "d"),
           input("large_diameter", length, "D"), efficiency("efficiency", "eta").usually(1),
           result("pressure", stress, "in the liquid"), result("load", force, "F2")},
          [](Sheet& v) {
            v.set("load", v["efficiency"] *
                              v.set("pressure", v["force"] / circle_area(v["small_diameter"])) *
                              circle_area(v["large_diameter"]));
          }};
}

Calculation flat_wall_calculation() {
  return {
      "flat_wall",
      "Force on a rectangular or round plate",
      "F = (p0 + rho g h_c) A, acting I sin(a)^2/(h_c A) below the centroid",
      "width=2.5m height=1.8m top_depth=0.7m angle=70deg",
      {input("width", length, "of a rectangle"), input("height", length, "along its slope"),
       input("diameter", length, "of a circle, in their place").optional(),
       input("top_depth", length, "of its upper edge").within(0).usually(0),
       input("angle", angle, "a, from level").within(0, 90 * kDegree).usually(90 * kDegree),
       input("surface_pressure", pressure, "p0, gauge").within(0).usually(0), liquid_density(),
       result("force", force, "F"), result("pressure_centre_depth", length, "at which it acts")},
      [](Sheet& v) {
        const bool round = v.has("diameter");
        const double extent = round ? v["diameter"] : v["height"];
        const double fall = extent * std::sin(v["angle"]);
        const double centroid = v["top_depth"] + fall / 2;
        const double pressure_head = centroid + v["surface_pressure"] / (v["density"] * kG);
        Sheet::require(pressure_head > 0, "top_depth must be positive for a level plate");
        v.set("force", v["density"] * kG * pressure_head *
                           (round ? circle_area(extent) : extent * v["width"]));
        v.set("pressure_centre_depth", centroid + square(fall) / (round ? 16 : 12) / pressure_head);
      }};
}

Calculation curved_wall_calculation() {
  return {
      "curved_wall",
      "Force on a quarter cylinder with the liquid above it",
      "Fx = rho g (h + r/2) r b; Fz = rho g b (h r + pi r^2/4)",
      "radius=1.5m width=4m top_depth=0.5m",
      {input("radius", length, "r"), input("width", length, "b, along its axis"),
       input("top_depth", length, "h, of its upper edge").within(0).usually(0), liquid_density(),
       result("horizontal_force", force, "Fx"), result("vertical_force", force, "Fz, downward"),
       result("force", force, "their sum"), result("angle", angle, "of the sum, from level")},
      [](Sheet& v) {
        const double weight = v["density"] * kG * v["width"] * v["radius"];
        const double level = v.set("horizontal_force", weight * (v["top_depth"] + v["radius"] / 2));
        const double upright =
            v.set("vertical_force", weight * (v["top_depth"] + kPi * v["radius"] / 4));
        v.set("force", std::hypot(level, upright));
        v.set("angle", std::atan2(upright, level));
      }};
}

Calculation buoyancy_calculation() {
  return {"buoyancy",
          "A floating or sunken body",
          "F = rho g V; afloat, V = m/rho",
          "mass=1.2t area=6m2",
          {input("mass", mass, "of the body"),
           input("area", area, "at the waterline, with upright sides").optional(),
           input("volume", volume, "of the whole body").optional(), liquid_density(),
           result("displacement", volume, "the liquid put aside"), result("force", force, "upward"),
           result("draught", length, "afloat"),
           result("net_lift", force, "when held under; negative if it sinks")},
          [](Sheet& v) {
            const double afloat = v["mass"] / v["density"];
            const bool sinks = v.has("volume") && v["volume"] < afloat;
            v.set("force", v["density"] * kG * v.set("displacement", sinks ? v["volume"] : afloat));
            if (v.has("volume")) v.set("net_lift", v["density"] * kG * (v["volume"] - afloat));
            if (v.has("area")) {
              Sheet::require(!sinks,
                             "volume is too small to float this mass, so it has no draught");
              v.set("draught", afloat / v["area"]);
            }
          }};
}

Calculation wall_thickness_calculation() {
  return {"wall_thickness",
          "The wall of a pipe under pressure",
          "e = p d/(2 sigma) + allowance",
          "pressure=16bar diameter=600mm allowed_stress=130MPa allowance=1.5mm",
          {input("pressure", pressure, "gauge"), input("diameter", length, "inner"),
           input("allowed_stress", stress, "sigma"),
           input("allowance", length, "for corrosion").within(0).usually(0),
           result("thickness", length, "e")},
          [](Sheet& v) {
            const double share = v["pressure"] / (2 * v["allowed_stress"]);
            v.expect(share <= 0.05,
                     "pressure needs a wall thicker than a twentieth of the bore, for which the "
                     "formula gives too little");
            v.set("thickness", share * v["diameter"] + v["allowance"]);
          }};
}

}  // namespace

Chapter statics() {
  return {"Hydrostatics",
          {pressure_at_depth_calculation(), manometer_calculation(), tilt_calculation(),
           press_calculation(), flat_wall_calculation(), curved_wall_calculation(),
           buoyancy_calculation(), wall_thickness_calculation()}};
}

}  // namespace pipewave::calc
