#include "models/calc/chapters.h"
#include "models/device/machines/displacement_pump.h"

namespace pipewave::calc {
namespace {

/// The flow, and with a pressure the torque and the power.
void run_pump(Sheet& v, double displacement) {
  DisplacementData pump{.displacement = displacement, .rated_speed = v["speed"]};
  const bool loaded = v.has("pressure") || v.has("leakage");
  const double rise = loaded ? v["pressure"] : 0;
  if (loaded) {
    pump.leakage = v["leakage"];
    pump.efficiency = v["mechanical_efficiency"];
    v.set("torque", v.set("power", pump.shaft_power(rise)) / pump.rated_speed);
  }
  Sheet::require(v.set("flow", v["volumetric_efficiency"] * pump.flow(rise)) >= 0,
                 "leakage takes more than the pump sweeps");
}

std::vector<Term> with_pump_terms(std::vector<Term> terms) {
  terms.insert(terms.end(),
               {input("speed", speed, "n"), efficiency("volumetric_efficiency", "eta_v").usually(1),
                input("pressure", stress, "dp, the rise").within(0).optional(),
                input("leakage", leakage, "C").within(0).usually(0),
                efficiency("mechanical_efficiency", "eta_m").usually(1), result("flow", flow, "Q"),
                result("torque", torque, "M"), result("power", power, "at the shaft")});
  return terms;
}

Calculation piston_pump_calculation() {
  return {"piston_pump",
          "A piston or plunger pump",
          "V = z pi d^2 s/4, plus the rod's side if it acts both ways; Q = eta_v (V n - C dp)",
          "diameter=60mm stroke=90mm cylinders=3 speed=240rpm pressure=40bar",
          with_pump_terms(
              {input("diameter", length, "d"), input("stroke", length, "s, twice the crank"),
               input("cylinders", number, "z").within(1).usually(1),
               input("rod", length, "its diameter, for a double-acting pump").within(0).optional(),
               result("displacement", volume, "V")}),
          [](Sheet& v) {
            double face = circle_area(v["diameter"]);
            if (v.has("rod")) {
              Sheet::require(v["rod"] < v["diameter"], "rod must be narrower than diameter");
              face += face - circle_area(v["rod"]);
            }
            run_pump(v, v.set("displacement", v["cylinders"] * face * v["stroke"]));
          }};
}

Calculation gear_pump_calculation() {
  return {"gear_pump",
          "A gear, vane or screw pump",
          "Q = eta_v (V n - C dp); M = V dp/(2 pi eta_m)",
          "displacement=16cm3 speed=1450rpm pressure=10MPa leakage=3e-12 mechanical_efficiency=0.9",
          with_pump_terms({input("displacement", volume, "V, in a revolution")}),
          [](Sheet& v) { run_pump(v, v["displacement"]); }};
}

Calculation cylinder_calculation() {
  return {"cylinder",
          "A hydraulic cylinder, pushing and pulling",
          "v = eta_v Q/A; F = eta_m (p A - p_back A_other)",
          "bore=80mm rod=45mm flow=20L/min pressure=12MPa back_pressure=0.5MPa",
          {input("bore", length, "of the piston"), input("rod", length, "its diameter").within(0),
           input("flow", flow, "Q").optional(),
           input("pressure", stress, "p, of the supply").optional(),
           input("back_pressure", stress, "of the return").within(0).usually(0),
           efficiency("volumetric_efficiency", "eta_v").usually(1),
           efficiency("mechanical_efficiency", "eta_m").usually(1),
           result("velocity", velocity, "pushing"), result("return_velocity", velocity, "pulling"),
           result("force", force, "pushing"), result("return_force", force, "pulling")},
          [](Sheet& v) {
            const double face = circle_area(v["bore"]);
            const double ring = face - circle_area(v["rod"]);
            Sheet::require(ring > 0, "rod must be narrower than bore");
            if (v.has("flow") || !v.has("pressure"))
              v.set("return_velocity",
                    v.set("velocity", v["volumetric_efficiency"] * v["flow"] / face) * face / ring);
            if (!v.has("pressure")) return;
            v.set("force",
                  v["mechanical_efficiency"] * (v["pressure"] * face - v["back_pressure"] * ring));
            v.set("return_force",
                  v["mechanical_efficiency"] * (v["pressure"] * ring - v["back_pressure"] * face));
          }};
}

Calculation hydraulic_motor_calculation() {
  return {"hydraulic_motor",
          "A hydraulic motor",
          "n = eta_v Q/V; M = eta_m V dp/(2 pi)",
          "displacement=25cm3 flow=30L/min pressure=14MPa mechanical_efficiency=0.9",
          {input("displacement", volume, "V, in a revolution"), input("flow", flow, "Q"),
           input("pressure", stress, "dp, the fall"),
           efficiency("volumetric_efficiency", "eta_v").usually(1),
           efficiency("mechanical_efficiency", "eta_m").usually(1), result("speed", speed, "n"),
           result("torque", torque, "M"), result("power", power, "at the shaft")},
          [](Sheet& v) {
            const double per_radian = v["displacement"] / (2 * kPi);
            v.set("power",
                  v.set("speed", v["volumetric_efficiency"] * v["flow"] / per_radian) *
                      v.set("torque", v["mechanical_efficiency"] * per_radian * v["pressure"]));
          }};
}

Calculation relief_valve_calculation() {
  return {
      "relief_valve",
      "A spring-loaded valve on a flat seat",
      "x = (p - p_set) A/c; Q = mu pi d x sqrt(2 p/rho)",
      "diameter=8mm stiffness=60N/mm set_pressure=6MPa pressure=6.8MPa density=880",
      {input("diameter", length, "d, of the seat"), input("stiffness", tension, "c, of the spring"),
       input("set_pressure", stress, "at which it lifts"),
       input("pressure", stress, "p, across it"),
       efficiency("discharge_coefficient", "mu").usually(0.62), liquid_density(),
       result("lift", length, "x"), result("flow", flow, "Q")},
      [](Sheet& v) {
        const double lift = v.set("lift", std::fmax(0, v["pressure"] - v["set_pressure"]) *
                                              circle_area(v["diameter"]) / v["stiffness"]);
        v.expect(lift <= v["diameter"] / 4,
                 "pressure lifts it over a quarter of its diameter, where the seat itself limits "
                 "the flow");
        v.set("flow", v["discharge_coefficient"] * kPi * v["diameter"] * lift *
                          std::sqrt(2 * v["pressure"] / v["density"]));
      }};
}

}  // namespace

Chapter drives() {
  return {"Displacement pumps and drives",
          {piston_pump_calculation(), gear_pump_calculation(), cylinder_calculation(),
           hydraulic_motor_calculation(), relief_valve_calculation()}};
}

}  // namespace pipewave::calc
