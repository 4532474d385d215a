#include <algorithm>

#include "models/calc/chapters.h"
#include "models/device/machines/four_quadrant.h"
#include "models/math/curve.h"

namespace pipewave::calc {
namespace {

/// Pfleiderer's allowance for a finite number of blades.
double slip_factor(double coefficient, double blades, double diameter_ratio) {
  return 1 / (1 + 2 * coefficient / (blades * (1 - square(diameter_ratio))));
}

void size_impeller(Sheet& v) {
  constexpr double kInletBlockage = 0.8;
  constexpr double kOutletBlockage = 0.92;
  constexpr double kFirstSlip = 0.8;
  const double rpm = v["speed"] / kRpm;
  const double ns = v.set("ns", specific_speed(v["speed"], v["flow"], v["head"]));
  v.expect(ns >= 40 && ns <= 300,
           "flow, head and speed give an ns outside 40 to 300, which is no radial impeller");
  const double logarithm = std::log10(4000 * std::cbrt(v["flow"] / rpm)) - 0.172;
  Sheet::require(logarithm > 0.7, "flow is too small for Lomakin's efficiency");
  const double hydraulic = v.set("hydraulic_efficiency", 1 - 0.42 / square(logarithm));
  const double volumetric = v.set("volumetric_efficiency", 1 / (1 + 0.68 * std::pow(ns, -2.0 / 3)));
  const double shaft = v.set("power", v["density"] * kG * v["flow"] * v["head"] /
                                          (hydraulic * volumetric * v["mechanical_efficiency"]));
  const double hub = v.set(
      "hub_diameter",
      1.25 * v.set("shaft_diameter", std::cbrt(shaft / v["speed"] / (0.2 * v["shaft_stress"]))));
  const double passed = v["flow"] / volumetric;
  const double meridional = v.set("eye_velocity", 0.06 * std::cbrt(passed * square(rpm)));
  const double eye =
      v.set("eye_diameter", std::sqrt(4 * passed / (kPi * meridional) + square(hub)));
  const double inlet = v.set("inlet_diameter", eye * Curve({{60, 1}, {115, 0.9}, {225, 0.8}})(ns));
  const double half_slip = meridional / std::tan(v["blade_angle"]) / 2;
  const double tip =
      half_slip + std::sqrt(square(half_slip) + kG * v["head"] / (kFirstSlip * hydraulic));
  const double outer = v.set("diameter", 2 * tip / v["speed"]);
  Sheet::require(outer > inlet, "head is too low for a radial impeller at this flow and speed");
  v.set("inlet_width", passed / (kPi * inlet * meridional * kInletBlockage));
  v.set("width", passed / (kPi * outer * meridional * kOutletBlockage));
  const double inlet_angle =
      v.set("inlet_angle", std::atan(2 * meridional / (v["speed"] * inlet)) + v["incidence"]);
  v.set("blades",
        6.5 * (outer + inlet) / (outer - inlet) * std::sin((inlet_angle + v["blade_angle"]) / 2));
}

Calculation pump_test_calculation() {
  return {
      "pump_test",
      "Head and efficiency from the gauges",
      "H = (p2 - p1)/(rho g) + dz + (v2^2 - v1^2)/2g; eta = rho g Q H/(M omega)",
      "flow=14L/s inlet_pressure=-0.3bar outlet_pressure=4.2bar gauge_rise=0.5m "
      "inlet_diameter=125mm outlet_diameter=80mm torque=29 speed=2900rpm",
      {input("flow", flow, "Q"),
       input("inlet_pressure", pressure, "p1; negative for a vacuum").within(-kStandardPressure),
       input("outlet_pressure", pressure, "p2").within(-kStandardPressure),
       input("gauge_rise", length, "dz, of the second gauge").any_sign().usually(0),
       input("inlet_diameter", length, "at the first gauge").optional(),
       input("outlet_diameter", length, "at the second").optional(),
       input("torque", torque, "M").optional(), input("speed", speed, "omega").optional(),
       input("shaft_power", power, "in their place").optional(), liquid_density(),
       result("head", head, "H"), result("hydraulic_power", power, "rho g Q H"),
       result("efficiency", fraction, "eta")},
      [](Sheet& v) {
        const auto kinetic = [&](const char* bore) {
          return velocity_head(v["flow"] / circle_area(v[bore]));
        };
        const double weight = v["density"] * kG;
        double rise = (v["outlet_pressure"] - v["inlet_pressure"]) / weight + v["gauge_rise"];
        if (v.has("inlet_diameter") || v.has("outlet_diameter"))
          rise += kinetic("outlet_diameter") - kinetic("inlet_diameter");
        const double useful = v.set("hydraulic_power", weight * v["flow"] * v.set("head", rise));
        if (!v.has("shaft_power") && !v.has("torque") && !v.has("speed")) return;
        const double shaft = v.has("shaft_power") ? v["shaft_power"]
                                                  : v.set("shaft_power", v["torque"] * v["speed"]);
        v.expect(v.set("efficiency", useful / shaft) <= 1,
                 "efficiency is over 100 %, so a reading is wrong");
      }};
}

Calculation pump_power_calculation() {
  return {
      "pump_power",
      "Shaft power, and the motor for it",
      "P = rho g Q H/eta; motor = K P/eta_drive, with K from 1.5 under 2 kW to 1.05 over 100 kW",
      "flow=45L/s head=32m efficiency=0.74",
      {input("flow", flow, "Q"), input("head", head, "H"),
       efficiency("efficiency", "eta, of the pump"),
       efficiency("drive_efficiency", "of a belt or a gear").usually(1), liquid_density(),
       result("hydraulic_power", power, "rho g Q H"), result("power", power, "P, at the shaft"),
       result("margin", number, "K"), result("motor_power", power, "to choose")},
      [](Sheet& v) {
        const double shaft =
            v.set("power", v.set("hydraulic_power", v["density"] * kG * v["flow"] * v["head"]) /
                               v["efficiency"]);
        v.set(
            "motor_power",
            shaft / v["drive_efficiency"] *
                v.set("margin", Curve({{2e3, 1.5}, {5e3, 1.25}, {5e4, 1.15}, {1e5, 1.05}})(shaft)));
      }};
}

Calculation affinity_calculation() {
  return {
      "affinity",
      "A pump or a fan at another speed, size or trim",
      "Q ~ n D^3 t; H ~ n^2 D^2 t^2; p ~ rho H; P ~ rho Q H",
      "flow=40L/s head=52m power=28kW speed=2900rpm new_speed=2400rpm trim=0.95",
      {input("flow", flow, "Q").optional(), input("head", length, "H").optional(),
       input("pressure", stress, "p, of a fan").optional(), input("power", power, "P").optional(),
       input("speed", speed, "n").optional(), input("new_speed", speed, "the other n").optional(),
       input("size", number, "D, of a similar machine, as a ratio").usually(1),
       input("trim", fraction, "t, the cut impeller's share of its diameter").up_to(1.2).usually(1),
       input("density_ratio", number, "new over old").usually(1),
       result("new_flow", flow, "Q then"), result("new_head", length, "H then"),
       result("new_pressure", stress, "p then"), result("new_power", power, "P then")},
      [](Sheet& v) {
        const double quicker =
            v.has("speed") || v.has("new_speed") ? v["new_speed"] / v["speed"] : 1;
        const double tip = quicker * v["size"] * v["trim"];
        const double more = tip * square(v["size"]);
        v.expect(v["trim"] >= 0.8,
                 "trim cuts over a fifth, and the impeller is then no longer similar");
        if (v.has("flow") || !(v.has("head") || v.has("pressure") || v.has("power")))
          v.set("new_flow", v["flow"] * more);
        if (v.has("head")) v.set("new_head", v["head"] * square(tip));
        if (v.has("pressure"))
          v.set("new_pressure", v["pressure"] * square(tip) * v["density_ratio"]);
        if (v.has("power"))
          v.set("new_power", v["power"] * more * square(tip) * v["density_ratio"]);
      }};
}

Calculation specific_speed_calculation() {
  return {"specific_speed",
          "The kind of impeller for a duty",
          "nq = n sqrt(Q)/H^0.75 in rpm, m3/s and m; ns = 3.65 nq: slow to 80, normal to 150, fast "
          "to 300, mixed flow to 600, then axial",
          "flow=90L/s head=36m speed=1450rpm",
          {input("flow", flow, "Q"), input("head", length, "H"), input("speed", speed, "n"),
           input("stages", number, "in series").within(1).usually(1),
           input("eyes", number, "2 for double suction").within(1, 2).usually(1),
           result("nq", number, "as in Europe"), result("ns", number, "as in Russia")},
          [](Sheet& v) {
            v.set("nq", v.set("ns", specific_speed(v["speed"], v["flow"] / v["eyes"],
                                                   v["head"] / v["stages"])) /
                            3.65);
          }};
}

Calculation suction_lift_calculation() {
  return {"suction_lift",
          "How high a pump may stand above its water",
          "z = H_vac - v^2/2g - h; or z = (p0 - p_v)/(rho g) - NPSH - h, since NPSH holds the "
          "velocity head",
          "flow=30L/s diameter=175mm head_loss=0.9m allowed_vacuum=6m",
          {input("allowed_vacuum", head, "H_vac, from a catalogue"),
           input("flow", flow, "with H_vac"), input("diameter", length, "of the inlet, with H_vac"),
           input("npsh", head, "required, with its margin; in their place").optional(),
           input("head_loss", head, "h, of the suction line").within(0),
           input("absolute_pressure", absolute_pressure, "p0, on the surface")
               .usually(kStandardPressure),
           input("vapour_pressure", absolute_pressure, "p_v")
               .within(0)
               .usually(water().vapour_pressure),
           liquid_density(), result("lift", length, "z; negative if it must stand below")},
          [](Sheet& v) {
            if (v.has("npsh")) {
              v.set("lift", (v["absolute_pressure"] - v["vapour_pressure"]) / (v["density"] * kG) -
                                v["npsh"] - v["head_loss"]);
              return;
            }
            v.expect(v["allowed_vacuum"] * v["density"] * kG < kStandardPressure,
                     "allowed_vacuum is beyond a perfect vacuum");
            v.set("lift", v["allowed_vacuum"] -
                              velocity_head(v["flow"] / circle_area(v["diameter"])) -
                              v["head_loss"]);
          }};
}

Calculation rudnev_calculation() {
  return {
      "rudnev",
      "The suction head that a pump needs",
      "NPSH = 10 (n sqrt(Q)/C)^(4/3) in rpm, m3/s and m",
      "flow=28L/s speed=1450rpm",
      {input("flow", flow, "Q, through one eye"), input("speed", speed, "n"),
       input("coefficient", number, "C: 600 poor, 900 ordinary, over 1300 improved").usually(900),
       input("margin", number, "from 1.1 to 1.3").within(1).usually(1.2),
       result("npsh_critical", length, "at which the head starts to fall"),
       result("npsh_allowed", length, "with the margin")},
      [](Sheet& v) {
        v.expect(v["coefficient"] >= 500 && v["coefficient"] <= 3000,
                 "coefficient lies outside the known 500 to 3000");
        v.set("npsh_allowed",
              v["margin"] *
                  v.set("npsh_critical",
                        10 * std::pow(v["speed"] / kRpm * std::sqrt(v["flow"]) / v["coefficient"],
                                      4.0 / 3)));
      }};
}

Calculation euler_head_calculation() {
  return {"euler_head",
          "The head of an impeller, with no swirl at its inlet",
          "H = K_z eta_h u2 (u2 - v_m cot(beta))/g; K_z = 1/(1 + 2 psi/(Z (1 - (D1/D2)^2)))",
          "flow=20L/s speed=2900rpm inlet_diameter=80mm diameter=200mm width=12mm blades=7 "
          "blade_thickness=4mm blade_angle=24deg",
          {input("flow", flow, "delivered").within(0), input("speed", speed, "of the shaft"),
           input("inlet_diameter", length, "D1"), input("diameter", length, "D2"),
           input("width", length, "at the outlet"), input("blades", number, "Z").within(1),
           input("blade_thickness", length, "at the outlet").within(0).usually(0),
           input("blade_angle", angle, "beta, from the tangent").up_to(170 * kDegree),
           efficiency("volumetric_efficiency", "eta_v").usually(0.95),
           efficiency("hydraulic_efficiency", "eta_h").usually(0.85),
           input("slip_coefficient", number, "psi, from 0.8 to 1.3").within(0).usually(1),
           result("tip_speed", velocity, "u2"), result("meridional_velocity", velocity, "v_m"),
           result("ideal_head", length, "with endless blades and no loss"),
           result("slip_factor", number, "K_z"), result("head", length, "H")},
          [](Sheet& v) {
            const double outer = v["diameter"];
            const double open =
                1 - v["blades"] * v["blade_thickness"] / (kPi * outer * std::sin(v["blade_angle"]));
            Sheet::require(v["inlet_diameter"] < outer,
                           "inlet_diameter must be less than diameter");
            Sheet::require(open > 0, "blades and blade_thickness close the outlet");
            const double tip = v.set("tip_speed", v["speed"] * outer / 2);
            const double meridional =
                v.set("meridional_velocity",
                      v["flow"] / (kPi * outer * v["width"] * open * v["volumetric_efficiency"]));
            const double ideal =
                v.set("ideal_head", tip * (tip - meridional / std::tan(v["blade_angle"])) / kG);
            Sheet::require(ideal >= 0, "flow is more than this impeller can drive");
            v.set("head", ideal * v["hydraulic_efficiency"] *
                              v.set("slip_factor", slip_factor(v["slip_coefficient"], v["blades"],
                                                               v["inlet_diameter"] / outer)));
          }};
}

Calculation impeller_calculation() {
  return {"impeller",
          "First sizes of a radial impeller",
          "eye velocity 0.06 (Q n^2)^(1/3); Lomakin's efficiencies; D2 from Euler's head with K_z "
          "= 0.8. Round the blades, then check with euler_head",
          "flow=50L/s head=45m speed=2900rpm",
          {input("flow", flow, "Q"),
           input("head", length, "H"),
           input("speed", speed, "n"),
           input("blade_angle", angle, "at the outlet")
               .within(10 * kDegree, 60 * kDegree)
               .usually(22 * kDegree),
           input("incidence", angle, "at the inlet").within(0, 20 * kDegree).usually(7 * kDegree),
           input("shaft_stress", stress, "allowed in torsion").usually(15e6),
           efficiency("mechanical_efficiency", "eta_m").usually(0.96),
           liquid_density(),
           result("ns", number, "specific speed"),
           result("hydraulic_efficiency", fraction, "eta_h"),
           result("volumetric_efficiency", fraction, "eta_v"),
           result("power", power, "at the shaft"),
           result("shaft_diameter", length, "round it up"),
           result("hub_diameter", length, "1.25 times that"),
           result("eye_velocity", velocity, "also the meridional one"),
           result("eye_diameter", length, "D0"),
           result("inlet_diameter", length, "D1"),
           result("inlet_width", length, "b1"),
           result("inlet_angle", angle, "of the blades"),
           result("diameter", length, "D2"),
           result("width", length, "b2"),
           result("blades", number, "Z")},
          [](Sheet& v) { size_impeller(v); }};
}

Calculation jet_pump_calculation() {
  return {"jet_pump",
          "The motive flow of a jet pump",
          "Q1 = Q H/(eta (H1 - H))",
          "flow=3L/s head=5m motive_head=35m",
          {input("flow", flow, "Q, that is lifted"), input("head", head, "H, of the lift"),
           input("motive_head", head, "H1"),
           efficiency("efficiency", "eta, from 0.15 to 0.25").usually(0.2),
           result("motive_flow", flow, "Q1")},
          [](Sheet& v) {
            Sheet::require(v["motive_head"] > v["head"], "motive_head must be above head");
            v.expect(v["efficiency"] <= 0.4, "efficiency is more than a jet pump reaches");
            v.set("motive_flow",
                  v["flow"] * v["head"] / (v["efficiency"] * (v["motive_head"] - v["head"])));
          }};
}

Calculation ram_calculation() {
  return {"ram",
          "The delivery of a hydraulic ram",
          "q = eta Q H/h",
          "flow=2L/s head=3m lift=24m",
          {input("flow", flow, "Q, from the source"),
           input("head", length, "H, of the source above the ram"),
           input("lift", length, "h, of the delivery above the ram"),
           efficiency("efficiency", "eta, from 0.25 to 0.85").usually(0.55),
           result("delivery", flow, "q")},
          [](Sheet& v) {
            Sheet::require(v["lift"] > v["head"], "lift must be above head");
            v.set("delivery", v["efficiency"] * v["flow"] * v["head"] / v["lift"]);
          }};
}

}  // namespace

Chapter pumps() {
  return {"Centrifugal and jet pumps",
          {pump_test_calculation(), pump_power_calculation(), affinity_calculation(),
           specific_speed_calculation(), suction_lift_calculation(), rudnev_calculation(),
           euler_head_calculation(), impeller_calculation(), jet_pump_calculation(),
           ram_calculation()}};
}

}  // namespace pipewave::calc
