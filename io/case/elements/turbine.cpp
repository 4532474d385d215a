#include "models/device/machines/turbine.h"

#include <memory>
#include <utility>

#include "io/case/elements/valve.h"
#include "io/case/registry.h"

namespace pipewave::io {
namespace {

using namespace valve_keys;

constexpr Key kRatedFlow{"flow", "Flow with the gate open", &kVolumeFlow, kPositive, kUsualFlow};
constexpr Key kRatedHead{"head", "Head across it", &kHeadDifference, kPositive, {.high = 3000}};
constexpr std::array kRatedKeyList{&kRatedHead, &kRatedFlow};
constexpr KeyTable kRatedKeys{"rated", kRatedKeyList};
constexpr Key kRated{.name = "rated", .about = "The rated flow and head", .section = &kRatedKeys};
constexpr Key kRatedSpeed{
    "rated_speed", "The speed that the grid holds", &kRotationalSpeed, kPositive, {3, 5000}};
constexpr Key kEfficiency{
    "efficiency", "At the rated point", &kFraction, {0, 1, true, "above 0 and at most 1 (100 %)"}};
constexpr Key kRotorInertia{"inertia", "Of turbine and generator together", &kInertia, kPositive};
constexpr Key kRunawaySpeed{"runaway_speed",
                            "With no load at the rated head, as a share of the rated speed",
                            &kFraction,
                            {1.1, 4}};
constexpr Key kRunawayFlow{
    "runaway_flow", "The flow then, as a share of the rated flow", &kFraction, {0, 3, true}};
constexpr auto kKeys =
    extended(kLinkKeys, &kRatedSpeed, &kEfficiency, &kRotorInertia, &kRunawaySpeed, &kRunawayFlow,
             &kCharacteristic, &kOpening, &kRated);

void read_turbine(Fields& fields, Link& link) {
  TurbineData turbine{.efficiency = fields.required(kEfficiency),
                      .runaway_speed = fields.required(kRunawaySpeed),
                      .runaway_flow = fields.required(kRunawayFlow),
                      .opening = fields.quantity(kOpening).value_or(1),
                      .characteristic = read_characteristic(fields)};
  if (fields.require(kRated)) {
    Fields rated = fields.section(kRated);
    turbine.flow = rated.required(kRatedFlow);
    turbine.head = rated.required(kRatedHead);
  }
  const double speed = fields.required(kRatedSpeed);
  turbine.spin_energy = fields.required(kRotorInertia) * speed * speed;
  if (fields.ok() && turbine.runaway_flow >= turbine.runaway_speed)
    fields.error(kRunawayFlow, "must be below runaway_speed, or more head would pass less flow");
  if (fields.ok())
    link.device = std::make_unique<Turbine>(std::move(turbine), fields.context().model.medium);
}

}  // namespace

extern constexpr ElementType<Link> kTurbineType{{"turbine", kKeys}, read_turbine};

}  // namespace pipewave::io
