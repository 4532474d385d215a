// The valves that have a setting.
#include <memory>
#include <utility>

#include "io/case/elements/bore.h"
#include "io/case/registry.h"
#include "models/device/valves/preset_valve.h"
#include "models/device/valves/regulating_valve.h"
#include "models/device/valves/valve.h"

namespace pipewave::io {
namespace {

using Regulating = RegulatingValveData;
using Preset = PresetValveData;

constexpr Key kLoss{"loss", "Loss coefficient when fully open", &kNumber, kNotNegative};
constexpr Key kRegulating{.name = "regulating",
                          .about = "Whether the setting is in force; else it is fully open",
                          .keywords = words<kFlags>};
constexpr Key kStrokeTime{"stroke_time", "The quickest full travel, in a transient", &kTime,
                          kPositive};
constexpr Key kPressureSetting{
    "setting", "The pressure that it holds", &kPressure, {}, kUsualPressure};
constexpr Key kDropSetting{"setting", "The pressure that it takes", &kPressure, kNotNegative,
                           kUsualPressure};
constexpr Key kFlowSetting{"setting", "The most flow that it passes", &kFlow, kNotNegative,
                           kUsualFlow};
constexpr Key kLossSetting{"setting", "Its loss coefficient", &kNumber, kNotNegative};
constexpr Key kOpeningSetting{"setting", "Its opening, from 0 to 1", &kFraction, kZeroToOne};
constexpr Key kOpening{"opening", "Position, from 0 (shut) to 1 (open)", &kFraction, kZeroToOne};
constexpr Key kShare{"share", "Flow as a share of the fully open flow", &kFraction, kZeroToOne};
constexpr Key kCharacteristic{.name = "characteristic",
                              .about = "The share of the flow by opening",
                              .columns = {&kOpening, &kShare}};
constexpr Key kRowFlow{"flow", "Flow", &kFlow, kNotNegative, kUsualFlow};
constexpr Key kRowLoss{"head_loss", "Head loss", &kHeadDifference, kNotNegative};
constexpr Key kLossCurve{
    .name = "curve", .about = "Head loss by flow", .columns = {&kRowFlow, &kRowLoss}};

constexpr auto kSharedKeys = extended(kLinkKeys, &kBore, &kLoss, &kRegulating);
constexpr auto kPressureKeys = extended(kSharedKeys, &kStrokeTime, &kPressureSetting);
constexpr auto kFlowKeys = extended(kSharedKeys, &kStrokeTime, &kFlowSetting);
constexpr auto kBreakerKeys = extended(kSharedKeys, &kDropSetting);
constexpr auto kThrottleKeys = extended(kSharedKeys, &kLossSetting);
constexpr auto kPositionKeys = extended(kSharedKeys, &kCharacteristic, &kOpeningSetting);
constexpr auto kGeneralKeys = extended(kLinkKeys, &kBore, &kRegulating, &kLossCurve);

double read_unit_resistance(Fields& fields) {
  return unit_resistance(circle_area(fields.required(kBore)), fields.context().model.medium);
}

template <Regulating::Kind kKind>
void read_regulating(Fields& fields, Link& link) {
  const Model& model = fields.context().model;
  Regulating valve{.kind = kKind,
                   .area = circle_area(fields.required(kBore)),
                   .unit_resistance = read_unit_resistance(fields),
                   .loss = fields.quantity_or(kLoss, 0),
                   .setting = fields.required(*setting_key(link.type)),
                   .specific_weight = model.medium.specific_weight(),
                   .stroke_time = fields.quantity_or(kStrokeTime, 0),
                   .regulating = fields.flag(kRegulating, true)};
  if (valve.stroke_time > 0 && model.analysis.transient()) {
    valve.drive = Regulating::Drive::moving;
  } else if (model.analysis.type == Analysis::Type::water_hammer) {
    valve.drive = Regulating::Drive::held;
  }
  link.device = std::make_unique<RegulatingValve>(valve);
}

template <Preset::Kind kKind>
void read_preset(Fields& fields, Link& link) {
  const Model& model = fields.context().model;
  Preset valve{.kind = kKind,
               .unit_resistance = read_unit_resistance(fields),
               .specific_weight = model.medium.specific_weight(),
               .regulating = fields.flag(kRegulating, true),
               .transient = model.analysis.transient()};
  if constexpr (kKind == Preset::Kind::general) {
    if (!fields.require(kLossCurve)) return;
    std::vector<Curve::Knot> knots = fields.table(kLossCurve).value_or(Curve({{1, 1}})).knots();
    if (knots.back().x == 0) return fields.error(kLossCurve, "needs a row with a positive flow");
    if (knots.size() == 1) knots.insert(knots.begin(), {0, 0});
    valve.curve = Curve(std::move(knots));
  } else {
    valve.loss = fields.quantity_or(kLoss, 0);
    valve.setting = fields.required(*setting_key(link.type));
  }
  if constexpr (kKind == Preset::Kind::position) {
    valve.curve = fields.table(kCharacteristic).value_or(valve_characteristic("linear"));
  }
  link.device = std::make_unique<PresetValve>(std::move(valve));
}

}  // namespace

extern constexpr ElementType<Link> kReducingValveType{{"pressure_reducing_valve", kPressureKeys},
                                                      read_regulating<Regulating::Kind::reducing>};
extern constexpr ElementType<Link> kSustainingValveType{
    {"pressure_sustaining_valve", kPressureKeys}, read_regulating<Regulating::Kind::sustaining>};
extern constexpr ElementType<Link> kFlowValveType{{"flow_control_valve", kFlowKeys},
                                                  read_regulating<Regulating::Kind::flow>};
extern constexpr ElementType<Link> kBreakerValveType{{"pressure_breaker_valve", kBreakerKeys},
                                                     read_preset<Preset::Kind::breaker>};
extern constexpr ElementType<Link> kThrottleValveType{{"throttle_control_valve", kThrottleKeys},
                                                      read_preset<Preset::Kind::throttle>};
extern constexpr ElementType<Link> kPositionValveType{{"position_control_valve", kPositionKeys},
                                                      read_preset<Preset::Kind::position>};
extern constexpr ElementType<Link> kGeneralValveType{{"general_purpose_valve", kGeneralKeys},
                                                     read_preset<Preset::Kind::general>};

}  // namespace pipewave::io
