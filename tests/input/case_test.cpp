// What a case means, and what its mistakes are told.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <thread>
#include <tuple>
#include <vector>

#include "models/network/network.h"
#include "tests/input/cases.h"

namespace pipewave::io {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

struct Row {
  std::string_view path;
  std::string_view value;
  std::string expected;
};

TEST(Case, BecomesAModelInSi) {
  const ReadCase result = read(kLine);
  const Model& model = result.model;
  EXPECT_EQ(model.title, "A line");
  EXPECT_EQ(model.nodes[0].head, 100);
  EXPECT_EQ(lay_out(model).nodes[0].elevation, 5);  // level with the pipe's other end
  EXPECT_EQ(model.links[1].from, 1U);
  EXPECT_EQ(model.links[1].to, 2U);
  EXPECT_EQ(main_pipe(result).length, 1000);
  EXPECT_DOUBLE_EQ(main_pipe(result).friction.value, 1e-4);
  EXPECT_EQ(main_pipe(result).wave_speed, 1200);
  ASSERT_EQ(model.events.size(), 1U);
  EXPECT_EQ(model.events[0].subject, (Element{Element::Kind::link, 1}));
  EXPECT_DOUBLE_EQ(model.events[0].change.at(1, 1).value, 0.8);
  EXPECT_EQ(model.analysis.duration, 30);
  EXPECT_EQ(model.analysis.demands, Analysis::Demands::orifice);
  EXPECT_THAT(result.warnings, IsEmpty());
  EXPECT_THAT(result.notes, IsEmpty());
}

TEST(Case, EachFrictionKeyChoosesItsLaw) {
  using Kind = Friction::Kind;
  for (const auto& [key, kind] : {std::pair{"friction_factor", Kind::factor},
                                  {"hazen_williams", Kind::hazen_williams},
                                  {"manning", Kind::manning},
                                  {"specific_resistance", Kind::specific_resistance}}) {
    EXPECT_EQ(main_pipe(read(replaced(kLine, "roughness: 0.1 mm", key + std::string(": 1"))))
                  .friction.kind,
              kind);
  }
}

TEST(Case, FluidPropertiesAndPressuresCombine) {
  const Model model =
      read(kLine, {{"fluid", "{density: 800, dynamic_viscosity: 4 cP, vapour_pressure: 1 m}"},
                   {"environment.gravity", "10"},
                   {"nodes.upper", "{type: reservoir, elevation: 3 m, pressure: 2 bar}"},
                   {"nodes.lower", "{type: outlet, elevation: 2 m}"}})
          .model;
  EXPECT_DOUBLE_EQ(model.medium.fluid.kinematic_viscosity, 5e-6);
  EXPECT_DOUBLE_EQ(model.medium.fluid.vapour_pressure, 8000);
  EXPECT_EQ(model.nodes[0].head, 28);
  EXPECT_EQ(model.nodes[2].head, 2);
  EXPECT_TRUE(model.nodes[2].free_jet);
}

TEST(Case, WaterBoilsAtAHundredDegrees) {
  const ReadCase result = read(kLine + "fluid: water\n", {{"fluid.temperature", "212 degF"}});
  EXPECT_NEAR(result.model.medium.fluid.vapour_pressure, 101418, 300);
}

TEST(Case, EveryValveSizeGivesItsDefinedFlow) {
  const auto resistance = [](std::string_view size) {
    return *read(replaced(kLine, "diameter: 500 mm, loss: 1500", size))
                .model.links[1]
                .device->resistance();
  };
  const double velocity_head = 1 / (2 * 9.80665 * std::pow(std::numbers::pi / 4, 2));
  EXPECT_NEAR(resistance("diameter: 1, loss: 2"), 2 * velocity_head, 1e-12);
  EXPECT_NEAR(resistance("kv: 3600"), 10.1972, 1e-4);  // 1 m³/s under 1 bar
  EXPECT_NEAR(resistance("cv: 1156") / resistance("kv: 1000"), 1, 2e-3);
  EXPECT_NEAR(resistance("kv: 9, opening: 50 %, characteristic: [[0, 0], [0.5, 0.2], [1, 1]]") /
                  resistance("kv: 9"),
              25, 1e-9);
}

TEST(Case, DefaultsYieldToAnElementsOwnAlternative) {
  const ReadCase result = read(
      kLine,
      {{"defaults.pipe", "{manning: 0.01, loss: 3, wave_speed: 400, wall: {modulus: 100 GPa}}"},
       {"defaults.valve", "{kv: 5}"},
       {"fluid", "{density: 1000, bulk_modulus: 2 GPa}"},
       {"links.main.wave_speed", "null"},
       {"links.main.wall.thickness", "10 mm"}});
  EXPECT_EQ(main_pipe(result).friction.kind, Friction::Kind::roughness);
  EXPECT_EQ(main_pipe(result).loss, 3);
  EXPECT_NEAR(*main_pipe(result).wave_speed, 1000, 1e-9);  // K·D/(E·e) = 1 halves a²
}

TEST(Case, EventsTakeTablesStatusesAndNodes) {
  const Model model =
      read(kLine,
           {{"events", R"([{at: 0, link: main, status: closed}, {at: 1, link: main, status: open},
      {at: 2, node: gate, demand: [[0, 0], [1 min, 6 L/s]]}, {at: 3, node: gate, leak: 2 cm2},
      {at: 4, node: upper, head: 0, over: 2, exponent: 2}])"}})
          .model;
  EXPECT_EQ(model.events[0].quantity, Quantity::status);
  EXPECT_EQ(model.events[0].change.target, 0);
  EXPECT_EQ(model.events[1].change.target, 1);
  EXPECT_EQ(model.events[2].quantity, Quantity::demand);
  EXPECT_DOUBLE_EQ(model.events[2].change.at(30, 0).value, 0.003);
  EXPECT_EQ(model.events[3].quantity, Quantity::leak);
  EXPECT_EQ(model.events[4].quantity, Quantity::head);
  EXPECT_DOUBLE_EQ(model.events[4].change.at(1, 100).value, 25);
}

TEST(Case, OutputKeepsTheOrderOfTheCase) {
  const Output output = read(kLine +
                             "output: {nodes: [lower, upper], links: [], probes: {mid: {link: "
                             "main, distance: 0.5 km}}}")
                            .model.output;
  EXPECT_THAT(*output.nodes, ElementsAre(0, 2));
  EXPECT_THAT(*output.links, IsEmpty());
  EXPECT_EQ(output.probes.at(0).distance, 500);
}

TEST(Case, AnalysisKeywordsReachTheModel) {
  EXPECT_EQ(read(kLine, {{"analysis.cavitation", "none"}}).model.analysis.cavitation,
            Analysis::Cavitation::none);
  const Analysis analysis =
      read(kLine, {{"analysis",
                    "{type: water_hammer, duration: 2, friction: quasi_steady, "
                    "demands: fixed, cavitation: gas, void_fraction: 0.1 %}"}})
          .model.analysis;
  EXPECT_EQ(analysis.friction, Analysis::Friction::quasi_steady);
  EXPECT_EQ(analysis.demands, Analysis::Demands::fixed);
  EXPECT_EQ(analysis.cavitation, Analysis::Cavitation::gas);
  EXPECT_DOUBLE_EQ(analysis.void_fraction, 0.001);
}

TEST(Case, SwitchingToSteadyNotesWhatIsUnused) {
  const ReadCase result =
      read(kLine, {{"analysis.type", "steady"}, {"links.main.wave_speed", "null"}});
  EXPECT_THAT(result.notes, ElementsAre(HasSubstr("does not use duration or events")));
  EXPECT_THAT(result.warnings, IsEmpty());
  EXPECT_TRUE(result.model.events.empty());
  EXPECT_EQ(result.model.analysis.demands, Analysis::Demands::fixed);
}

TEST(Mistakes, ShowTheLineAndASuggestion) {
  EXPECT_EQ(refusal(replaced(kLine, "diameter", "diamter")),
            "case.yaml:11:5: pipe \"main\" has no key \"diamter\"; did you mean \"diameter\"?\n"
            "   11 |     diamter: 500 mm\n"
            "      |     ^");
}

TEST(Mistakes, ComeTogetherInFileOrder) {
  const std::string message = refusal(
      replaced(replaced(replaced(kLine, "30 s", "-30 s"), "1 km", "-1"), "to: gate", "to: gaet"));
  EXPECT_THAT(message, testing::ContainsRegex("yaml:9:9:.*\"gate\".*yaml:10:13:.*yaml:17:42:"));
}

TEST(Mistakes, AreCappedAndNotRepeatedForEachUseOfADefault) {
  std::string text = "nodes:\n";
  for (int i = 0; i < 1000; ++i) text += "  n" + std::to_string(i) + ": {}\n";
  text += "links: {p: {from: n0, to: nowhere, length: 1, diameter: 1, manning: 0.01}}\n";
  EXPECT_EQ(std::ranges::count(refusal(text + "defaults: {junction: {leak: -1}}"), '^'), 2);
  while (text.find("{}") != std::string::npos) text = replaced(text, "{}", "{leak: -1}");
  EXPECT_EQ(std::ranges::count(refusal(text), '^'), 30);
}

TEST(Mistakes, EachIsReportedOnceWithItsCause) {
  const std::vector<Row> rows{
      {"format", "2", "newer"},
      {"fluid.temperature", "200 degC", "0 to 150"},
      {"fluid", "oil", "use water"},
      {"fluid", "{kinematic_viscosity: 1 cSt, dynamic_viscosity: 1 cP}", "cannot be given with"},
      {"defaults.pipes", "{}", "did you mean \"pipe\""},
      {"defaults.outlet.elevation", "5 s", "must be a length"},
      {"defaults.pipe.wall.modulus", "-1", "positive"},
      {"nodes", "[a]", "must be a map"},
      {"nodes.upper.type", "reservior", "did you mean \"reservoir\""},
      {"nodes.upper.head", "null", "needs head or pressure"},
      {"nodes.gate.position", "[1]", "two numbers"},
      {"nodes.gate", "{elevation: }", "has no value"},
      {"nodes.gate", "5 m", "must be a map"},
      {"nodes.island", "{}", "\"island\" has no path to a reservoir"},
      {"links.main.to", "upper", "to itself"},
      {"links.main.length", "0", "positive"},
      {"links.main.diameter", "1e-200", "too extreme"},
      {"links.main.roughness", "0.6", "0.6 mm?"},
      {"links.main.roughness", "null", "for its friction"},
      {"links.main.manning", "0.01", "set roughness to null"},
      {"links.main.wave_speed", "null", "\"main\" needs wave_speed or wall"},
      {"links.main.profile", "[[0, 1], [1001, 5]]", "beyond the pipe's length"},
      {"links.main.profile", "[[0, 1], [1000, 6]]", "lies at 5 m"},
      {"links.main.profile", "[1, 2]", "needs rows"},
      {"links.tap.opening", "50", "from 0 to 1"},
      {"links.tap.diameter", "null", "needs diameter"},
      {"links.tap", "{type: valve, from: gate, to: lower, kv: 5, diameter: 1}", "no effect"},
      {"links.tap", "{type: valve, from: gate, to: lower, initial_flow: 1, opening: 0}",
       "starts shut"},
      {"links.tap.characteristic", "buterfly", "did you mean \"butterfly\""},
      {"events.0", "{at: 1, link: main, speed: 0}", "not something that pipe \"main\" has"},
      {"events.0.link", "gate", "that is a node"},
      {"events.0.at", "null", "needs at"},
      {"events.0.opening", "[[0, 1], [1, 0]]", "over has no effect"},
      {"events.0", "{at: 0, node: upper, demand: 0}", "reservoir \"upper\""},
      {"events.0", "{at: 0, link: tap, opening: 0, exponent: 2}", "without over"},
      {"analysis.void_fraction", "1e-6", "without cavitation: gas"},
      {"analysis.duration", "null", "needs duration"},
      {"analysis.time_step", "1 min", "longer than the duration"},
      {"output.nodes", "[Gate]", "did you mean \"gate\""},
      {"output.probes.p", "{link: tap, distance: 0}", "must be a pipe"},
      {"output.probes.p", "{link: main, distance: 2 km}", "1000 m long"},

      {"links.main.friction_law", "altschul", "did you mean \"altshul\""},
      {"links.main.fittings", "[elbo]", "did you mean \"elbow\""},
      {"links.main.fittings", "[{type: bend, angle: 90}]", "radians"},
      {"links.main.fittings", "[{type: exit, angle: 9 deg}]", "angle has no effect"},
      {"links.main.fittings", "[{type: expansion, diameter: 1 mm}]", "narrower of the two"},
      {"links.main.material", "stele", "did you mean \"steel\""},
      {"links.main.width", "1 m", "cannot be given with diameter"},
      {"links.main.draw_off", "1 L/s", "not modelled in water hammer"},
      {"fluid", "kerosine", "did you mean \"kerosene\""},
      {"fluid", "air", "a gas runs in steady or rigid_column"},
      {"nodes.gate", "{type: receiver}", "fluid is a liquid"}};
  for (const Row& row : rows) {
    const std::string message = refusal(kLine, {{row.path, row.value}});
    EXPECT_THAT(message, HasSubstr(row.expected)) << row.path;
    EXPECT_EQ(std::ranges::count(message, '\n'), 2) << message;
  }
}

TEST(Mistakes, SlipsOfUnitsAndWallsAreNamed) {
  const std::string text = R"(
nodes: {lake: {type: reservoir, head: 300 ft}, town: {demand: 500 gpm}}
links: {main: {from: lake, to: town, length: 1 mi, diameter: 12 in, hazen_williams: 130, wall: {thickness: 1 in, modulus: 400 ksi, poisson: 0.4}}}
analysis: {type: water_hammer, duration: 10})";
  EXPECT_THAT(read(text).warnings, ::testing::IsEmpty());
  const auto warns = [&](const char* path, const char* value, const char* words) {
    EXPECT_THAT(read(text, {{path, value}}).warnings,
                ::testing::ElementsAre(::testing::HasSubstr(words)));
  };
  warns("links.main.length", "5280", "length is a bare number among US units");
  warns("links.main.wall.thickness", "2 in", "thick: true");
  warns("fluid", "{density: 53 lb/ft3}", "bulk_modulus");
  const double factor = 2 * 1.4 / 12 + 12.0 / 13;
  const Model thick = read(text, {{"links.main.wall.thick", "true"}}).model;
  const Fluid& water = thick.medium.fluid;
  EXPECT_NEAR(thick.links[0].device->pipe()->data().wave_speed.value(),
              std::sqrt(water.bulk_modulus / water.density /
                        (1 + factor * 12 * water.bulk_modulus / 2.757903e9)),
              1e-3);
}

TEST(Mistakes, ImplausibleValuesRunWithAWarning) {
  const std::vector<Row> rows{{"links.main.diameter", "200", "did you mean 200 mm?"},
                              {"links.main.roughness", "0.1", "did you mean 0.1 mm?"},
                              {"links.main.wave_speed", "10", "unusually small"},
                              {"nodes.gate.demand", "25", "25 L/s?"},
                              {"nodes.upper.elevation", "120", "below the elevation"},
                              {"nodes.spare", "{type: reservoir, head: 1}", "has no link"},
                              {"links.tap.characteristic", "[[0.1, 0.05], [1, 1]]", "never shuts"},
                              {"events.0.at", "1 min", "run ends at 30 s"},
                              {"analysis", "null", "does not use events"},
                              {"analysis.type", "null", "does not use duration"}};
  for (const Row& row : rows) {
    EXPECT_THAT(read(kLine, {{row.path, row.value}}).warnings,
                ElementsAre(HasSubstr(row.expected)));
  }
  EXPECT_THAT(read(kLine, {{"nodes.gate", "{}"}, {"links.main.profile", "[[1 km, 6]]"}}).warnings,
              ElementsAre(HasSubstr("has no elevation")));
}

TEST(Mistakes, OfTheSolverGetTheirLine) {
  const Document document = parse_document(kLine, "case.yaml", {});
  const auto where = [&](std::vector<std::string> keys) {
    return std::string(locate(document, ModelError(std::move(keys), "bad")).what());
  };
  EXPECT_THAT(where({"links", "main", "length"}), StartsWith("case.yaml:10:13: bad"));
  EXPECT_THAT(where({"events", "0", "over"}), StartsWith("case.yaml:16:44:"));
  EXPECT_THAT(where({"analysis", "time_step"}), StartsWith("case.yaml:17:1:"));
}

TEST(Override, ChangesACopyAndNoAliasOfTheValue) {
  const Document base = parse_document(
      replaced(replaced(kLine, "  main:", "  main: &p"), "events:", "  main.2: *p\nevents:"),
      "case.yaml", {});
  const ReadCase edited =
      read_case(base.with("Links.main.2.LENGTH", "2,5 km").with("events.0.over", 8.0));
  EXPECT_EQ(edited.model.links[2].device->pipe()->data().length, 2500);
  EXPECT_EQ(main_pipe(edited).length, 1000);
  EXPECT_EQ(edited.model.events[0].change.over, 8);
  EXPECT_EQ(read_case(base).model.events[0].change.over, 5);
}

TEST(Override, AddsSectionsAndItems) {
  const Model model =
      read(kLine, {{"output.interval", "2 s"}, {"events.1", "{at: 9, link: tap, opening: 1}"}})
          .model;
  EXPECT_EQ(model.output.interval, 2);
  EXPECT_EQ(model.events.at(1).at, 9);
}

TEST(Override, MistakesPointAtItsOwnText) {
  EXPECT_THAT(refusal(kLine, {{"links.main.length", "5 s"}}),
              testing::AllOf(StartsWith("--set: pipe \"main\": length"),
                             HasSubstr("| links.main.length=5 s\n      |                   ^")));
  const std::vector<Row> rows{{"links.mian.length", "1", "did you mean \"main\""},
                              {"links.main.lenght", "1", "did you mean \"length\""},
                              {"events.1.over", "1", "its only item is 0"},
                              {"title.text", "1", "single value"},
                              {"links..length", "1", "lacks a name"},
                              {"links.main.loss", "null", "has no key"},
                              {"links.main.length", "", "value is missing"},
                              {"links.main.profile", "[[0, 1]", "not closed"}};
  for (const Row& row : rows) {
    EXPECT_THAT(refusal(kLine, {{row.path, row.value}}),
                testing::AllOf(StartsWith("--set: "), HasSubstr(row.expected)));
  }
}

TEST(Override, NumbersInSiAreCheckedLikeAnyOther) {
  const Document base = parse_document(kLine, "case.yaml", {});
  EXPECT_NEAR(read_case(base.with("fluid.temperature", 277.15)).model.medium.fluid.density, 1000,
              0.1);
  for (const double length : {-1.0, std::nan(""), HUGE_VAL}) {
    EXPECT_THROW(std::ignore = read_case(base.with("links.main.length", length)), InputError);
  }
}

TEST(Override, ThreadsShareOneDocument) {
  const Document base = parse_document(kLine, "case.yaml", {});
  std::vector<double> lengths(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(lengths.size());
    for (std::size_t i = 0; i < lengths.size(); ++i) {
      threads.emplace_back([&, i] {
        lengths[i] = main_pipe(read_case(base.with("links.main.length", 1.0 + i))).length;
      });
    }
  }
  EXPECT_THAT(lengths, ElementsAre(1, 2, 3, 4));
}

}  // namespace
}  // namespace pipewave::io
