#include "models/calc/chapters.h"
#include "models/fluid/nozzle.h"

namespace pipewave::calc {
namespace {

Term own_gas_constant() { return input("gas_constant", gas_constant, "R").usually(kAirConstant); }
Term heat_ratio() { return input("heat_ratio", number, "kappa").within(1.01, 1.7).usually(1.4); }
Term gas_temperature(const char* about) {
  return input("temperature", temperature, about).usually(kRoomTemperature);
}

Calculation gas_state_calculation() {
  return {
      "gas_state",
      "Density and the speed of sound, and a stream brought to rest",
      "rho = p/(Z R T); a = sqrt(kappa R T); T0 = T (1 + (kappa - 1) M^2/2)",
      "absolute_pressure=3bar temperature=35degC velocity=120m/s",
      {input("absolute_pressure", absolute_pressure, "p"), gas_temperature("T"), own_gas_constant(),
       heat_ratio(), input("compressibility", number, "Z").usually(1),
       input("velocity", velocity, "of the stream").optional(), result("density", density, "rho"),
       result("sound_speed", velocity, "a"), result("mach", number, "M"),
       result("total_temperature", temperature, "T0"),
       result("total_pressure", absolute_pressure, "at rest, without loss")},
      [](Sheet& v) {
        const double kappa = v["heat_ratio"];
        const double per_density =
            Gas{v["gas_constant"], kappa, v["temperature"], v["compressibility"]}
                .pressure_per_density();
        v.set("density", v["absolute_pressure"] / per_density);
        const double sound = v.set("sound_speed", std::sqrt(kappa * per_density));
        if (!v.has("velocity")) return;
        const double warming = 1 + (kappa - 1) * square(v.set("mach", v["velocity"] / sound)) / 2;
        v.set("total_temperature", v["temperature"] * warming);
        v.set("total_pressure", v["absolute_pressure"] * std::pow(warming, kappa / (kappa - 1)));
      }};
}

Calculation atmosphere_calculation() {
  return {
      "atmosphere",
      "Pressure up a still column of gas",
      "p = p0 exp(-g z/(R T)); with a lapse rate b, p = p0 (1 - b z/T0)^(g/(R b))",
      "height=2.5km temperature=15degC cooling=6.5K",
      {input("height", length, "z").any_sign(), gas_temperature("at the foot"),
       input("absolute_pressure", absolute_pressure, "p0").usually(kStandardPressure),
       input("cooling", temperature_rise, "in each kilometre; 6.5 K in the standard atmosphere")
           .any_sign()
           .usually(0),
       own_gas_constant(), result("absolute_pressure_at_height", absolute_pressure, "p"),
       result("temperature_at_height", temperature, "T"),
       result("density_at_height", density, "rho")},
      [](Sheet& v) {
        const double fall = v["cooling"] * v["height"] / 1e3 / v["temperature"];
        Sheet::require(fall < 1, "height and cooling take the gas below absolute zero");
        const double stretch = fall == 0 ? 1 : -std::log1p(-fall) / fall;
        const double above = v.set(
            "absolute_pressure_at_height",
            v["absolute_pressure"] *
                barometric_ratio(stretch * v["height"], v["gas_constant"] * v["temperature"], kG));
        v.set("density_at_height",
              above / (v["gas_constant"] *
                       v.set("temperature_at_height", v["temperature"] * (1 - fall))));
      }};
}

Calculation polytropic_calculation() {
  return {"polytropic",
          "Compression or expansion of a gas",
          "p/rho^n constant; T2/T1 = (p2/p1)^((n - 1)/n); w = R (T1 - T2)/(n - 1)",
          "absolute_pressure=1bar new_absolute_pressure=7bar exponent=1.3",
          {input("absolute_pressure", absolute_pressure, "p1"),
           input("new_absolute_pressure", absolute_pressure, "p2"), gas_temperature("T1"),
           input("exponent", number, "n; 1 is isothermal, and kappa adiabatic").up_to(10),
           own_gas_constant(), result("new_temperature", temperature, "T2"),
           result("volume_ratio", number, "V2/V1"),
           result("work", specific_work, "w, done by a closed mass of the gas")},
          [](Sheet& v) {
            const double n = v["exponent"];
            const double logarithm = std::log(v["new_absolute_pressure"] / v["absolute_pressure"]);
            const double warming = std::expm1((n - 1) / n * logarithm);
            v.set("new_temperature", v["temperature"] * (1 + warming));
            v.set("volume_ratio", std::exp(-logarithm / n));
            v.set("work",
                  -v["gas_constant"] * v["temperature"] * (n == 1 ? logarithm : warming / (n - 1)));
          }};
}

Calculation gas_pipe_calculation() {
  return {
      "gas_pipe",
      "A level gas pipe at one temperature",
      "p1^2 - p2^2 = (1 + a) lambda (L/d) R T (m/A)^2",
      "mass_flow=0.8kg/s diameter=150mm length=3km friction_factor=0.018 absolute_pressure=6bar "
      "gas_constant=480",
      {input("mass_flow", mass_flow, "m"), input("diameter", length, "d"),
       input("length", length, "L"),
       input("friction_factor", number, "lambda; a case finds it from the roughness"),
       input("allowance", fraction, "a, for fittings: about 10 % outdoors, 20 % in a riser")
           .within(0)
           .usually(0),
       input("absolute_pressure", absolute_pressure, "p1"), gas_temperature("T"),
       own_gas_constant(), result("end_absolute_pressure", absolute_pressure, "p2"),
       result("pressure_loss", stress, "p1 - p2"), result("end_velocity", velocity, "the highest")},
      [](Sheet& v) {
        const double per_density = v["gas_constant"] * v["temperature"];
        const double flux = v["mass_flow"] / circle_area(v["diameter"]);
        const double fall = (1 + v["allowance"]) * v["friction_factor"] * v["length"] /
                            v["diameter"] * per_density * square(flux);
        const double left = square(v["absolute_pressure"]) - fall;
        Sheet::require(left > square(flux) * per_density,
                       "mass_flow is more than this pipe can pass");
        const double end = v.set("end_absolute_pressure", std::sqrt(left));
        v.set("pressure_loss", fall / (v["absolute_pressure"] + end));
        v.expect(v.set("end_velocity", flux * per_density / end) < 0.25 * std::sqrt(per_density),
                 "mass_flow is so fast that the pressure to accelerate it counts");
      }};
}

Calculation gas_orifice_calculation() {
  return {
      "gas_orifice",
      "Gas through an orifice or a nozzle",
      "m = mu A p0 psi/sqrt(R T0), with Saint-Venant's psi, which is constant once choked",
      "diameter=12mm absolute_pressure=1.6bar discharge_coefficient=0.9",
      {input("diameter", length, "of the opening"), input("area", area, "in its place").optional(),
       input("absolute_pressure", absolute_pressure, "p0, in the vessel"),
       input("absolute_back_pressure", absolute_pressure, "outside it")
           .within(0)
           .usually(kStandardPressure),
       gas_temperature("T0"),
       efficiency("discharge_coefficient",
                  "mu: 0.98 rounded, 0.88 a sharp tube, 0.72 to 0.81 a thin wall"),
       own_gas_constant(), heat_ratio(),
       result("critical_ratio", number, "of the pressures, below which it chokes"),
       result("velocity", velocity, "in the opening, without loss"),
       result("mass_flow", mass_flow, "m")},
      [](Sheet& v) {
        const double kappa = v["heat_ratio"];
        const double ratio = v["absolute_back_pressure"] / v["absolute_pressure"];
        Sheet::require(ratio <= 1, "absolute_back_pressure must be below absolute_pressure");
        const double inside =
            std::fmax(ratio, v.set("critical_ratio", critical_pressure_ratio(kappa)));
        const double flux = std::sqrt(square_flux(std::log(inside), kappa).value);
        const double root = std::sqrt(v["gas_constant"] * v["temperature"]);
        v.set("velocity", flux * root / std::pow(inside, 1 / kappa));
        v.set("mass_flow", v["discharge_coefficient"] * area_or_circle(v) * v["absolute_pressure"] *
                               flux / root);
      }};
}

Calculation blowdown_calculation() {
  return {
      "blowdown",
      "The time for a vessel to vent through a choked opening",
      "t = tau ln(p0/p) if isothermal, else 2 tau ((p0/p)^((n - 1)/2n) - 1)/(n - 1); tau = V/(mu A "
      "psi sqrt(R T0))",
      "volume=2m3 diameter=15mm discharge_coefficient=0.85 absolute_pressure=16bar "
      "end_absolute_pressure=4bar exponent=1.2",
      {input("volume", volume, "V"), input("diameter", length, "of the opening"),
       input("area", area, "in its place").optional(), efficiency("discharge_coefficient", "mu"),
       input("absolute_pressure", absolute_pressure, "p0"),
       input("end_absolute_pressure", absolute_pressure, "p"),
       input("exponent", number, "n; 1 is isothermal").within(1, 1.7).usually(1),
       gas_temperature("T0"), own_gas_constant(), heat_ratio(), result("time", time, "t"),
       result("end_temperature", temperature, "in the vessel")},
      [](Sheet& v) {
        const double n = v["exponent"];
        const double logarithm = std::log(v["absolute_pressure"] / v["end_absolute_pressure"]);
        Sheet::require(logarithm >= 0, "end_absolute_pressure must be below absolute_pressure");
        v.expect(v["end_absolute_pressure"] * critical_pressure_ratio(v["heat_ratio"]) >=
                     kStandardPressure,
                 "end_absolute_pressure is too low to stay choked against the atmosphere, so it "
                 "takes longer; run a receiver in a case");
        const double tau = v["volume"] / (v["discharge_coefficient"] * area_or_circle(v) *
                                          nozzle_flux(0, v["heat_ratio"]).value *
                                          std::sqrt(v["gas_constant"] * v["temperature"]));
        v.set("time",
              tau * (n == 1 ? logarithm : 2 * std::expm1((n - 1) / (2 * n) * logarithm) / (n - 1)));
        v.set("end_temperature", v["temperature"] * std::exp((1 - n) / n * logarithm));
      }};
}

Calculation fan_calculation() {
  return {"fan",
          "A fan's pressure and power, and the kind that suits it",
          "p = rho psi u^2; P = p Q/eta; specific speed 53 omega sqrt(Q)/p^0.75 at 1.2 kg/m3: "
          "centrifugal to 80, then axial",
          "diameter=0.5m speed=960rpm pressure_coefficient=0.8 flow=1.4m3/s",
          {input("diameter", length, "of the wheel"), input("speed", speed, "omega"),
           input("pressure_coefficient", number, "psi: 0.5 to 1.5 centrifugal, 0.05 to 0.2 axial"),
           air_density(), input("flow", flow, "Q").optional(),
           efficiency("efficiency", "eta").usually(0.7), result("tip_speed", velocity, "u"),
           result("pressure", stress, "p, total"), result("power", power, "P"),
           result("specific_speed", number, "as above"),
           result("equivalent_orifice", area, "of the system that it works on")},
          [](Sheet& v) {
            const double rise =
                v.set("pressure", v["density"] * v["pressure_coefficient"] *
                                      square(v.set("tip_speed", v["speed"] * v["diameter"] / 2)));
            v.expect(rise <= 15e3, "speed gives over 15 kPa, which is a compressor's work");
            if (!v.has("flow")) return;
            v.set("power", rise * v["flow"] / v["efficiency"]);
            v.set("specific_speed", 53 * v["speed"] * std::sqrt(v["flow"]) /
                                        std::pow(rise * 1.2 / v["density"], 0.75));
            v.set("equivalent_orifice", v["flow"] / std::sqrt(2 * rise / v["density"]));
          }};
}

Calculation duct_opening_calculation() {
  return {
      "duct_opening",
      "An opening or a slot in the side of a duct",
      "A = Q/(mu sqrt(2 p/rho)); tan(theta) = sqrt(p/p_dynamic)",
      "flow=0.25m3/s static_pressure=60Pa duct_velocity=5m/s",
      {input("flow", flow, "Q, out of it"), input("static_pressure", stress, "p, in the duct"),
       efficiency("discharge_coefficient", "mu").usually(0.62), air_density(),
       input("duct_velocity", velocity, "past it").optional(),
       input("length", length, "of a slot").optional(), result("area", area, "A"),
       result("slot", length, "its width"),
       result("angle", angle, "theta, of the jet from the duct's axis")},
      [](Sheet& v) {
        const double jet = std::sqrt(2 * v["static_pressure"] / v["density"]);
        const double opening = v.set("area", v["flow"] / (v["discharge_coefficient"] * jet));
        if (v.has("length")) v.set("slot", opening / v["length"]);
        if (v.has("duct_velocity"))
          v.expect(
              v.set("angle", std::atan2(jet, v["duct_velocity"])) >= 60 * kDegree,
              "duct_velocity leans the jet below 60 deg, where the discharge_coefficient falls");
      }};
}

}  // namespace

Chapter gases() {
  return {"Gases and fans",
          {gas_state_calculation(), atmosphere_calculation(), polytropic_calculation(),
           gas_pipe_calculation(), gas_orifice_calculation(), blowdown_calculation(),
           fan_calculation(), duct_opening_calculation()}};
}

}  // namespace pipewave::calc
