#include "models/device/machines/turbine.h"

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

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
constexpr Key kRunner{"runner_diameter", "D in the unit quantities of a hill_chart", &kLength,
                      kPositive, kUsualBore};
constexpr Key kUnitSpeed{"unit_speed", "n*D/H^0.5, in rpm and m", &kNumber, kNotNegative};
constexpr Key kUnitFlow{"unit_flow", "Q/(D^2*H^0.5), in m3/s and m", &kNumber, {}, {.high = 10}};
constexpr Key kUnitTorque{"unit_torque", "T/(D^3*H), in N*m and m", &kNumber};
constexpr Key kRows{.name = "table",
                    .about = "Unit flow and torque by unit speed",
                    .columns = {&kUnitSpeed, &kUnitFlow, &kUnitTorque}};
constexpr std::array kGateKeyList{&kOpening, &kRows};
constexpr KeyTable kGateKeys{"gate", kGateKeyList};
constexpr Key kChart{.name = "hill_chart",
                     .about = "The maker's tables, one for each opening",
                     .section = &kGateKeys,
                     .shape = Key::Shape::list};
constexpr auto kKeys =
    extended(kLinkKeys, &kRatedSpeed, &kEfficiency, &kRotorInertia, &kRunawaySpeed, &kRunawayFlow,
             &kCharacteristic, &kOpening, &kRunner, &kChart, &kRated);

HillChart::Gate read_gate(Fields& fields, double last_opening) {
  const double opening = fields.required(kOpening);
  std::vector<Curve> columns = fields.require(kRows) ? fields.columns(kRows) : std::vector<Curve>();
  if (!fields.ok()) return {};
  if (opening <= last_opening) fields.error(kOpening, "must be above the one before it");
  if (columns.size() < 2 || columns[0].knots().size() < 2) {
    fields.error(kRows, "needs two rows or more, each of unit speed, unit flow and unit torque");
    return {};
  }
  const auto passes = [](const Curve::Knot& row) { return row.y != 0; };
  if (opening == 0 && std::ranges::any_of(columns[0].knots(), passes)) {
    fields.error(kRows, "must have no flow, because the gate is shut");
  } else if (opening > 0 && !HillChart::is_single_valued(columns[0])) {
    fields.error(kRows,
                 "has a unit flow that grows in step with the unit speed or faster, so more "
                 "head would pass no more flow");
  }
  return {opening, std::move(columns[0]), std::move(columns[1])};
}

void read_chart(Fields& fields, double speed, TurbineData& turbine) {
  for (const Key* key : {&kEfficiency, &kRunawaySpeed, &kRunawayFlow, &kCharacteristic})
    fields.reject(*key, "beside a hill_chart, which is the whole law");
  const double diameter = fields.required(kRunner);
  std::vector<HillChart::Gate> gates;
  for (const Value& item : fields.items(kChart)) {
    Fields gate(fields.context(), &item, kGateKeys,
                {kChart.name, nullptr, gates.size(), &fields.subject()});
    gates.push_back(read_gate(gate, gates.empty() ? -1 : gates.back().opening));
    if (!gate.ok()) fields.spoil();
  }
  if (fields.ok() && (gates.empty() || gates.back().opening < 1 - 1e-9))
    fields.error(kChart, "needs a table for the open gate, at opening 1");
  if (!fields.ok()) return;
  if (gates.front().opening > 0) {
    const std::vector<Curve::Knot>& rows = gates.front().flow.knots();
    const Curve nothing({{rows.front().x, 0}, {rows.back().x, 0}});
    gates.insert(gates.begin(), {0, nothing, nothing});
  }
  turbine.chart = std::make_shared<HillChart>(std::move(gates), diameter, speed);
}

void read_simple_law(Fields& fields, TurbineData& turbine) {
  fields.reject(kRunner, "without a hill_chart");
  turbine.efficiency = fields.required(kEfficiency);
  turbine.runaway_speed = fields.required(kRunawaySpeed);
  turbine.runaway_flow = fields.required(kRunawayFlow);
  turbine.characteristic = read_characteristic(fields);
  if (fields.require(kRated)) {
    Fields rated = fields.section(kRated);
    turbine.flow = rated.required(kRatedFlow);
    turbine.head = rated.required(kRatedHead);
  }
  if (fields.ok() && turbine.runaway_flow >= turbine.runaway_speed)
    fields.error(kRunawayFlow, "must be below runaway_speed, or more head would pass less flow");
}

void read_turbine(Fields& fields, Link& link) {
  const double speed = fields.required(kRatedSpeed);
  TurbineData turbine{.spin_energy = fields.required(kRotorInertia) * speed * speed,
                      .opening = fields.quantity_or(kOpening, 1)};
  if (fields.choose({&kRated, &kChart}) == &kChart) {
    read_chart(fields, speed, turbine);
  } else {
    read_simple_law(fields, turbine);
  }
  if (fields.ok())
    link.device = std::make_unique<Turbine>(std::move(turbine), fields.context().model.medium);
}

}  // namespace

extern constexpr ElementType<Link> kTurbineType{{"turbine", kKeys}, read_turbine};

}  // namespace pipewave::io
