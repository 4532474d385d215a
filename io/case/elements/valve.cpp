#include "models/device/valves/valve.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "io/case/elements/bore.h"
#include "io/case/fields/table.h"
#include "io/case/registry.h"
#include "io/units/opening.h"

namespace pipewave::io {
namespace {

constexpr Key kOpening{"opening", "Position, from 0 (shut) to 1 or 90 deg (open)", &kOpeningShare,
                       kZeroToOne};
constexpr Key kCapacity{"value", "Kv or Cv at that opening", &kNumber, kNotNegative};
constexpr Key kKv{.name = "kv",
                  .about = "Flow in m3/h under 1 bar: fully open, or by opening",
                  .measure = &kNumber,
                  .range = kPositive,
                  .columns = {&kOpening, &kCapacity}};
constexpr Key kCv{.name = "cv",
                  .about = "Flow in US gpm under 1 psi: fully open, or by opening",
                  .measure = &kNumber,
                  .range = kPositive,
                  .columns = {&kOpening, &kCapacity}};
constexpr Key kRecovery{"recovery_factor",
                        "F_L, which sets the drop at which it chokes",
                        &kFraction,
                        {0, 1, true},
                        {.low = 0.3}};
constexpr Key kInitialFlow{
    "initial_flow", "The steady flow for which the valve is sized", &kFlow, {}, kUsualFlow};
constexpr Key kShare{"share", "Flow as a share of the fully open flow", &kFraction, kZeroToOne};
constexpr Key kCharacteristic{.name = "characteristic",
                              .about = "The share of the flow by opening",
                              .keywords = valve_characteristic_names,
                              .columns = {&kOpening, &kShare}};

constexpr auto kKeys = extended(kLinkKeys, &kBore, &kOpenLoss, &kKv, &kCv, &kInitialFlow,
                                &kCharacteristic, &kRecovery, &kOpening);

/// Takes the characteristic from a maker's table, and returns its largest value.
double read_capacities(Fields& fields, const Key& key, ValveData& valve) {
  fields.reject(kCharacteristic, "beside a table of kv or cv, which is the characteristic");
  std::vector<Curve::Knot> rows = fields.table(key).value_or(Curve()).knots();
  if (rows.empty()) return 1;
  const double largest = std::ranges::max(rows, {}, &Curve::Knot::y).y;
  if (largest == 0 || rows.back().x < 1 - 1e-9) {
    fields.error(key, "needs a row for the open valve, at 1 or 90 deg, that passes some flow");
    return 1;
  }
  // Makers' tables begin at the first notch.
  if (rows.front().x > 0) rows.insert(rows.begin(), {0, 0});
  if (rows.front().y > 0) fields.warn(key, "passes flow at opening 0, so the valve never shuts");
  for (Curve::Knot& row : rows) row.y /= largest;
  valve.characteristic = Curve(std::move(rows));
  return largest;
}

void read_characteristic(Fields& fields, ValveData& valve) {
  if (!fields.has(kCharacteristic)) return;
  if (!is_table(*fields.peek(kCharacteristic))) {
    const std::size_t named = fields.keyword(kCharacteristic).value_or(0);
    valve.characteristic = valve_characteristic(valve_characteristic_names()[named]);
    return;
  }
  std::optional<Curve> table = fields.table(kCharacteristic);
  if (!table) return;
  if (table->knots().size() < 2) {
    fields.error(kCharacteristic, "needs at least two rows");
  } else if ((*table)(0) >= kShutShare) {
    fields.warn(kCharacteristic,
                fmt::format("passes {:g} % of the flow at opening 0, so the valve never shuts",
                            100 * (*table)(0)));
  }
  valve.characteristic = std::move(*table);
}

void read_size(Fields& fields, ValveData& valve) {
  const double gravity = fields.context().model.medium.gravity;
  const Fields::Choices ways{&kOpenLoss, &kKv, &kCv, &kInitialFlow};
  if (!fields.require_any(ways, "for its size; loss goes with diameter")) return;
  const Key* way = fields.choose(ways);
  const bool tabulated = (way == &kKv || way == &kCv) && is_table(*fields.peek(*way));
  if (!tabulated) read_characteristic(fields, valve);
  if (way == &kOpenLoss) {
    valve.resistance = read_open_resistance(fields);
    return;
  }
  const double size = tabulated ? read_capacities(fields, *way, valve) : fields.required(*way);
  fields.reject(kBore, "unless the valve is sized by loss");
  if (way == &kKv) {
    valve.resistance = resistance_from_kv(size, gravity);
  } else if (way == &kCv) {
    valve.resistance = resistance_from_cv(size, gravity);
  } else {
    if (fields.in_gas())
      fields.error(kInitialFlow,
                   "cannot size a valve for a gas, which may choke; use solve on its kv");
    if (size == 0)
      fields.error(kInitialFlow, "cannot be zero; give the valve a size, and opening: 0");
    if (fields.context().model.analysis.from_rest) {
      fields.error(
          kInitialFlow,
          "needs a steady state, and start: rest solves none; use diameter and loss, kv or cv");
    }
    valve.initial_flow = size;
  }
}

void read_valve(Fields& fields, Link& link) {
  ValveData valve;
  read_size(fields, valve);
  if (fields.in_gas()) {
    fields.reject(kRecovery, "in a gas, which chokes at the speed of sound");
  } else if (const std::optional<double> factor = fields.quantity(kRecovery)) {
    valve.choke = Choke(*factor, fields.context().model.medium);
  }
  valve.opening = fields.quantity(kOpening).value_or(1);
  if (valve.initial_flow && (link.closed || valve.characteristic(valve.opening) < kShutShare)) {
    fields.error(kInitialFlow,
                 "cannot size a valve that starts shut; use diameter and loss, kv or cv");
  }
  link.device = std::make_unique<Valve>(std::move(valve));
  make_compressible(fields, link);
}

}  // namespace

extern constexpr ElementType<Link> kValveType{{"valve", kKeys}, read_valve, Fluids::both};

}  // namespace pipewave::io
