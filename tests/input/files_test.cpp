// Quantities, encodings and YAML, as people write and save them.
#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <random>
#include <tuple>
#include <vector>

#include "io/load.h"
#include "io/text/decode.h"
#include "io/units/quantity.h"
#include "tests/input/cases.h"

namespace pipewave::io {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;

// The factors are those of NIST Special Publication 811, to its seven digits.
TEST(Quantity, UnitsGiveTheirValueInSi) {
  const std::vector<std::tuple<const char*, const Measure*, double>> known{
      {"500 mm", &kLength, 0.5},
      {"1.2km", &kLength, 1200},
      {"12 in", &kLength, 0.3048},
      {"12\"", &kLength, 0.3048},
      {"3 Feet", &kLength, 0.9144},
      {"2 metres", &kLength, 2},
      {"200 ММ", &kLength, 0.2},
      {"45 µm", &kLength, 45e-6},
      {"20 cm²", &kArea, 0.002},
      {"1 sq ft", &kArea, 0.09290304},
      {"15 L/s", &kFlow, 0.015},
      {"15 л/с", &kFlow, 0.015},
      {"54 m3/h", &kFlow, 0.015},
      {"54 m³/hr", &kFlow, 0.015},
      {"54 m^3 / h", &kFlow, 0.015},
      {"54 м3/ч", &kFlow, 0.015},
      {"54 куб. м/ч", &kFlow, 0.015},
      {"2 m3 s-1", &kFlow, 2},
      {"15 litres per second", &kFlow, 0.015},
      {"1 cubic feet per second", &kFlow, 0.02831685},
      {"1 GPM", &kFlow, 6.309020e-5},
      {"1 US gal/min", &kFlow, 6.309020e-5},
      {"1 imp gal/min", &kFlow, 7.576817e-5},
      {"86.4 ML/d", &kFlow, 1},
      {"1 mL/s", &kFlow, 1e-6},
      {"6 bar", &kPressure, 6e5},
      {"6 barg", &kPressure, 6e5},
      {"1 psi", &kPressure, 6894.757},
      {"1 lbf/in2", &kPressure, 6894.757},
      {"2 kgf/cm2", &kPressure, 196133},
      {"2 кгс/см²", &kPressure, 196133},
      {"1 MPa", &kPressure, 1e6},
      {"1 mPa", &kPressure, 1e-3},
      {"1 мм рт. ст.", &kPressure, 133.3224},
      {"1 m H2O", &kPressure, 9806.65},
      {"1 N/mm2", &kModulus, 1e6},
      {"2 1/GPa", &kCompliance, 2e-9},
      {"2 GPa^-1", &kCompliance, 2e-9},
      {"20 degC", &kTemperature, 293.15},
      {"20 °С", &kTemperature, 293.15},
      {"212 °F", &kTemperature, 373.15},
      {"20 degrees Celsius", &kTemperature, 293.15},
      {"30 cSt", &kKinematicViscosity, 3e-5},
      {"1 mPa·s", &kDynamicViscosity, 1e-3},
      {"2 Pa.s", &kDynamicViscosity, 2},
      {"2 kg/(m s)", &kDynamicViscosity, 2},
      {"1 lb/ft3", &kDensity, 16.01846},
      {"80 %", &kFraction, 0.8},
      {"5 mins", &kTime, 300},
      {"60 rpm", &kRotationalSpeed, 2 * std::numbers::pi},
      {"60 об/мин", &kRotationalSpeed, 2 * std::numbers::pi},
      {"60 1/min", &kRotationalSpeed, 2 * std::numbers::pi},
      {"180°", &kAngle, std::numbers::pi},
      {"3 kg*m2", &kInertia, 3},
      {"3.6 t/h", &kMassFlow, 1},
      {"3600 Nm3/h", &kNormalFlow, 1},
      {"1 hp", &kPower, 745.6999},
      {"1 lbf-ft", &kTorque, 1.355818},
      {"5 N m", &kTorque, 5},
      {"7 7/8 in", &kLength, 0.200025},
      {"1-1/2”", &kLength, 0.0381},
      {"¾″", &kLength, 0.01905},
      {"8''", &kLength, 0.2032},
      {"1+250", &kLength, 1250},
      {"K1+250.5", &kLength, 1250.5},
      {"STA 12+50 ft", &kLength, 381},
      {"ПК12+50 м", &kLength, 1250},
      {"120 mAOD", &kLength, 120},
      {"3937 US ft", &kLength, 1200},
      {"6 kg/cm2", &kPressure, 588399},
      {"6 kg/cm²g", &kPressure, 588399},
      {"1 lb/in2", &kPressure, 6894.757},
      {"2 MPag", &kPressure, 2e6},
      {"2 MPa (g)", &kPressure, 2e6},
      {"3 bar abs", &kAbsolutePressure, 3e5},
      {"1 m.c.a.", &kPressure, 9806.65},
      {"1 million gallons per day", &kFlow, 0.04381264},
      {"36 m3h", &kFlow, 0.01},
      {"1 ac-ft/d", &kFlow, 1233.482 / 86400},
      // ISO 13443: a standard cubic metre is 0.9476 normal ones of real gas, and 0.94795 of an
      // ideal one.
      {"3600 Sm3/h", &kNormalFlow, 0.947944},
      {"3600 scfh", &kNormalFlow, 0.02679113},
      {"8 s²/m⁶", &kSpecificResistance, 8}};
  for (const auto& [text, measure, si] : known) {
    const Amount quantity = parse_quantity(text, *measure);
    EXPECT_EQ(quantity.problem, "") << text;
    EXPECT_NEAR(quantity.value, si, 1e-6 * si) << text;
  }
}

TEST(Quantity, NumbersMayHaveDecimalCommasAndGroups) {
  const std::vector<std::pair<const char*, double>> known{
      {"0,02", 0.02},         {"0,200", 0.2},      {"25,5", 25.5},
      {"1234,567", 1234.567}, {"1 200", 1200},     {"1\u00A0200,5\u202Fm", 1200.5},
      {"1'200", 1200},        {"1,200.5", 1200.5}, {"1.200,5", 1200.5},
      {"1,200,000", 1.2e6},   {"1.200", 1.2},      {"−5", -5},
      {"+.5", 0.5},           {"1,5E-3", 1.5e-3},  {"010", 10}};
  for (const auto& [text, value] : known)
    EXPECT_EQ(parse_quantity(text, kLength).value, value) << text;
}

TEST(Quantity, WhatCouldBeMisreadIsRefusedWithItsCause) {
  const std::vector<std::tuple<const char*, const Measure*, const char*>> bad{
      {"1,200 m", &kLength, "write 1200 or 1.200"},
      {"1.2.3", &kLength, "must be a length"},
      {"1 20 m", &kLength, "must be a length"},
      {"1/2 m", &kLength, "only in inches"},
      {"12+50", &kLength, "ft or m"},
      {"5 MPa abs", &kPressure, "absolute"},
      {"5 1", &kNumber, "plain number"},
      {".nan", &kLength, "must be a length"},
      {"1e999", &kLength, "range"},
      {"5 bar", &kLength, "measures a pressure"},
      {"5 m s", &kTime, "must be a time"},
      {"5 mpa", &kPressure, "letter case"},
      {"5 psia", &kPressure, "absolute"},
      {"5 barg", &kAbsolutePressure, "gauge"},
      {"20", &kTemperature, "needs its unit"},
      {"1450", &kRotationalSpeed, "needs its unit"}};
  for (const auto& [text, measure, cause] : bad) {
    EXPECT_THAT(parse_quantity(text, *measure).problem, HasSubstr(cause)) << text;
  }
}

TEST(Quantity, PressureAndHeadConvertThroughTheFluid) {
  EXPECT_DOUBLE_EQ(parse_quantity("10 m", kPressure, {8000}).value, 80000);
  EXPECT_DOUBLE_EQ(parse_quantity("2 bar", kHeadDifference, {8000}).value, 25);
  EXPECT_NE(parse_quantity("10 m", kModulus, {8000}).problem, "");
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t c : text) {
    bytes +=
        {static_cast<char>(big_endian ? c >> 8 : c), static_cast<char>(big_endian ? c : c >> 8)};
  }
  return bytes;
}

TEST(Decoding, EveryEncodingGivesTheSameText) {
  const auto text = [](const std::string& bytes) { return decode(bytes, "x", {}).text; };
  for (const std::string& bytes :
       {"id: Насос\nd: 5 мм"s, "\uFEFFid: Насос\r\nd: 5 мм\r\n\x1A"s, "id: Насос\rd: 5 мм\r\0\0\0"s,
        utf16(u"\uFEFFid: Насос\r\nd: 5 мм", false) + '\0',
        utf16(u"\uFEFFid: Насос\nd: 5 мм", true), utf16(u"id: Насос\nd: 5 мм", false),
        utf16(u"id: Насос\nd: 5 мм", true), "id: \xCD\xE0\xF1\xEE\xF1\nd: 5 \xEC\xEC"s}) {
    EXPECT_EQ(text(bytes), "id: Насос\nd: 5 мм\n");
  }
  EXPECT_EQ(text("M\xFChle: 5 m\xB3/h, 20 \xB0"
                 "C"),
            "Mühle: 5 m³/h, 20 °C\n");
}

TEST(Quantity, AHeightOfWaterIsAHead) {
  EXPECT_DOUBLE_EQ(parse_quantity("60 mca", kHeadLevel, {9789}).value, 60);
  EXPECT_DOUBLE_EQ(parse_quantity("100 ft of water", kHeadDifference, {9789}).value, 30.48);
  EXPECT_DOUBLE_EQ(parse_quantity("60 mH2O", kHeadLevel, {9806.65 * 0.8}).value, 75);
  EXPECT_NE(parse_quantity("60 mca", kLength, {9789}).problem, "");
}

TEST(Quantity, MillilitresADayAreQuestioned) {
  EXPECT_THAT(read(kLine, {{"nodes.gate.demand", "2.2 ml/d"}}).warnings,
              testing::Contains(HasSubstr("megalitres")));
  EXPECT_THAT(read(kLine, {{"nodes.gate.demand", "2.2 Ml/d"}}).warnings, testing::IsEmpty());
}

TEST(Quantity, AnUnknownUnitComesBeforeItsConsequences) {
  const std::string message = refusal(
      replaced(kLine, "    length: 1 km", "    profile: [[500 m, 3 m]]\n    length: 1 klicks"));
  EXPECT_THAT(message.substr(0, message.find('\n')), HasSubstr("unknown unit \"klicks\""));
  EXPECT_THAT(refusal("limits: {max_presure: 1}\n" + replaced(kLine, "1 km", "1 klicks")),
              testing::StartsWith("case.yaml:11:"));
}

TEST(Material, IsKnownAsEngineersSpellIt) {
  for (const auto& [spelled, roughness] :
       std::vector<std::pair<const char*, double>>{{"HDPE", 0.01e-3},
                                                   {"PE 100", 0.01e-3},
                                                   {"uPVC", 0.005e-3},
                                                   {"Ductile Iron", 0.1e-3},
                                                   {"galvanized steel", 0.15e-3}}) {
    const ReadCase result =
        read(kLine, {{"links.main.roughness", "null"}, {"links.main.material", spelled}});
    EXPECT_EQ(main_pipe(result).friction.value, roughness) << spelled;
  }
  EXPECT_THAT(refusal(kLine, {{"links.main.material", "\"-\""}}), HasSubstr("cannot be"));
}

TEST(Decoding, AGuessedCodePageIsNoted) {
  const ReadCase result = read(replaced(kLine, "500 mm", "500 \xEC\xEC"));
  EXPECT_EQ(main_pipe(result).diameter, 0.5);
  EXPECT_THAT(result.notes, ElementsAre(HasSubstr("WINDOWS-1251")));
}

TEST(Decoding, FilesThatCannotBeReadNameTheCause) {
  const Folder folder;
  folder.write("huge.yaml", "");
  std::filesystem::resize_file(folder.path() / "huge.yaml", kLargestInput + 1);
  for (const auto& [name, cause] :
       Edits{{"huge.yaml", "limit"}, {"none.yaml", "No such file"}, {".", "directory"}}) {
    const std::filesystem::path file = folder.path() / name;
    EXPECT_THAT([&] { std::ignore = read_document(file); },
                testing::ThrowsMessage<InputError>(HasSubstr(std::string(cause))));
  }
}

TEST(Yaml, BrokenTextIsRefusedAtItsCause) {
  std::string bomb = "a0: &a0 [x, x, x, x, x, x, x, x]\n";
  for (int i = 1; i < 20; ++i) {
    bomb += fmt::format("a{0}: &a{0} [*a{1}, *a{1}, *a{1}]\n", i, i - 1);
  }
  const std::vector<std::tuple<std::string, const char*, const char*>> broken{
      {"", ":1:1:", "empty"},
      {"# nothing\n", ":1:1:", "empty"},
      {"just words", ":1:1:", "not a case"},
      {",", ":1:1:", "case.yaml"},
      {"PK\3\4", "case.yaml:", "workbook"},
      {replaced(kLine, "A line", "A\x1Bline"), ":1:9:", "control character \\x1b"},
      {replaced(kLine, "A line", "Водовод\xFF"), ":1:15:", "UTF-8"},
      {replaced(kLine, "    length", "\tlength"), ":10:1:", "tab"},
      {replaced(kLine, "  gate", "\u00A0\u00A0gate"), ":4:1:", "no-break"},
      {replaced(kLine, "A line", "\"A line"), ":1:8:", "quote is not closed"},
      {replaced(kLine, "5 m}", "'5 m}"), ":4:21:", "quote is not closed"},
      {replaced(replaced(kLine, "A line", "\"A line"), "1 km", "\"1 km\""), ":1:8:", "quote"},
      {replaced(kLine, "5 m}", "5 m"), ":4:9:", "not closed"},
      {replaced(kLine, "5 m}", "5,5 m}"), ":4:22:", "comma"},
      {replaced(kLine, "elevation: 5", "elevation:5"), ":4:10:", "a space after"},
      {replaced(kLine, "    length", "   length"), ":10:", "indentation"},
      {replaced(kLine, "    to:", "    From: gate\n    to:"), ":9:5:", "first is on line 8"},
      {replaced(kLine, "  lower", "  gate: {}\n  lower"), ":5:3:", "\"gate\" is repeated"},
      {kLine + "---\n" + kLine, ":18:1:", "second YAML document"},
      {"a: &a [*a]", ":1:8:", "inside"},
      {"a: *b", ":1:4:", "anchor"},
      {"a: {<<: 5}", ":1:5:", "merges maps"},
      {"a: " + std::string(5000, '[') + std::string(5000, ']'), ":1:", "nested"},
      {"a: " + std::string(1000000, '['), ":1:", "nested"},
      {bomb, "case.yaml:", "aliases"}};
  for (const auto& [text, place, cause] : broken) {
    const std::string message = refusal(text);
    EXPECT_THAT(message, HasSubstr(place)) << cause;
    EXPECT_THAT(message, HasSubstr(cause));
    EXPECT_LT(message.size(), 600U);
  }
}

TEST(Yaml, HarmlessOdditiesAreAccepted) {
  for (const std::string& text :
       {"---\n" + kLine + "...\n", kLine + "---\n", kLine + "output:\ndefaults:\nfluid:\n",
        replaced(kLine, "links:", "\t\n\t# tab\nLINKS:\t"),
        replaced(kLine, "length: ", "Length:\t"), replaced(kLine, "length: ", "length:\u00A0")}) {
    EXPECT_EQ(refusal(text), "(accepted)");
  }
}

TEST(Yaml, AnOpenQuoteIsFoundBehindAnAnchorOrATag) {
  for (const char* title : {"&t \"abc", "!!str \"abc", "&t !!str # why\n  'abc"}) {
    EXPECT_THAT(refusal(replaced(kLine, "title: A line\n", "") + "title: " + title +
                        "\nlimits: {max_pressure: 1}\n"),
                HasSubstr("quote"))
        << title;
  }
}

TEST(Yaml, EscapesGiveUtf8) {
  EXPECT_EQ(read(replaced(kLine, "A line", R"("я\_b\Nc\xE9")")).model.title,
            "я\u00A0b\u0085c\u00E9");
}

TEST(Yaml, EscapesOfJsonAreRead) {
  EXPECT_EQ(
      read(replaced(kLine, "A line", R"("a\ud83d\udca7\uD840\uDC0B\/\u00e9\\ud83d")")).model.title,
      "a💧𠀋/é\\ud83d");
  EXPECT_EQ(read(replaced(kLine, "A line", R"('\ud83d\udca7')")).model.title, R"(\ud83d\udca7)");
  EXPECT_THAT(refusal(replaced(kLine, "A line", R"("\ud83d")")), HasSubstr("half of a character"));
}

TEST(Yaml, ATagIsRefusedUnlessItChangesNothing) {
  for (const auto& [from, to] : Edits{{"1 km", "!km 1"},
                                      {"{elev", "!junction {elev"},
                                      {"events:", "events: !!set"},
                                      {"A line", "!!binary QQ=="}})
    EXPECT_THAT(refusal(replaced(kLine, from, to)), HasSubstr("YAML tag !")) << to;
  EXPECT_EQ(refusal(replaced(replaced(kLine, "1 km", "!!float 1000"), "{elev", "!!map {elev")),
            "(accepted)");
}

TEST(Yaml, IdsStayText) {
  const ReadCase result = read(R"(nodes:
  no: {type: Reservoir, head: 1}
  010:
  null:
  Насос 1: {}
defaults: {pipe: {length: 1, diameter: 1, manning: 0.01}}
links: {1.50: {from: no, to: 010}, b: {from: 010, to: null}, B: {from: null, to: Насос 1}})");
  std::vector<std::string> ids;
  ids.reserve(result.model.links.size());
  for (const Link& link : result.model.links)
    ids.push_back(link.id + ">" + result.model.nodes[link.to].id);
  EXPECT_THAT(ids, ElementsAre("1.50>010", "b>null", "B>Насос 1"));
}

TEST(Yaml, OwnKeysWinOverMergedOnes) {
  const ReadCase result = read(
      replaced(replaced(kLine, "  main:", "  main: &steel"),
               "events:", "  twin: {Length: 7 m, <<: *steel, friction_factor: 0.03}\nevents:"));
  const PipeData& twin = result.model.links[2].device->pipe()->data();
  EXPECT_EQ(twin.length, 7);
  EXPECT_EQ(twin.diameter, 0.5);
  EXPECT_EQ(twin.friction.kind, Friction::Kind::factor);
}

TEST(Yaml, DamagedCasesAreReadOrRefusedButNeverCrash) {
  std::mt19937 random(1);
  const std::string_view marks = "{}[],:-&*!|>'\"#%?~<\t\n .019em\xFF";
  int refused = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text = kLine;
    for (int i = 0; i <= trial % 3; ++i) {
      const std::size_t at = random() % text.size();
      const std::size_t cut = random() % 3;
      text.replace(at, cut, 1, marks[random() % marks.size()]);
    }
    const std::string message = refusal(text);
    refused += message.starts_with("case.yaml:") ? 1 : 0;
    EXPECT_TRUE(message == "(accepted)" || message.starts_with("case.yaml:")) << message;
  }
  EXPECT_GT(refused, 1000);
}

}  // namespace
}  // namespace pipewave::io
