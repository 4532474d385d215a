#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "io/calc/worksheet.h"
#include "models/errors.h"

namespace pipewave::io {
namespace {

calc::Sheet worked(const std::string& name, const std::string& words) {
  std::vector<std::string> arguments;
  std::istringstream stream(words);
  for (std::string word; stream >> word;) arguments.push_back(word);
  return work_out(find_calculation(name), arguments).sheet;
}

/// The example's inputs alone, each moved by up to `spread` of itself.
calc::Sheet inputs_of(const calc::Calculation& calculation, double spread,
                      std::mt19937& generator) {
  const calc::Sheet example = worked(calculation.name, calculation.example);
  const std::string typed = std::string(" ") + calculation.example;
  calc::Sheet inputs(calculation);
  for (std::size_t i = 0; i < calculation.terms.size(); ++i) {
    const calc::Term& term = calculation.terms[i];
    if (!example.used[i] ||
        (!term.usual && typed.find(std::string(" ") + term.name + "=") == std::string::npos))
      continue;
    const double moved =
        *example.values[i] * (1 + spread * (static_cast<double>(generator() % 2001) / 1000 - 1));
    inputs.values[i] = term.words == nullptr && term.admits(moved) ? moved : *example.values[i];
  }
  return inputs;
}

double result_at(calc::Sheet sheet, std::size_t input, double value, std::size_t goal) {
  sheet.values[input] = value;
  sheet.calculation->work(sheet);
  return sheet.values[goal].value_or(std::nan(""));
}

/// Returns how many inputs were found again.
int expect_inverses(const calc::Sheet& inputs) {
  const std::vector<calc::Term>& terms = inputs.calculation->terms;
  calc::Sheet done = inputs;
  inputs.calculation->work(done);
  int found = 0;
  for (std::size_t goal = 0; goal < terms.size(); ++goal) {
    for (std::size_t input = 0; terms[goal].is_result && done.used[goal] && input < terms.size();
         ++input) {
      if (!inputs.values[input] || terms[input].words != nullptr) continue;
      const double own = *inputs.values[input];
      const double wanted = *done.values[goal];
      const double nudged =
          result_at(inputs, input, own * (terms[input].admits(own * 1.001) ? 1.001 : 0.999), goal);
      if (std::abs(nudged - wanted) <= 1e-7 * std::abs(wanted)) continue;
      EXPECT_THAT(calc::invert(inputs, input, goal, wanted),
                  ::testing::Contains(::testing::DoubleNear(own, 1e-6 * std::abs(own))))
          << terms[input].name << " from " << terms[goal].name;
      ++found;
    }
  }
  return found;
}

TEST(Calc, EveryInverseReturnsItsInput) {
  for (const calc::Chapter& chapter : calc::chapters()) {
    for (const calc::Calculation& calculation : chapter.calculations) {
      SCOPED_TRACE(calculation.name);
      std::mt19937 generator(std::string_view(calculation.example).size());
      EXPECT_THAT(worked(calculation.name, calculation.example).warnings, ::testing::IsEmpty());
      EXPECT_GT(expect_inverses(inputs_of(calculation, 0.08, generator)), 0);
    }
  }
}

// Worked by hand, or taken from the published table that is named.
TEST(Calc, GivesKnownAnswers) {
  struct Row {
    const char *name, *words, *result;
    double expected, share = 1e-3;
  };
  for (const Row& row : std::vector<Row>{
           {"fluid", "name=air", "density", 1.204},
           {"fluid", "name=air temperature=100degC", "dynamic_viscosity", 21.8e-6, 0.01},
           {"fluid", "name=methane", "normal_density", 0.717, 0.005},
           {"fluid", "name=industrial_30 temperature=50degC", "kinematic_viscosity", 30e-6, 0.13},
           {"thermal_expansion", "volume=1 expansion_coefficient=1e-3 temperature_rise=18degF",
            "volume_change", 0.01},
           {"shear", "dynamic_viscosity=0.1 velocity=2 gap=1mm area=0.5", "force", 100},
           {"dissolved_gas", "volume=1 absolute_pressure=2atm", "gas_volume", 0.032},
           {"pressure_at_depth", "pressure=5m density=800", "depth", 5},
           {"manometer", "reading=0.2 gauge_density=800 density=0 angle=30deg",
            "pressure_difference", 784.53},
           {"tilt", "acceleration=9.80665 length=2", "rise", 1},
           {"flat_wall", "width=1 height=3 density=1000", "pressure_centre_depth", 2},
           {"flat_wall", "diameter=2", "pressure_centre_depth", 1.25},
           {"buoyancy", "mass=500 volume=0.2 density=1000", "net_lift", -2942},
           {"section", "flow=1 width=2 height=0.5", "hydraulic_diameter", 0.8},
           {"section", "flow=1 diameter=0.5 core=0.3", "velocity", 7.9577},
           {"bernoulli", "flow=0.0314159 diameter=0.2 new_diameter=0.1 pressure=0 density=1000",
            "new_pressure", -7500},
           {"pipe_flow", "flow=1e-5 diameter=0.01 length=1 kinematic_viscosity=1e-4 density=1000",
            "pressure_loss", 4074.4},
           {"head_loss", "flow=0.0157080 diameter=0.1 length=10 head_loss=0.40789",
            "friction_factor", 0.02},
           {"fitting", "type=globe reynolds=1000", "loss", 8},
           {"fitting", "type=gate opening=0.5", "loss", 2.06},
           {"fitting", "type=cock angle=40deg", "loss", 17.3},
           {"fitting", "type=diaphragm diameter=1 other_diameter=0.7071", "loss", 4.43, 0.01},
           {"fitting", "type=bend diameter=1 radius=4 angle=30deg", "loss", 0.114},
           {"fitting", "type=diffuser diameter=1 other_diameter=2 angle=8deg", "loss", 0.1236},
           // Shevelev's tables: steel of 200 mm, and polyethylene of 100 mm
           {"long_pipe", "flow=0.05 diameter=209mm length=1", "specific_resistance", 6.96},
           {"long_pipe", "flow=0.01 diameter=90mm length=1 kind=polyethylene",
            "specific_resistance", 324, 0.01},
           {"long_pipe", "flow=0 draw_off=0.3 diameter=0.2 specific_resistance=1 length=100",
            "head_loss", 3},
           {"water_tower", "flow=40m3/h cycle=12min", "volume", 2},
           // The table of conveyance for n = 0.012
           {"part_full_pipe", "diameter=0.3 filling=1 slope=0.01 manning=0.012 law=pavlovsky",
            "conveyance", 1.121, 0.01},
           {"pump_power", "flow=0.1 head=20 efficiency=0.8 density=1000", "power", 24517},
           {"affinity", "flow=1 pressure=100 power=1kW size=2 density_ratio=0.5", "new_power",
            16000},
           {"suction_lift", "npsh=3 head_loss=1", "lift", 6.112},
           {"ram", "flow=1 head=2 lift=20 efficiency=0.5", "delivery", 0.05},
           {"piston_pump", "diameter=0.1 rod=0.05 stroke=0.2 speed=60rpm", "flow", 2.7489e-3},
           {"gear_pump", "displacement=10cm3 speed=1500rpm pressure=100bar leakage=0.01L/min/bar",
            "flow", 14e-3 / 60},
           {"relief_valve",
            "diameter=0.01 stiffness=78540 set_pressure=4MPa pressure=5MPa density=1000", "flow",
            1.9478e-3},
           // The isentropic table at Mach 1, and the standard atmosphere at 11 km
           {"gas_state", "absolute_pressure=0.5283bar velocity=343.23", "total_pressure", 1e5},
           {"atmosphere", "height=11km temperature=15degC cooling=6.5K",
            "absolute_pressure_at_height", 22632},
           {"polytropic",
            "absolute_pressure=2bar new_absolute_pressure=1bar temperature=300K exponent=1", "work",
            59690},
           {"polytropic",
            "absolute_pressure=2bar new_absolute_pressure=1bar temperature=300K exponent=1.4",
            "work", 38680},
           {"gas_pipe",
            "mass_flow=0.785398 diameter=0.1 length=250 friction_factor=0.02 "
            "absolute_pressure=10bar temperature=400K gas_constant=950",
            "end_absolute_pressure", 9e5},
           {"gas_orifice", "mass_flow=1Nm3/s absolute_pressure=9bar discharge_coefficient=1",
            "mass_flow", 1.2923},
           {"gas_orifice", "diameter=1 absolute_pressure=9bar discharge_coefficient=1", "velocity",
            313.33},
           {"blowdown",
            "volume=1 area=1e-3 discharge_coefficient=1 absolute_pressure=27.183bar "
            "end_absolute_pressure=10bar",
            "time", 5.0345},
           {"fan", "diameter=1 speed=100rad/s pressure_coefficient=0.2 flow=1",
            "equivalent_orifice", 0.031623},
           {"terminal_velocity", "diameter=10um particle_density=1001.2", "velocity", 3.0067e-3},
           {"plate_friction", "length=1 area=1 velocity=151", "friction_coefficient", 2.946e-3,
            0.01},
           {"plane_jet", "slot=0.2 velocity=10 distance=3.59 turbulence=0.1", "axis_velocity", 6},
           {"confined_jet", "diameter=1 room_area=78.54 turbulence=0.1", "widest_at", 11.67}}) {
    calc::Sheet sheet = worked(row.name, row.words);
    EXPECT_NEAR(sheet[row.result] / row.expected, 1, row.share) << row.name << ' ' << row.words;
  }
}

TEST(Calc, ASizedImpellerGivesItsHead) {
  calc::Sheet sized = worked("impeller", "flow=50L/s head=45m speed=2900rpm");
  std::string words = "flow=50L/s speed=2900rpm";
  for (const char* key : {"inlet_diameter", "diameter", "width", "blades", "blade_angle",
                          "volumetric_efficiency", "hydraulic_efficiency"}) {
    words += std::string(" ") + key + "=" + std::to_string(sized[key]);
  }
  EXPECT_NEAR(worked("euler_head", words + " blade_thickness=3mm slip_coefficient=0.8")["head"], 45,
              3);
}

TEST(Calc, WarnsOutsideAFormulasRange) {
  for (const auto& [name, words] : std::vector<std::pair<const char*, const char*>>{
           {"orifice", "diameter=10mm head=15m kind=external_nozzle"},
           {"pipe_flow", "flow=1 diameter=0.5 length=1 roughness=1mm friction_law=blasius"},
           {"blowdown",
            "volume=1 area=1e-3 discharge_coefficient=1 absolute_pressure=5bar "
            "end_absolute_pressure=1.2bar"},
           {"fluid", "name=turbine_oil temperature=5degC"}}) {
    EXPECT_EQ(worked(name, words).warnings.size(), 1U) << name;
  }
  EXPECT_THROW(worked("round_jet", "diameter=1 velocity=1 distance=1"), InputError);
}

}  // namespace
}  // namespace pipewave::io
