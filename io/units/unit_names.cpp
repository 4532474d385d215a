#include "io/units/unit_names.h"

#include <algorithm>
#include <numbers>
#include <string>
#include <unordered_map>

#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr double kInch = 0.0254;
constexpr double kFoot = 0.3048;
constexpr double kPound = 0.45359237;
constexpr double kGravity = 9.80665;
constexpr double kPsi = kPound * kGravity / (kInch * kInch);
constexpr double kGallon = 3.785411784e-3;
constexpr double kImperialGallon = 4.54609e-3;
constexpr double kCubicFoot = kFoot * kFoot * kFoot;
constexpr double kAcre = 43560 * kFoot * kFoot;
constexpr double kDay = 86400;
constexpr double kTurn = 2 * std::numbers::pi;
constexpr double kMillimetreOfMercury = 133.322387415;

struct Entry {
  std::string_view names;  // between spaces; each without its own spaces and dots
  Unit unit;
};

constexpr Unit of(const Measure& measure, double factor) { return {factor, measure.dimension}; }
constexpr Unit pressure(double factor, Unit::Datum datum) {
  return {factor, kPressure.dimension, 0, datum};
}

constexpr Entry kEntries[] = {
    {"1 -", of(kNumber, 1)},
    {"% percent", of(kNumber, 0.01)},

    {"m metre meter м метр метра метров", of(kLength, 1)},
    {"km kilometre kilometer км", of(kLength, 1e3)},
    {"dm decimetre decimeter дм", of(kLength, 0.1)},
    {"cm centimetre centimeter см", of(kLength, 0.01)},
    {"mm millimetre millimeter мм", of(kLength, 1e-3)},
    {"um µm μm micron micrometre micrometer мкм", of(kLength, 1e-6)},
    {"in inch inches \" ″ дюйм", of(kLength, kInch)},
    {"ft foot feet ' ′ фут", of(kLength, kFoot)},
    {"yd yard", of(kLength, 3 * kFoot)},
    {"mi mile", of(kLength, 5280 * kFoot)},
    {"ha hectare га", of(kArea, 1e4)},
    {"acre", of(kArea, kAcre)},

    {"L l ℓ litre liter л литр литра литров", of(kVolume, 1e-3)},
    {"mL ml cc millilitre milliliter мл", of(kVolume, 1e-6)},
    {"kL kilolitre kiloliter", of(kVolume, 1)},
    {"ML Ml megalitre megaliter", of(kVolume, 1e3)},
    {"gal gallon USgal USgallon", of(kVolume, kGallon)},
    {"impgal UKgal imperialgallon UKgallon", of(kVolume, kImperialGallon)},
    {"bbl barrel", of(kVolume, 42 * kGallon)},
    {"Nm3 нм3", {1, {.normal_volume = 1}}},

    {"s sec second с сек секунда секунды секунд", of(kTime, 1)},
    {"ms msec millisecond мс", of(kTime, 1e-3)},
    {"us µs μs microsecond мкс", of(kTime, 1e-6)},
    {"min minute мин минута минуты минут", of(kTime, 60)},
    {"h hr hrs hour ч час часа часов", of(kTime, 3600)},
    {"d day сут сутки суток", of(kTime, kDay)},
    {"Hz hertz Гц", {1, {.time = -1}}},

    {"fps", of(kVelocity, kFoot)},
    {"mph", of(kVelocity, 5280 * kFoot / 3600)},
    {"gpm USgpm", of(kFlow, kGallon / 60)},
    {"gph", of(kFlow, kGallon / 3600)},
    {"gpd", of(kFlow, kGallon / kDay)},
    {"igpm", of(kFlow, kImperialGallon / 60)},
    {"mgd", of(kFlow, 1e6 * kGallon / kDay)},
    {"imgd", of(kFlow, 1e6 * kImperialGallon / kDay)},
    {"cfs cusec", of(kFlow, kCubicFoot)},
    {"cfm", of(kFlow, kCubicFoot / 60)},
    {"afd", of(kFlow, kAcre* kFoot / kDay)},
    {"lps", of(kFlow, 1e-3)},
    {"lpm", of(kFlow, 1e-3 / 60)},
    {"mld", of(kFlow, 1e3 / kDay)},
    {"cms cumec", of(kFlow, 1)},
    {"cmh", of(kFlow, 1.0 / 3600)},
    {"cmd", of(kFlow, 1 / kDay)},

    {"kg kilogram кг", of(kMass, 1)},
    {"g gram г", of(kMass, 1e-3)},
    {"t tonne т", of(kMass, 1e3)},
    {"lb lbs lbm pound", of(kMass, kPound)},
    {"slug", of(kMass, kPound* kGravity / kFoot)},
    {"N newton Н", of(kForce, 1)},
    {"mN мН", of(kForce, 1e-3)},
    {"kN kilonewton кН", of(kForce, 1e3)},
    {"MN МН", of(kForce, 1e6)},
    {"kgf кгс", of(kForce, kGravity)},
    {"lbf", of(kForce, kPound* kGravity)},

    {"Pa pascal Па", of(kPressure, 1)},
    {"mPa millipascal мПа", of(kPressure, 1e-3)},
    {"hPa hectopascal гПа", of(kPressure, 100)},
    {"kPa kilopascal кПа", of(kPressure, 1e3)},
    {"MPa Mpa megapascal МПа Мпа", of(kPressure, 1e6)},
    {"GPa gigapascal ГПа", of(kPressure, 1e9)},
    {"bar бар", of(kPressure, 1e5)},
    {"mbar millibar мбар", of(kPressure, 100)},
    {"atm atmosphere атм", of(kPressure, 101325)},
    {"at ат", of(kPressure, 1e4 * kGravity)},
    {"psi", of(kPressure, kPsi)},
    {"ksi", of(kPressure, 1e3 * kPsi)},
    {"psf", of(kPressure, kPsi / 144)},
    {"torr", of(kPressure, 101325.0 / 760)},
    {"mmHg ммртст", of(kPressure, kMillimetreOfMercury)},
    {"inHg", of(kPressure, 25.4 * kMillimetreOfMercury)},
    {"mH2O mWC mWS мводст мвст", of(kPressure, 1e3 * kGravity)},
    {"cmH2O", of(kPressure, 10 * kGravity)},
    {"mmH2O mmWC mmWS ммводст", of(kPressure, kGravity)},
    {"ftH2O", of(kPressure, 1e3 * kGravity * kFoot)},
    {"inH2O inWC", of(kPressure, 1e3 * kGravity * kInch)},
    {"barg bar(g)", pressure(1e5, Unit::Datum::gauge)},
    {"bara bar(a)", pressure(1e5, Unit::Datum::absolute)},
    {"kPag kPa(g)", pressure(1e3, Unit::Datum::gauge)},
    {"kPaa kPa(a)", pressure(1e3, Unit::Datum::absolute)},
    {"psig", pressure(kPsi, Unit::Datum::gauge)},
    {"psia", pressure(kPsi, Unit::Datum::absolute)},
    {"ати", pressure(1e4 * kGravity, Unit::Datum::gauge)},
    {"ата", pressure(1e4 * kGravity, Unit::Datum::absolute)},

    {"St stokes Ст", of(kKinematicViscosity, 1e-4)},
    {"cSt centistoke сСт", of(kKinematicViscosity, 1e-6)},
    {"P poise П Пз", of(kDynamicViscosity, 0.1)},
    {"cP centipoise mPas сП сПз", of(kDynamicViscosity, 1e-3)},
    {"Pas", of(kDynamicViscosity, 1)},
    {"MPas", of(kDynamicViscosity, 1e6)},

    {"K kelvin К", of(kTemperature, 1)},
    {"degC °C ºC ℃ C celsius degreeC degreesC degreeCelsius degreesCelsius °С градС",
     {1, kTemperature.dimension, 273.15}},
    {"degF °F ºF ℉ F fahrenheit degreeF degreesF degreeFahrenheit degreesFahrenheit",
     {5.0 / 9, kTemperature.dimension, 459.67 * 5 / 9}},

    {"rad radian рад", of(kAngle, 1)},
    {"deg degree ° º град", of(kAngle, kTurn / 360)},
    {"rev r revolution об", of(kAngle, kTurn)},
    {"rpm", of(kRotationalSpeed, kTurn / 60)},
    {"rps", of(kRotationalSpeed, kTurn)},
    {"kgm2", of(kInertia, 1)},

    {"J joule Nm Дж", of(kTorque, 1)},
    {"kJ kNm кДж", of(kTorque, 1e3)},
    {"W watt Вт", of(kPower, 1)},
    {"mW мВт", of(kPower, 1e-3)},
    {"kW kilowatt кВт", of(kPower, 1e3)},
    {"MW megawatt МВт", of(kPower, 1e6)},
    {"hp horsepower", of(kPower, 550 * kFoot * kPound * kGravity)},
};

struct Index {
  std::unordered_map<std::string_view, const Unit*> exact;
  std::unordered_map<std::string, const Unit*> any_case;  // null where the case matters

  Index() {
    for (const Entry& entry : kEntries) {
      for (std::string_view names = entry.names; !names.empty();) {
        const std::string_view name = names.substr(0, names.find(' '));
        names.remove_prefix(std::min(names.size(), name.size() + 1));
        exact.emplace(name, &entry.unit);
        const Unit*& unit = any_case.emplace(folded(name), &entry.unit).first->second;
        if (unit != &entry.unit) unit = nullptr;
      }
    }
  }
};

const Index& names() {
  static const Index index;
  return index;
}

}  // namespace

const Unit* unit_spelled(std::string_view name) {
  const auto found = names().exact.find(name);
  return found == names().exact.end() ? nullptr : found->second;
}

const Unit* unit_named(std::string_view name) {
  if (const Unit* unit = unit_spelled(name)) return unit;
  std::string word = folded(name);
  auto found = names().any_case.find(word);
  if (found == names().any_case.end() && word.size() > 3 && word.back() == 's') {
    word.pop_back();
    found = names().any_case.find(word);
  }
  return found == names().any_case.end() ? nullptr : found->second;
}

bool needs_letter_case(std::string_view name) {
  const auto found = names().any_case.find(folded(name));
  return found != names().any_case.end() && found->second == nullptr;
}

}  // namespace pipewave::io
