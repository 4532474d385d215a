#include "io/case/sections.h"

#include <fmt/format.h>

#include "io/case/condition.h"
#include "io/case/fields/table.h"

namespace pipewave::io {
namespace {

constexpr Key kNode{
    .name = "node", .about = "Where a pressure or a head was measured", .shape = Key::Shape::text};
constexpr Key kLink{.name = "link",
                    .about = "Where a flow was measured: at a pipe's from end",
                    .shape = Key::Shape::text};
constexpr Key kClock{"time", "The instrument's time", &kTime};
constexpr Key kOffset{"time_offset", "What is added to the instrument's time to give the run's",
                      &kTime};
constexpr Key kPressureValue{"pressure", "A gauge pressure, or a table of it by time", &kPressure};
constexpr Key kHeadValue{"head", "A head, or a table of it by time", &kHeadLevel};
constexpr Key kFlowValue{"flow", "A flow, or a table of it by time", &kFlow};

constexpr Key logged(const Key& value) {
  Key key = value;
  key.columns = {&kClock, &value};
  key.is_log = true;
  return key;
}

constexpr Key kPressures = logged(kPressureValue);
constexpr Key kHeads = logged(kHeadValue);
constexpr Key kFlows = logged(kFlowValue);
constexpr std::array kKeyList{&kLink, &kPressures, &kHeads, &kFlows, &kOffset, &kNode};
constexpr KeyTable kKeys{"measurement", kKeyList};

void read_measurement(Context& context, const Value& entry) {
  static constexpr auto kKinds = std::to_array<Named>(
      {{&kPressures, Quantity::pressure}, {&kHeads, Quantity::head}, {&kFlows, Quantity::flow}});
  Fields fields(context, &entry, kKeys, {"measurement", &entry});
  const std::optional<Element> subject =
      read_subject(fields, kNode, kLink, "to say where it was taken");
  const Named* kind = choose_quantity(fields, kKinds, "to give its readings");
  if (!subject || kind == nullptr) return;
  const Key& key = *kind->key;
  if ((&key == &kFlows) != (subject->kind == Element::Kind::link))
    fields.error(
        key, fmt::format("does not apply to {}; links have a flow, and nodes a head and a pressure",
                         context.model.label(*subject)));
  if (&key == &kFlows && fields.in_gas())
    fields.error(key, "of a gas cannot be compared; use a pressure");
  const bool by_time = is_table(*fields.peek(key));
  Curve readings =
      by_time ? fields.table(key).value_or(Curve()) : Curve({{0, fields.required(key)}});
  if (!by_time) fields.reject(kOffset, "on a single reading, which is of the start");
  context.model.measured.push_back({{*subject, kind->quantity},
                                    std::string(entry.key),
                                    std::move(readings),
                                    fields.quantity(kOffset).value_or(0)});
}

}  // namespace

constexpr Key kMeasured{.name = "measured",
                        .about = "Readings to compare the run with",
                        .section = &kKeys,
                        .shape = Key::Shape::by_id};

void read_measured(Fields& top) {
  const std::span<const Value> entries = top.items(kMeasured);
  check_ids(top.context(), IdIndex(entries), "measurement");
  for (const Value& entry : entries) read_measurement(top.context(), entry);
  for (const Key* study : {&kSolve, &kSweep, &kScenarios, &kDesigns, &kScreen}) {
    if (top.has(kCalibrate) && top.has(*study))
      top.error(
          kCalibrate,
          fmt::format("cannot stand beside {}; fit first, and then give the case the fitted values",
                      study->name));
  }
}

}  // namespace pipewave::io
