#include "models/calc/chapters.h"
#include "models/device/openings/orifice.h"
#include "models/math/named.h"

namespace pipewave::calc {
namespace {

double discharge_coefficient(Sheet& v) {
  return v.has("discharge_coefficient")
             ? v["discharge_coefficient"]
             : v.set("discharge_coefficient", kOrificeKinds.at(v.pick("kind")).discharge);
}

Calculation venturi_calculation() {
  return {"venturi",
          "A Venturi meter",
          "Q = mu A2 sqrt(2 g dh/(1 - (d2/d1)^4))",
          "diameter=150mm throat=70mm head_difference=0.45m",
          {input("diameter", length, "d1"), input("throat", length, "d2"),
           input("head_difference", head, "dh"),
           efficiency("discharge_coefficient", "mu").usually(0.98), liquid_density(),
           result("flow", flow, "Q")},
          [](Sheet& v) {
            Sheet::require(v["throat"] < v["diameter"], "throat must be narrower than diameter");
            v.set("flow", v["discharge_coefficient"] * circle_area(v["throat"]) *
                              std::sqrt(2 * kG * v["head_difference"] /
                                        (1 - std::pow(v["throat"] / v["diameter"], 4))));
          }};
}

Calculation pitot_calculation() {
  return {"pitot",
          "A Pitot tube, or a bell-mouth meter",
          "u = phi sqrt(2 g h)",
          "head_difference=120Pa density=1.2",
          {input("head_difference", head, "h, in the flowing fluid"),
           input("coefficient", number, "phi; 0.985 for a bell mouth").usually(1), liquid_density(),
           result("velocity", velocity, "u")},
          [](Sheet& v) {
            v.set("velocity", v["coefficient"] * std::sqrt(2 * kG * v["head_difference"]));
          }};
}

Calculation orifice_calculation() {
  return {
      "orifice",
      "An orifice, a nozzle or a throttle under a steady head",
      "Q = mu A sqrt(2 g H)",
      "diameter=30mm head=4m kind=external_nozzle",
      {input("diameter", length, "of the opening"), input("area", area, "in its place").optional(),
       input("head", head, "H, or the difference of pressure"),
       choice("kind", names_in<kOrificeKinds>, "its shape").usually(0),
       input("discharge_coefficient", fraction, "mu, in place of kind").up_to(3).optional(),
       liquid_density(), result("flow", flow, "Q"),
       result("velocity", velocity, "of the jet, for a kind"),
       result("vacuum", length, "inside a nozzle")},
      [](Sheet& v) {
        const double ideal = std::sqrt(2 * kG * v["head"]);
        const double opening = area_or_circle(v);
        v.expect(opening < circle_area(0.5 * v["head"]),
                 "head is under two diameters, so the opening is not a small one");
        if (!v.has("discharge_coefficient")) {
          const OrificeKind& kind = kOrificeKinds.at(v.pick("kind"));
          v.set("velocity", kind.velocity * ideal);
          if (kind.vacuum > 0)
            v.expect(v.set("vacuum", kind.vacuum * v["head"]) < -Medium().vapour_head(),
                     "head breaks the vacuum in this nozzle, for cold water and a free jet; use "
                     "kind=thin_wall");
        }
        v.set("flow", discharge_coefficient(v) * opening * ideal);
      }};
}

Calculation drain_time_calculation() {
  return {
      "drain_time",
      "The time for an upright tank to drain",
      "t = 2 F (sqrt(H1) - sqrt(H2))/(mu A sqrt(2 g))",
      "tank_diameter=3m level=4m final_level=1m diameter=80mm",
      {input("tank_diameter", length, "of a round tank"),
       input("tank_area", area, "F, in its place").optional(),
       input("level", length, "H1, above the opening"),
       input("final_level", length, "H2").within(0).usually(0),
       input("diameter", length, "of the opening"), input("area", area, "in its place").optional(),
       choice("kind", names_in<kOrificeKinds>, "its shape").usually(0),
       efficiency("discharge_coefficient", "mu, in place of kind").optional(),
       result("time", time, "t")},
      [](Sheet& v) {
        const double plan = v.has("tank_area") ? v["tank_area"] : circle_area(v["tank_diameter"]);
        const double opening = area_or_circle(v);
        Sheet::require(v["final_level"] <= v["level"], "final_level must be below level");
        Sheet::require(opening < plan, "diameter must be narrower than the tank");
        v.expect(opening < 0.1 * plan,
                 "diameter is so wide that the surface's own velocity counts");
        v.set("time", 2 * plan * (std::sqrt(v["level"]) - std::sqrt(v["final_level"])) /
                          (discharge_coefficient(v) * opening * std::sqrt(2 * kG)));
      }};
}

}  // namespace

Chapter outflow() {
  return {"Meters, orifices and tanks",
          {venturi_calculation(), pitot_calculation(), orifice_calculation(),
           drain_time_calculation()}};
}

}  // namespace pipewave::calc
