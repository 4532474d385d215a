// Tables, as programs export them.
#include <tuple>
#include <vector>

#include "io/units/header_unit.h"
#include "tests/input/cases.h"

namespace pipewave::io {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;

const Edits kProfileFile{{"links.main.profile", "{file: ground.csv}"}};

TEST(Csv, SpreadsheetFormsGiveTheSameTable) {
  const Folder folder;
  for (
      const std::string& bytes :
      {"100,20.5\n250.5,-3"s, "# x [km],z\n# 0.05,7\n0.1,20.5\n# moved, later\n0.2505,-3\n"s,
       "Line B, north (new)\npeg,Elevation,,distance [km]\nA,20.5,,0.1\nB,-3,,0.2505\n"s,
       "elevation,x\n20.5,100\n-3,250.5\n"s,
       "\uFEFFSurvey, 2024\r\n\r\ndistance,elevation\r\n100,20.5\r\n,\r\n250.5,-3\r\n"s,
       "Distance [km];Elevation (cm)\n0,1;2 050\n0,2505;-300;\n"s,
       "sep=;\n;x;z\n;100,000;20,5\n;250,500;-3\n"s,
       "# surveyed\nx\tz\nkm\tm\n0.1\t20.5\n0.2505\t-3\n"s,
       "distance_km,elevation\n\"0,1\",\"20,5\"\n\"250,5 m\",-3\n"s,
       "\xC4\xEB\xE8\xED\xE0, \xEA\xEC;Z\n0,1;20,5\n0,2505;-3\n"s,
       "km post,elevation\n0.1,20.5\n0.2505,-3\n"s,
       "Chainage (m),Level (mAOD),Remarks\n0+100,20.5,road\n0+250.5,-3,\"valve, 2.5 m off\"\nSurveyed by,JM\n"s,
       "x,z\n100,20.5\n100,20.5\n250.5,-3\n\nTotal,250.5\n12 March 2024\n"s,
       "No;Easting;Northing;Sta [km];RL\nA1;5;7;0,1;20,5\nA2;6;8;0,2505;-3\n"s,
       "100 20.5\n  250.5    -3\n"s, "100 20,5\n250,5 -3\n"s,
       "Distance (km) Level cm\n0.1 2050\n0.2505 -300\n"s,
       "TOA5,logger\ndistance,elevation\nkm,cm\nSmp,Smp\n0.1,2050\n0.2505,-300\n"s}) {
    folder.write("ground.csv", bytes);
    ASSERT_EQ(refusal(kLine, kProfileFile, folder.path()), "(accepted)") << bytes;
    const ReadCase result = read(kLine, kProfileFile, folder.path());
    const std::vector<Curve::Knot>& knots = main_pipe(result).profile.knots();
    ASSERT_EQ(knots.size(), 2U) << bytes;
    EXPECT_DOUBLE_EQ(knots[0].x, 100) << bytes;
    EXPECT_DOUBLE_EQ(knots[0].y, 20.5) << bytes;
    EXPECT_DOUBLE_EQ(knots[1].x, 250.5) << bytes;
    EXPECT_DOUBLE_EQ(knots[1].y, -3) << bytes;
    EXPECT_THAT(result.files, ElementsAre(folder.path() / "ground.csv"));
  }
}

TEST(Csv, MistakesPointIntoTheTable) {
  const Folder folder;
  EXPECT_THAT(refusal(kLine, kProfileFile, folder.path()),
              HasSubstr("ground.csv\" cannot be read"));
  for (const auto& [bytes, cause] :
       Edits{{"1O,5\n20,6\n", "ground.csv:1:1:"},
             {"x,z\n10,5\n20,\n", "ground.csv:3:1:"},
             {"10,5,20,5\n", "comma marks decimals"},
             {"x [bar],z\n10,5\n", "measures a pressure"},
             {"x,z\n#N/A,5\n20,6\n", "ground.csv:2:1:"},
             {"peg,x,z\n1,10,5\n", "columns: [name, name]"},
             {"0,5;1\n1.000;2\n", "ambiguous"},
             {"0;1\n1,000;2\n", "ambiguous"},
             {"20,5\n10,5\n", "to rise"},
             {"x,z\n10,5\n10,6\n", "to rise"},
             {"x,z\n10,5\n2O,6\n", "ground.csv:3:1:"},
             {"x,z\n10,5\nlost\n20,6\n", "ground.csv:3:1:"},
             {"x,z\n10,5\n20,6,5\n", "comma marks decimals"},
             {"X,Y,Z\n10,5,6\n", "which of 3 columns"},
             {"Chainage,Ground level,Invert level\n10,5,6\n", "its elevation"},
             {"Station (ft),Level\n10,5\n", "beside a column in US units"},
             {"Station,Level\n1+50,5\n", "ft or m"},
             {"Distance (1000 ft),Level (ft)\n1,5\n", "may scale"},
             {"Distance x1000 [ft],Level (ft)\n1,5\n", "may scale"},
             {"Distance_km_mi,z\n0.1,5\n", "two units"},
             {"Distance,Elev_psi\n1,5\n", "measures a pressure"},
             {"Distance (chains),z\n1,5\n", "unknown unit"},
             {"x,Rise ft per mile\n1,5\n", "two units"},
             {"Distance along it Level\n1 5\n2 6\n", "cannot be matched"},
             {"x,z\n", "no row of numbers"},
             {"10,\"5\n", "quote"}}) {
    folder.write("ground.csv", std::string(bytes));
    EXPECT_THAT(refusal(kLine, kProfileFile, folder.path()), HasSubstr(std::string(cause)))
        << bytes;
  }
}

TEST(Csv, AHeadersUnitIsFoundHoweverItIsWritten) {
  const std::vector<std::tuple<const char*, const Measure*, double>> known{
      {"Elev_ft_NAVD88", &kLength, 0.3048},
      {"Elev-ft", &kLength, 0.3048},
      {"ElevFt", &kLength, 0.3048},
      {"ELEVFT", &kLength, 0.3048},
      {"Elev ft (NAVD88)", &kLength, 0.3048},
      {"Elevation (ft above MSL)", &kLength, 0.3048},
      {"Level in feet", &kLength, 0.3048},
      {"GroundElevationFeet", &kLength, 0.3048},
      {"z{ft}", &kLength, 0.3048},
      {"z <ft>", &kLength, 0.3048},
      {"标高（km）", &kLength, 1000},
      {"Elev., ft.", &kLength, 0.3048},
      {"x/km", &kLength, 1000},
      {"KP", &kLength, 1000},
      {"Milepost", &kLength, 1609.344},
      {"Depth in", &kLength, 0.0254},
      {"Bore (”)", &kLength, 0.0254},
      {"Level_masl", &kLength, 1},
      {"Отметка, м", &kLength, 1},
      {"Distance from start in km", &kLength, 1000},
      {"Q/(m3/h)", &kFlow, 1 / 3600.0},
      {"flow_m3_h", &kFlow, 1 / 3600.0},
      {"Q_l_s", &kFlow, 1e-3},
      {"FlowLPS", &kFlow, 1e-3},
      {"Q L/s", &kFlow, 1e-3},
      {"flow_m3_per_h", &kFlow, 1 / 3600.0},
      {"Capacity US gpm", &kFlow, 6.30902e-5},
      {"Q [m³ h-1]", &kFlow, 1 / 3600.0},
      {"Head ft of water", &kHeadDifference, 0.3048},
      {"H/m", &kHeadDifference, 1},
      {"Head at outlet ft", &kHeadDifference, 0.3048},
      {"P_kPag", &kPressure, 1000},
      {"Pressure bar(g)", &kPressure, 1e5},
      {"p (psi g)", &kPressure, 6894.757},
      {"t/h", &kTime, 3600},
      {"h", &kTime, 3600},
      {"timeMs", &kTime, 1e-3},
      {"Elapsed minutes", &kTime, 60},
      {"Opening %", &kFraction, 0.01},
      {"Eff%", &kFraction, 0.01}};
  for (const auto& [header, measure, factor] : known) {
    const HeaderUnit found = find_header_unit(header, *measure, {9800});
    EXPECT_NEAR(found.unit.value_or(Unit{0}).factor, factor, 1e-6 * factor)
        << header << found.problem;
  }
  for (const char* header :
       {"Lift", "Chainage", "Terrain", "Level in pipe", "Level (NAVD88)", "L", "height min"}) {
    const HeaderUnit found = find_header_unit(header, kLength, {});
    EXPECT_FALSE(found.unit || !found.problem.empty() || !found.unknown_word.empty()) << header;
  }
}

TEST(Csv, WhatMayBeMisreadGetsAWarning) {
  const Folder folder;
  for (const auto& [bytes, cause] :
       Edits{{"distance_chains,z\n10,5\n", "\"chains\" is no known unit"},
             {"All distances in feet\nx,z\n10,5\n", "names another unit"},
             {"x;z\n1.000;5\n", "\"1.000\""}}) {
    folder.write("ground.csv", std::string(bytes));
    EXPECT_THAT(read(kLine, kProfileFile, folder.path()).warnings,
                testing::Contains(HasSubstr(std::string(cause))))
        << bytes;
  }
}

TEST(Table, WithNoRowsIsRefusedInAnEvent) {
  EXPECT_THAT(refusal(kLine, {{"events.0", "{at: 1, link: tap, opening: []}"}}),
              HasSubstr("must be rows"));
}

TEST(Csv, StationsBesideFeetCountFeet) {
  const Folder folder;
  folder.write("ground.csv", "Station,Elev (ft)\n12+50,100\n");
  const ReadCase result = read(kLine, kProfileFile, folder.path());
  EXPECT_DOUBLE_EQ(main_pipe(result).profile.knots().at(0).x, 381);
}

TEST(Csv, ColumnsAreChosenByName) {
  const Folder folder;
  folder.write("ground.csv", "Peg,Ground (ft),Invert_ft,Along [km]\n1,100,90,0.5\n");
  const auto profile = [](const std::string& columns) {
    return "{file: ground.csv, columns: " + columns + "}";
  };
  for (const char* columns : {"[along, INVERT]", "['Along [km]', invert_ft]", "[4, 3]"}) {
    const ReadCase result = read(kLine, {{"links.main.profile", profile(columns)}}, folder.path());
    EXPECT_DOUBLE_EQ(main_pipe(result).profile.knots().at(0).x, 500) << columns;
    EXPECT_DOUBLE_EQ(main_pipe(result).profile.knots().at(0).y, 27.432) << columns;
  }
  for (const auto& [columns, cause] :
       Edits{{"[along, crown]", "no column \"crown\"; the file has \"Peg\""},
             {"[along]", "one column for each"},
             {"[along, along]", "no second"}})
    EXPECT_THAT(
        refusal(kLine, {{"links.main.profile", profile(std::string(columns))}}, folder.path()),
        HasSubstr(std::string(cause)));
}

TEST(Csv, EditedCopiesShareOneReading) {
  const Folder folder;
  folder.write("ground.csv", "100,20\n");
  folder.write("case.yaml",
               replaced(kLine, "    length", "    profile: {file: ground.csv}\n    length"));
  const Document document = read_document(folder.path() / "case.yaml");
  EXPECT_THAT(read_case(document).files,
              ElementsAre(folder.path() / "case.yaml", folder.path() / "ground.csv"));
  std::filesystem::remove(folder.path() / "ground.csv");
  EXPECT_EQ(main_pipe(read_case(document.with("links.main.length", 500.0))).profile(100), 20);
}

}  // namespace
}  // namespace pipewave::io
