#include "models/calc/chapters.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "models/math/named.h"
#include "models/pipe/fittings.h"
#include "models/pipe/material.h"
#include "models/pipe/pipe.h"

namespace pipewave::calc {
namespace {

std::span<const std::string_view> darcy_laws() {
  return std::span(kFrictionLaws).first(static_cast<std::size_t>(FrictionLaw::pavlovsky));
}

struct ChezyLaw {
  std::string_view name;
  FrictionLaw law;
};
constexpr auto kChezyLaws = std::to_array<ChezyLaw>({{"manning", FrictionLaw::colebrook},
                                                     {"pavlovsky", FrictionLaw::pavlovsky},
                                                     {"agroskin", FrictionLaw::agroskin}});

struct MainKind {
  std::string_view name;
  bool plastic;
};
constexpr auto kMainKinds =
    std::to_array<MainKind>({{"steel", false}, {"cast_iron", false}, {"polyethylene", true}});

Bore bore_of(Sheet& v) {
  if (v.has("width") || v.has("height")) return rectangular_bore(v["width"], v["height"]);
  const double outer = v["diameter"];
  const double inner = v.has("core") ? v["core"] : 0;
  Sheet::require(inner < outer, "core must be narrower than diameter");
  return {outer - inner, circle_area(outer) - circle_area(inner)};
}

Calculation section_calculation() {
  return {"section",
          "Velocity in a pipe, duct or annulus, or the bore for a velocity",
          "v = Q/A; d_h = 4 A/perimeter",
          "flow=35L/s diameter=200mm",
          {input("flow", flow, "Q"), input("diameter", length, "of a round pipe"),
           input("core", length, "the inner diameter of an annulus").optional(),
           input("width", length, "of a duct").optional(),
           input("height", length, "of a duct").optional(), result("area", area, "A"),
           result("hydraulic_diameter", length, "d_h, four times the hydraulic radius"),
           result("velocity", velocity, "v")},
          [](Sheet& v) {
            const Bore bore = bore_of(v);
            v.set("hydraulic_diameter", bore.diameter);
            v.set("velocity", v["flow"] / v.set("area", bore.area));
          }};
}

Calculation bernoulli_calculation() {
  return {"bernoulli",
          "Pressure at a second section of a stream",
          "z1 + p1/(rho g) + a v1^2/2g = z2 + p2/(rho g) + a v2^2/2g + h",
          "flow=20L/s diameter=150mm new_diameter=80mm pressure=1.2bar rise=2m head_loss=0.4m",
          {input("flow", flow, "Q"), input("diameter", length, "at the first section"),
           input("new_diameter", length, "at the second"),
           input("pressure", pressure, "gauge, at the first").any_sign(),
           input("rise", length, "z2 - z1").any_sign().usually(0),
           input("head_loss", head, "h").within(0).usually(0),
           input("coriolis", number, "a; 2 if laminar").within(1, 2).usually(1), liquid_density(),
           result("new_pressure", pressure, "gauge, at the second")},
          [](Sheet& v) {
            const auto kinetic = [&](const char* bore) {
              return v["coriolis"] * velocity_head(v["flow"] / circle_area(v[bore]));
            };
            const double gain =
                kinetic("diameter") - kinetic("new_diameter") - v["rise"] - v["head_loss"];
            Sheet::require(v.set("new_pressure", v["pressure"] + v["density"] * kG * gain) >
                               -kStandardPressure,
                           "flow would need a pressure below a vacuum at the second section");
          }};
}

Calculation pipe_flow_calculation() {
  return {
      "pipe_flow",
      "Friction in a pipe or a duct, by any named law",
      "h = (lambda L/d + zeta) v^2/2g",
      "flow=25L/s diameter=150mm length=800m roughness=0.2mm loss=3",
      {input("flow", flow, "Q"),
       input("diameter", length, "of a round pipe"),
       input("width", length, "of a duct").optional(),
       input("height", length, "of a duct").optional(),
       input("core", length, "the inner diameter of an annulus").optional(),
       input("length", length, "L"),
       input("roughness", length, "k").within(0),
       choice("material", names_in<kMaterials>, "in place of roughness").optional(),
       choice("friction_law", darcy_laws, "for turbulent flow").usually(0),
       input("loss", number, "zeta, of the fittings").within(0).usually(0),
       liquid_density(),
       input("kinematic_viscosity", kinematic_viscosity, "nu").usually(water().kinematic_viscosity),
       result("velocity", velocity, "v"),
       result("reynolds", number, "v d/nu"),
       result("friction_factor", number, "lambda"),
       result("head_loss", head, "h"),
       result("pressure_loss", stress, "rho g h"),
       result("wall_stress", stress, "lambda rho v^2/8"),
       result("axis_velocity", velocity, "in a round pipe"),
       result("sublayer", length, "30 d/(Re sqrt(lambda)), if turbulent"),
       result("entry_length", length, "0.029 Re d, if laminar")},
      [](Sheet& v) {
        const Bore bore = bore_of(v);
        const auto law = static_cast<FrictionLaw>(v.pick("friction_law"));
        const double mean = v.set("velocity", v["flow"] / bore.area);
        const double reynolds = v.set("reynolds", mean * bore.diameter / v["kinematic_viscosity"]);
        const bool laminar = reynolds <= kLaminarReynolds;
        const bool round = !v.has("width") && !v.has("core");
        Sheet::require(!v.has("material") || !v.has("roughness"),
                       "give material or roughness, not both");
        if (v.has("material")) v.set("roughness", kMaterials.at(v.pick("material")).roughness);
        const double relative =
            (ignores_roughness(law) || laminar ? v.given_or("roughness", 0) : v["roughness"]) /
            bore.diameter;
        Sheet::require(relative < 1, "roughness fills the bore; a bare number is in metres");
        Sheet::require(relative > 0 || laminar || !is_fully_rough(law),
                       "this friction_law needs a roughness above zero");
        const std::string_view range = broken_range(law, reynolds, relative, bore.diameter);
        v.expect(range.empty(), fmt::format("this friction_law is for {}", range));
        v.expect(round || !laminar, "the flow is laminar, and 64/Re holds only for a round pipe");
        const double factor =
            v.set("friction_factor", darcy_factor(law, reynolds, relative, bore.diameter).value);
        v.set("pressure_loss",
              v["density"] * kG *
                  v.set("head_loss",
                        (factor * v["length"] / bore.diameter + v["loss"]) * velocity_head(mean)));
        v.set("wall_stress", factor * v["density"] * square(mean) / 8);
        const double exponent = 0.9 * std::sqrt(factor);
        if (round)
          v.set("axis_velocity", mean * (laminar ? 2 : (1 + exponent) * (2 + exponent) / 2));
        laminar ? v.set("entry_length", 0.029 * reynolds * bore.diameter)
                : v.set("sublayer", 30 * bore.diameter / (reynolds * std::sqrt(factor)));
      }};
}

Calculation head_loss_calculation() {
  return {"head_loss",
          "Darcy and Weisbach's loss; or lambda or zeta from a test",
          "h = (lambda L/d + zeta) v^2/2g; a fitting equals zeta d/lambda of pipe",
          "flow=4L/s diameter=50mm length=12m friction_factor=0.028 loss=2.5",
          {input("flow", flow, "Q"), input("diameter", length, "d"),
           input("length", length, "L").within(0).usually(0),
           input("friction_factor", number, "lambda").within(0),
           input("loss", number, "zeta").within(0).usually(0), result("head_loss", head, "h"),
           result("equivalent_length", length, "of zeta"),
           result("discharge_coefficient", number, "of a short pipe with a free jet")},
          [](Sheet& v) {
            const double factor =
                v["length"] > 0 || v.has("friction_factor") ? v["friction_factor"] : 0;
            const double total = factor * v["length"] / v["diameter"] + v["loss"];
            v.set("head_loss", total * velocity_head(v["flow"] / circle_area(v["diameter"])));
            if (factor > 0) v.set("equivalent_length", v["loss"] * v["diameter"] / factor);
            v.set("discharge_coefficient", 1 / std::sqrt(1 + total));
          }};
}

Calculation fitting_calculation() {
  return {
      "fitting",
      "The loss coefficient of a fitting",
      "the fittings of a case; at a low Reynolds number, zeta + B/Re (Altshul)",
      "type=diffuser diameter=100mm other_diameter=180mm angle=12deg",
      {choice("type", fitting_names, "the fitting"),
       input("diameter", length, "of the pipe whose velocity counts").optional(),
       input("other_diameter", length, "the wider bore, or a diaphragm's hole").optional(),
       input("angle", angle, "the turn, or a cone's whole angle").up_to(kPi).optional(),
       input("radius", length, "of a bend's axis").optional(),
       input("opening", fraction, "of a gate").within(kLeastGateOpening, 1).usually(1),
       input("friction_factor", number, "of the pipe, for a cone or a bend").usually(0.02),
       input("reynolds", number, "if the flow is slow or viscous").optional(),
       result("loss", number, "zeta")},
      [](Sheet& v) {
        const FittingType& type = fitting_types()[v.pick("type")];
        FittingSize size;
        if (type.bore != FittingType::Bore::none) {
          const double ratio = square(v["other_diameter"] / v["diameter"]);
          size.area_ratio = type.bore == FittingType::Bore::wider ? 1 / ratio : ratio;
          Sheet::require(size.area_ratio <= 1,
                         "other_diameter must be wider than diameter, or narrower for a diaphragm");
        }
        if (type.most_angle > 0)
          size.angle = type.usual_angle ? v.given_or("angle", *type.usual_angle) : v["angle"];
        Sheet::require(size.angle <= type.most_angle + 1e-9,
                       "angle is beyond the data of this fitting");
        if (type.takes_radius && v.has("radius"))
          size.relative_radius = v["radius"] / v["diameter"];
        Sheet::require(size.relative_radius.value_or(1) >= 0.5,
                       "radius must be at least half the bore");
        if (size.relative_radius || (type.most_angle > 0 && type.bore != FittingType::Bore::none))
          size.friction_factor = v["friction_factor"];
        if (type.takes_opening) size.opening = v["opening"];
        Sheet::require(!v.has("reynolds") || type.viscous > 0,
                       "reynolds cannot be used: this fitting's B is not known");
        v.set("loss", type.loss_of(size) + (v.has("reynolds") ? type.viscous / v["reynolds"] : 0));
      }};
}

Calculation long_pipe_calculation() {
  return {"long_pipe",
          "A water main by specific resistance, with a draw-off along it",
          "h = delta S L (Qt^2 + Qt Qw + Qw^2/3); S = 0.001735/d^5.3 for used steel and iron, "
          "0.00111/d^5.226 for polyethylene (Shevelev)",
          "flow=18L/s draw_off=6L/s diameter=158mm length=650m",
          {input("flow", flow, "Qt, which passes through").within(0),
           input("draw_off", flow, "Qw, taken evenly on the way").within(0).usually(0),
           input("diameter", length, "the true bore, not the nominal one"),
           input("length", length, "L"), choice("kind", names_in<kMainKinds>, "of pipe").usually(0),
           input("specific_resistance", specific_resistance, "S, from a table").optional(),
           result("correction", number, "delta, at the design flow"),
           result("design_flow", flow, "the even flow with the same loss"),
           result("head_loss", head, "h")},
          [](Sheet& v) {
            const bool plastic = kMainKinds.at(v.pick("kind")).plastic;
            const double bore = v["diameter"];
            const double design =
                v.set("design_flow", std::sqrt(square(v["flow"]) + v["flow"] * v["draw_off"] +
                                               square(v["draw_off"]) / 3));
            const double mean = design / circle_area(bore);
            v.expect(mean >= 0.2,
                     "flow is slower than 0.2 m/s, where the tables of the correction end");
            const double resistance =
                v.given_or("specific_resistance", plastic ? 0.00111 / std::pow(bore, 5.226)
                                                          : 0.001735 / std::pow(bore, 5.3));
            v.set("head_loss", v.set("correction", plastic ? std::pow(mean, -0.226)
                                                           : low_velocity_factor(mean).value) *
                                   resistance * v["length"] * square(design));
          }};
}

Calculation water_tower_calculation() {
  return {"water_tower",
          "The volume between a pump's switches",
          "W = Q/(4 N)",
          "flow=36m3/h cycle=15min",
          {input("flow", flow, "Q, of the pump"),
           input("cycle", time, "1/N, the least time from start to start"),
           result("volume", volume, "W")},
          [](Sheet& v) { v.set("volume", v["flow"] * v["cycle"] / 4); }};
}

Calculation part_full_pipe_calculation() {
  return {"part_full_pipe",
          "Uniform flow in a round pipe that runs part full",
          "Q = A C sqrt(R i)",
          "diameter=400mm filling=0.6 slope=0.003 manning=0.014",
          {input("diameter", length, "of the pipe"),
           input("filling", fraction, "depth over diameter").up_to(1),
           input("slope", fraction, "i").up_to(1), input("manning", number, "n").within(0.005, 0.1),
           choice("law", names_in<kChezyLaws>, "for C").usually(0),
           input("roughness", length, "k, for Altshul's C in place of n").within(0).optional(),
           result("hydraulic_radius", length, "R"), result("chezy", number, "C, in m^0.5/s"),
           result("velocity", velocity, "mean"), result("flow", flow, "Q"),
           result("conveyance", flow, "Q/sqrt(i)")},
          [](Sheet& v) {
            const double arc = 2 * std::acos(1 - 2 * v["filling"]);
            const double wet = square(v["diameter"]) * (arc - std::sin(arc)) / 8;
            const double radius = v.set("hydraulic_radius", 2 * wet / (arc * v["diameter"]));
            // Altshul's form is stated in millimetres.
            const double chezy =
                v.has("roughness")
                    ? 25 * std::pow(1e3 * radius /
                                        (1e3 * v["roughness"] +
                                         0.025 / std::sqrt(1e3 * radius * v["slope"])),
                                    1.0 / 6)
                    : chezy_coefficient(kChezyLaws.at(v.pick("law")).law, v["manning"], radius);
            Sheet::require(chezy > 0, "filling is too shallow for this law");
            const double mean =
                v.set("velocity", v.set("chezy", chezy) * std::sqrt(radius * v["slope"]));
            v.expect(4 * mean * radius > kTurbulentReynolds * water().kinematic_viscosity,
                     "filling and slope leave the flow of water short of turbulent");
            v.set("conveyance", v.set("flow", mean * wet) / std::sqrt(v["slope"]));
          }};
}

Calculation wave_speed_calculation() {
  return {
      "wave_speed",
      "The speed of a pressure wave in a pipe",
      "a = sqrt(K/rho)/sqrt(1 + K d/(E e)) (Korteweg)",
      "diameter=300mm thickness=8mm material=steel",
      {input("diameter", length, "d"), input("thickness", length, "e, of the wall"),
       input("modulus", stress, "E, of the wall"),
       choice("material", names_in<kMaterials>, "in place of modulus").optional(),
       input("bulk_modulus", stress, "K").usually(water().bulk_modulus), liquid_density(),
       result("wave_speed", velocity, "a")},
      [](Sheet& v) {
        const double known =
            v.has("material") && !v.has("modulus") ? kMaterials.at(v.pick("material")).modulus : 0;
        const Wall wall{.thickness = v["thickness"],
                        .modulus = known > 0 ? v.set("modulus", known) : v["modulus"]};
        v.expect(wall.thickness <= 0.1 * v["diameter"],
                 "thickness is over a tenth of the bore, for which the formula gives too much");
        v.set("wave_speed", wave_speed({.density = v["density"], .bulk_modulus = v["bulk_modulus"]},
                                       v["diameter"], wall));
      }};
}

Calculation water_hammer_calculation() {
  return {
      "water_hammer",
      "The surge of a valve closure",
      "dp = rho a v (Joukowsky); if slower than 2L/a, dp = 2 rho L v/t",
      "velocity=1.5m/s wave_speed=1100m/s length=900m closing_time=6s",
      {input("velocity", velocity, "that is stopped"), input("wave_speed", velocity, "a"),
       liquid_density(), input("length", length, "L").optional(),
       input("closing_time", time, "t, in which the velocity falls evenly").within(0).optional(),
       result("period", time, "2L/a"), result("pressure_rise", stress, "dp"),
       result("head_rise", length, "dp/(rho g)")},
      [](Sheet& v) {
        double share = 1;
        if (v.has("length") || v.has("closing_time"))
          v.set("period", 2 * v["length"] / v["wave_speed"]);
        if (v.has("closing_time")) share = std::min(1.0, v["period"] / v["closing_time"]);
        v.set("pressure_rise",
              v["density"] * kG * v.set("head_rise", share * v["wave_speed"] * v["velocity"] / kG));
      }};
}

}  // namespace

Chapter pipes() {
  return {"Flow in pipes",
          {section_calculation(), bernoulli_calculation(), pipe_flow_calculation(),
           head_loss_calculation(), fitting_calculation(), long_pipe_calculation(),
           water_tower_calculation(), part_full_pipe_calculation(), wave_speed_calculation(),
           water_hammer_calculation()}};
}

}  // namespace pipewave::calc
