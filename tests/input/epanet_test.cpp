// What each section of an EPANET file becomes, seen through the YAML that it prints as.
#include <array>
#include <string>
#include <vector>

#include "io/input/value.h"
#include "io/input/yaml_printer.h"
#include "io/load.h"
#include "tests/input/cases.h"

namespace pipewave::io {
namespace {

using testing::HasSubstr;
using testing::Not;

// Twelve lines, so that what a test adds starts on line 13.
const std::string kNetwork = R"([JUNCTIONS]
A 10 5
B 12 ; no demand
[RESERVOIRS]
R 50
[TANKS]
T 40 2 1 5 20
[PIPES]
1 R A 100 12 130
2 A B 200 8 120 0.5
3 B T 300 6 110 CV

)";

Document imported(const std::string& more) { return parse_document(kNetwork + more, "n.inp", {}); }

std::string mistakes(const std::string& more) {
  try {
    static_cast<void>(read_case(imported(more)));
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

struct Example {
  std::string given;
  std::string expected;
};

// EPANET's input1.c: in 2.2 a metre of pressure is one of water, US flows go with psi, and an
// emitter's coefficient is for the file's unit of pressure.
TEST(Epanet, TheVersionDecidesTheUnitOfPressure) {
  const Folder folder;
  const auto yaml = [&](const std::string& more, const std::string& network) {
    folder.write("n.inp", kNetwork + more);
    return print_yaml(parse_document("network: " + network, "case.yaml", folder.path()).root());
  };
  const std::string valve = "[VALVES]\nV A B 8 PRV 30\n[OPTIONS]\n";
  for (const auto& [options, older, newer] : std::vector<std::array<std::string, 3>>{
           {valve + "UNITS LPS\nSPECIFIC GRAVITY 0.85", "setting: 294.0", "setting: 30 m"},
           {valve + "PRESSURE METERS", "setting: 30 psi", "setting: 30 m"},
           {"[EMITTERS]\nB 3\n[OPTIONS]\nUNITS LPS\nPRESSURE KPA", " kPa, backflow",
            "pressure: 1 m,"}}) {
    EXPECT_THAT(yaml(options, "{file: n.inp, version: 2.2}"), HasSubstr(older));
    EXPECT_THAT(yaml(options, "{file: n.inp}"), HasSubstr(newer));
    EXPECT_THAT(imported(options).remarks().warnings, testing::ElementsAre(HasSubstr("2.2")));
    EXPECT_THAT(read("network: {file: n.inp, version: 2.3}", {}, folder.path()).warnings,
                Not(testing::Contains(HasSubstr("2.2"))));
  }
  EXPECT_THAT(imported(valve + "UNITS LPS").remarks().warnings, testing::IsEmpty());
  EXPECT_THAT(refusal("network: {file: n.inp, version: 2.0}", {}, folder.path()),
              HasSubstr("2.2 or 2.3"));
  EXPECT_THAT(refusal("network: {file: n.inp, verson: 2.2}", {}, folder.path()),
              HasSubstr("no key \"verson\""));
}

TEST(Epanet, SectionsBecomeKeys) {
  const std::string pump = "[CURVES]\nc 10 90\nc 20 80\n[PUMPS]\nP R B ";
  const std::vector<Example> examples{
      {"", "2: {from: A, to: B, length: 200 ft, diameter: 8 in, hazen_williams: 120, loss: 0.5}"},
      {"", "hazen_williams: 110, check_valve: true}"},
      {"", "analysis: {type: steady}"},
      {"[options]\nHeadloss d-w\nUnits SI", "length: 100 m, diameter: 12 mm, roughness: 130 mm"},
      {"[OPTIONS]\nHEADLOSS C-M", "manning: 130"},
      {"[OPTIONS]\nUNITS LPS\nVISCOSITY 2e-6", "kinematic_viscosity: 2e-06 m2/s"},
      {"[PATTERNS]\n1 1 2\n1 3", "1: [1, 2, 3]"},
      {"[PATTERNS]\n1 1", "demand: 5 gpm, pattern: 1}"},
      {"[PATTERNS]\n1 1\n[OPTIONS]\nPATTERN absent", "demand: 5 gpm}"},
      {"[DEMANDS]\nA 1,5\nA 1,25", "demands: [{demand: 1.5 gpm}, {demand: 1.25 gpm}]"},
      {"[EMITTERS]\nB 3", "emitter: {flow: 3 gpm, pressure: 1 psi, backflow: true}"},
      {"[TANKS]\nU 7\n", "U: {type: reservoir, head: 7 ft}"},
      {"[TANKS]\nU 7 2 0 3 0\n", "U: {type: reservoir, head: 9 ft}"},
      {"[TANKS]\nU 7 2 0 3 1 0 v YES\n[CURVES]\nv 0 0\nv 3 9",
       "volume_curve: [[0 ft, 0 ft3], [3 ft, 9 ft3]], overflow: true"},
      {"[STATUS]\n1 2 Closed", "loss: 0.5, status: closed}"},
      {"[COORDINATES]\nB 1.5 -2\ngone 0 0", "B: {elevation: 12 ft, position: [1.5, -2]}"},
      {pump + "HEAD c SPEED 0.9", "[20 gpm, 80 ft]], interpolation: linear, speed: 0.9}"},
      {pump + "POWER 5\n[STATUS]\nP 0", "power: 5 hp, status: closed}"},
      {pump + "90 10\n[ENERGY]\nGlobal Effic 70", "curve: [[10 gpm, 90 ft]], efficiency: 70 %}"},
      {"[VALVES]\nV A B 6 PRV 40\n[STATUS]\nV OPEN", "setting: 40 psi, regulating: false"},
      {"[VALVES]\nV A B 6 FCV 40\n[STATUS]\nV 25", "setting: 25 gpm, loss: 0}"},
      {"[VALVES]\nV A B 6 PCV 40 2 k\n[CURVES]\nk 50 20",
       "characteristic: [[0 %, 0 %], [50 %, 20 %], [100 %, 100 %]]"},
      {"[TIMES]\nDuration 2 days\nHydraulic Timestep 0:30\nStart ClockTime 12:30 am",
       "times: {duration: 48 h, time_step: 30 min, start_clock: 30 min}"},
      {"[CONTROLS]\nLINK 2 0 AT CLOCKTIME 3 PM\nLINK 2 OPEN AT TIME 1 DISABLED",
       "- {clock: 15 h, link: 2, status: closed}\nanalysis"},
      {"[CONTROLS]\nLINK 2 OPEN IF NODE A BELOW 20", "when: {node: A, pressure_below: 20 psi}"},
      {"[RULES]\nRULE r\nIF TANK T LEVEL > 3\nOR LINK 1 FLOW = 2\nAND SYSTEM TIME >= 2\n"
       "THEN PIPE 2 STATUS IS CLOSED\nPRIORITY 2",
       "    priority: 2\n    if:\n      - {any: [{node: T, level: 2.999 ft, is: above}, "
       "{link: 1, flow: 2 gpm, within: 0.001 gpm}]}\n      - {time: 2 h, is: at_least}\n"},
      {"[END]\n[anything]", "analysis"}};
  for (const auto& [given, expected] : examples) {
    EXPECT_THAT(print_yaml(imported(given).root()), HasSubstr(expected)) << given;
  }
}

TEST(Epanet, MistakesHaveTheirLineAndCause) {
  const std::vector<Example> examples{
      {"[PIPS]", "n.inp:13:1: EPANET has no section \"PIPS\""},
      {"4 A T 1O 6 100", "n.inp:13:7: the length must be a number"},
      {"4 A T nan 6 100", "n.inp:13:7: the length must be a number"},
      {"4 A T 1,200 6 100", "n.inp:13:7: the length is \"1,200\", where the comma"},
      {"4 A T 10", "n.inp:13:9: pipe \"4\" lacks its diameter"},
      {"4 A X 10 6 100", "n.inp:13:5: "},
      {"2 A T 10 6 100", "n.inp:13:1: link id \"2\" is repeated; the first is on line 10"},
      {"[PUMPS]\nP R B HEAD c", "n.inp:14:12: there is no curve \"c\""},
      {"[DEMANDS]\nA 1 p", "n.inp:14:5: there is no pattern \"p\""},
      {"[OPTIONS]\nUNITS GPH", "n.inp:14:7: UNITS cannot be \"GPH\""},
      {"[TIMES]\nDURATION 3 weeks", "n.inp:14:12: the unit of this time"},
      {"[RULES]\nRULE 1\nTHEN PIPE 2 STATUS IS OPEN", "n.inp:15:1: the first word"},
      {"[RULES]\nRULE 1\nIF SYSTEM TIME > 1", "n.inp:14:6: rule \"1\" ends before its THEN"},
      {"[TANKS]\nU 0 9 0 5 10", "n.inp:14:5: tank \"U\": level"}};
  for (const auto& [given, expected] : examples) EXPECT_THAT(mistakes(given), HasSubstr(expected));
}

TEST(Epanet, MistakesComeInOneGo) {
  const std::string message = mistakes("4 A X 10 6 100\n5 A T 10 -6 100\n[STATUS]\n9 OPEN");
  for (const char* line : {":13:", ":14:", ":16:"}) EXPECT_THAT(message, HasSubstr(line));
}

TEST(Epanet, SkippedSectionsShareOneNote) {
  EXPECT_THAT(read_case(imported("[QUALITY]\nA 1\n[MIXING]\n[LABELS]\n0 0 x")).notes,
              testing::ElementsAre(HasSubstr("skipped [QUALITY] and [LABELS]")));
}

TEST(Epanet, ACaseIsLaidOverTheNetwork) {
  const Folder folder;
  folder.write("n.inp", kNetwork + "[TIMES]\nDURATION 5\n[PATTERNS]\n1 2");
  const auto merged = [&](const std::string& yaml) {
    return print_yaml(parse_document("network: n.inp\n" + yaml, "c.yaml", folder.path()).root());
  };
  const std::vector<Example> examples{
      {"links: {2: {type: valve}}", "2: {type: valve, from: A, to: B}\n  3:"},
      {"links: {2: {loss: null}}", "hazen_williams: 120}"},
      {"nodes: {T: {type: junction}}", "T: {type: junction, elevation: 40 ft}"},
      {"nodes:", "B: {elevation: 12 ft}"},
      {"times: {time_step: 1 min}", "times: {time_step: 1 min, duration: 5 h}"},
      {"patterns: {p: [3]}", "  1: [2]\n  p: [3]"},
      {"fluid: {temperature: 5 degC}", "fluid: {temperature: 5 degC}"}};
  for (const auto& [given, expected] : examples) EXPECT_THAT(merged(given), HasSubstr(expected));
  EXPECT_THAT(merged(""), Not(HasSubstr("analysis")));
  EXPECT_THAT(refusal("network: n.inp\nlinks: {22: {loss: 1}}", {}, folder.path()),
              HasSubstr("case.yaml:2:9: the network has no link \"22\""));
}

}  // namespace
}  // namespace pipewave::io
