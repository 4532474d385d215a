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

constexpr Unit us(Unit unit) {
  unit.customary = true;
  return unit;
}
constexpr Unit us(const Measure& measure, double factor) { return us(of(measure, factor)); }
constexpr Unit water(const Measure& measure, double metres) {
  return {.factor = metres * (measure.dimension == kPressure.dimension ? kWaterWeight : 1),
          .dimension = measure.dimension,
          .water_column = true};
}
/// A volume of gas at one atmosphere and that temperature, as one at 0 °C.
constexpr Unit gas(double volume, double kelvin, double seconds = 0) {
  return {volume * 273.15 / kelvin / (seconds > 0 ? seconds : 1),
          {.time = seconds > 0 ? -1 : 0, .normal_volume = 1}};
}
constexpr double kSixtyFahrenheit = (60 + 459.67) * 5 / 9;

constexpr Entry kEntries[] = {
    {"1 -", of(kNumber, 1)},
    {"% percent", of(kNumber, 0.01)},

    {"m metre meter mtr metro м метр метра метров mAOD mOD masl mamsl mAHD mNN mNHN müNN mNAP mNGF "
     "msnm mnpm",
     of(kLength, 1)},
    {"km kilometre kilometer км", of(kLength, 1e3)},
    {"dm decimetre decimeter дм", of(kLength, 0.1)},
    {"cm centimetre centimeter см", of(kLength, 0.01)},
    {"mm millimetre millimeter мм", of(kLength, 1e-3)},
    {"um µm μm micron micrometre micrometer мкм", of(kLength, 1e-6)},
    {"in inch inches \" ″ ” “ '' ’’ ′′ дюйм", us(kLength, kInch)},
    {"ft foot feet ' ′ ’ фут ftMSL ftamsl ftasl", us(kLength, kFoot)},
    {"yd yard", us(kLength, 3 * kFoot)},
    {"mi mile", us(kLength, 5280 * kFoot)},
    {"USft ftUS USfeet sft USsurveyfoot USsurveyfeet surveyfoot surveyfeet",
     us(kLength, 1200.0 / 3937)},
    {"kft", us(kLength, 1000 * kFoot)},
    {"thou", us(kLength, kInch / 1000)},
    {"ha hectare га", of(kArea, 1e4)},
    {"acre ac", us(kArea, kAcre)},

    {"L l ℓ lt lts ltr litro litre liter л литр литра литров", of(kVolume, 1e-3)},
    {"mL ml cc millilitre milliliter мл", of(kVolume, 1e-6)},
    {"kL kilolitre kiloliter", of(kVolume, 1)},
    {"ML Ml megalitre megaliter", of(kVolume, 1e3)},
    {"gal gallon USgal USgallon", us(kVolume, kGallon)},
    {"impgal UKgal imperialgallon UKgallon", us(kVolume, kImperialGallon)},
    {"bbl barrel", us(kVolume, 42 * kGallon)},
    {"kgal", us(kVolume, 1e3 * kGallon)},
    {"Mgal MG", us(kVolume, 1e6 * kGallon)},
    {"cbm cum", of(kVolume, 1)},
    {"Nm3 нм3", gas(1, 273.15)},
    {"NL", gas(1e-3, 273.15)},
    {"Sm3 scm", gas(1, 288.15)},
    {"scf", us(gas(kCubicFoot, kSixtyFahrenheit))},
    {"scmh", gas(1, 288.15, 3600)},
    {"scfm", us(gas(kCubicFoot, kSixtyFahrenheit, 60))},
    {"scfh", us(gas(kCubicFoot, kSixtyFahrenheit, 3600))},
    {"scfd", us(gas(kCubicFoot, kSixtyFahrenheit, kDay))},
    {"Mscfd", us(gas(1e3 * kCubicFoot, kSixtyFahrenheit, kDay))},
    {"MMscfd", us(gas(1e6 * kCubicFoot, kSixtyFahrenheit, kDay))},

    {"s sec seg second с сек секунда секунды секунд", of(kTime, 1)},
    {"ms msec millisecond мс", of(kTime, 1e-3)},
    {"us µs μs microsecond мкс", of(kTime, 1e-6)},
    {"min minute мин минута минуты минут", of(kTime, 60)},
    {"h hr hrs hour ч час часа часов", of(kTime, 3600)},
    {"d day сут сутки суток", of(kTime, kDay)},
    {"Hz hertz Гц", {1, {.time = -1}}},

    {"fps", us(kVelocity, kFoot)},
    {"mph", us(kVelocity, 5280 * kFoot / 3600)},
    {"gpm USgpm", us(kFlow, kGallon / 60)},
    {"gph", us(kFlow, kGallon / 3600)},
    {"gpd", us(kFlow, kGallon / kDay)},
    {"igpm", us(kFlow, kImperialGallon / 60)},
    {"mgd", us(kFlow, 1e6 * kGallon / kDay)},
    {"imgd", us(kFlow, 1e6 * kImperialGallon / kDay)},
    {"cfs cusec", us(kFlow, kCubicFoot)},
    {"cfm", us(kFlow, kCubicFoot / 60)},
    {"cfh", us(kFlow, kCubicFoot / 3600)},
    {"bpd", us(kFlow, 42 * kGallon / kDay)},
    {"bph", us(kFlow, 42 * kGallon / 3600)},
    {"afd", us(kFlow, kAcre* kFoot / kDay)},
    {"lps ls", of(kFlow, 1e-3)},
    {"lpm lmin", of(kFlow, 1e-3 / 60)},
    {"lph lh", of(kFlow, 1e-3 / 3600)},
    {"mld", of(kFlow, 1e3 / kDay)},
    {"cms cumec m3s", of(kFlow, 1)},
    {"cmh m3h m3hr", of(kFlow, 1.0 / 3600)},
    {"cmd m3d", of(kFlow, 1 / kDay)},

    {"kg kilogram кг", of(kMass, 1)},
    {"g gram г", of(kMass, 1e-3)},
    {"t tonne т", of(kMass, 1e3)},
    {"lb lbs lbm pound", us(kMass, kPound)},
    {"slug", us(kMass, kPound* kGravity / kFoot)},
    {"N newton Н", of(kForce, 1)},
    {"mN мН", of(kForce, 1e-3)},
    {"kN kilonewton кН", of(kForce, 1e3)},
    {"MN МН", of(kForce, 1e6)},
    {"kgf kp кгс", of(kForce, kGravity)},
    {"daN", of(kForce, 10)},
    {"kip", us(kForce, 1e3 * kPound * kGravity)},
    {"lbf", us(kForce, kPound* kGravity)},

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
    {"psi", us(kPressure, kPsi)},
    {"ksi", us(kPressure, 1e3 * kPsi)},
    {"psf", us(kPressure, kPsi / 144)},
    {"torr", of(kPressure, 101325.0 / 760)},
    {"mmHg ммртст", of(kPressure, kMillimetreOfMercury)},
    {"inHg", us(kPressure, 25.4 * kMillimetreOfMercury)},
    {"mH2O mWC mWS mWG мводст мвст", water(kPressure, 1)},
    {"cmH2O", water(kPressure, 0.01)},
    {"mmH2O mmWC mmWS mmWG mmca mmCE ммводст", water(kPressure, 1e-3)},
    {"ftH2O ftWC ftWG", us(water(kPressure, kFoot))},
    {"inH2O inWC inWG iwc iwg \"WC \"WG \"H2O", us(water(kPressure, kInch))},
    {"mca mCE mcda mofwater metresofwater metersofwater", water(kLength, 1)},
    {"ftofwater feetofwater", us(water(kLength, kFoot))},
    {"inofwater inchesofwater", us(water(kLength, kInch))},
    {"barg bar(g)", pressure(1e5, Unit::Datum::gauge)},
    {"bara bar(a)", pressure(1e5, Unit::Datum::absolute)},
    {"kPag kPa(g)", pressure(1e3, Unit::Datum::gauge)},
    {"kPaa kPa(a)", pressure(1e3, Unit::Datum::absolute)},
    {"psig", us(pressure(kPsi, Unit::Datum::gauge))},
    {"psia", us(pressure(kPsi, Unit::Datum::absolute))},
    {"ати atü", pressure(1e4 * kGravity, Unit::Datum::gauge)},
    {"ата ata", pressure(1e4 * kGravity, Unit::Datum::absolute)},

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
    {"rev r revolution tr об", of(kAngle, kTurn)},
    {"rpm U/min", of(kRotationalSpeed, kTurn / 60)},
    {"rps", of(kRotationalSpeed, kTurn)},
    {"kgm2", of(kInertia, 1)},

    {"J joule Nm Дж", of(kTorque, 1)},
    {"kJ kNm кДж", of(kTorque, 1e3)},
    {"W watt Вт", of(kPower, 1)},
    {"mW мВт", of(kPower, 1e-3)},
    {"kW kilowatt кВт", of(kPower, 1e3)},
    {"MW megawatt МВт", of(kPower, 1e6)},
    {"hp bhp horsepower", us(kPower, 550 * kFoot * kPound * kGravity)},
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
