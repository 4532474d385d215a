#include "io/case/elements/valve.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "io/case/elements/bore.h"
#include "io/case/fields/table.h"
#include "io/case/registry.h"

namespace pipewave::io {
namespace {

using namespace valve_keys;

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
constexpr Key kInitialFlow{
    "initial_flow", "The steady flow for which the valve is sized", &kFlow, {}, kUsualFlow};

constexpr auto kKeys = extended(kLinkKeys, &kBore, &kOpenLoss, &kKv, &kCv, &kInitialFlow,
                                &kCharacteristic, &kRecovery, &kOpening);

/// Takes the characteristic from a maker's table, and returns its largest value.
double read_capacities(Fields& fields, const Key& key, ValveData& valve) {
  fields.reject(kCharacteristic, "beside a table of kv or cv, which is the characteristic");
  std::vector<Curve::Knot> rows = fields.rows_from_origin(key);
  if (rows.empty()) return 1;
  const double largest = std::ranges::max(rows, {}, &Curve::Knot::y).y;
  if (largest == 0 || rows.back().x < 1 - 1e-9) {
    fields.error(key, "needs a row for the open valve, at 1 or 90 deg, that passes some flow");
    return 1;
  }
  if (rows.front().y > 0) fields.warn(key, "passes flow at opening 0, so the valve never shuts");
  for (Curve::Knot& row : rows) row.y /= largest;
  valve.characteristic = Curve(std::move(rows));
  return largest;
}

void read_size(Fields& fields, ValveData& valve) {
  const double gravity = fields.context().model.medium.gravity;
  const Fields::Choices ways{&kOpenLoss, &kKv, &kCv, &kInitialFlow};
  if (!fields.require_any(ways, "for its size; loss goes with diameter")) return;
  const Key* way = fields.choose(ways);
  const bool tabulated = (way == &kKv || way == &kCv) && is_table(*fields.peek(*way));
  if (!tabulated) valve.characteristic = read_characteristic(fields);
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
  valve.choke = read_choke(fields);
  valve.opening = fields.quantity_or(kOpening, 1);
  if (valve.initial_flow && (link.closed || valve.characteristic(valve.opening) < kShutShare)) {
    fields.error(kInitialFlow,
                 "cannot size a valve that starts shut; use diameter and loss, kv or cv");
  }
  link.device = std::make_unique<Valve>(std::move(valve));
  make_compressible(fields, link);
}

}  // namespace

Curve read_characteristic(Fields& fields) {
  if (!fields.has(kCharacteristic) || !is_table(*fields.peek(kCharacteristic)))
    return valve_characteristic(
        valve_characteristic_names()[fields.keyword(kCharacteristic).value_or(0)]);
  std::optional<Curve> table = fields.table(kCharacteristic);
  if (!table) return valve_characteristic("linear");
  if (table->knots().size() < 2) {
    fields.error(kCharacteristic, "needs at least two rows");
  } else if ((*table)(0) >= kShutShare) {
    fields.warn(kCharacteristic,
                fmt::format("passes {:g} % of the flow at opening 0, so the valve never shuts",
                            100 * (*table)(0)));
  }
  return std::move(*table);
}

std::optional<Choke> read_choke(Fields& fields) {
  if (fields.in_gas()) {
    fields.reject(kRecovery, "in a gas, which chokes at the speed of sound");
  } else if (const std::optional<double> factor = fields.quantity(kRecovery)) {
    return Choke(*factor, fields.context().model.medium);
  }
  return {};
}

extern constexpr ElementType<Link> kValveType{{"valve", kKeys}, read_valve, Fluids::both};

}  // namespace pipewave::io
