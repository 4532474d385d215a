#include "io/case/studies/study.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/case/sections.h"
#include "io/case/studies/parameter.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kMostUnknowns = 20;
constexpr Key kPaths{.name = "vary",
                     .about = "The values to fit, by path, each with its [least, greatest]",
                     .shape = Key::Shape::by_id};
constexpr Key kOffset{.name = "time_offset",
                      .about = "The [least, greatest] that may be added to the measured times",
                      .measure = &kTime,
                      .shape = Key::Shape::pair};
constexpr std::array kKeyList{&kOffset, &kPaths};
constexpr KeyTable kKeys{"calibrate", kKeyList};

std::vector<Draft> read_drafts(Fields& fields) {
  std::vector<Draft> drafts;
  for (const Value& entry : fields.items(kPaths)) {
    const std::string path(trimmed(entry.key));
    const auto same = [&](const Draft& other) { return other.parameter.path == path; };
    if (!entry.is_list() || entry.count != 2) {
      fields.error(entry.place(), kPaths,
                   fmt::format("needs [least, greatest] for {}", printable(path)));
    } else if (std::ranges::any_of(drafts, same)) {
      fields.error(entry.key_place(), kPaths, fmt::format("has {} twice", printable(path)));
    } else {
      drafts.push_back(
          {{path, entry.key_place()}, {entry.children().data(), &entry.children()[1]}, {}, true});
    }
  }
  if (drafts.size() > kMostUnknowns)
    fields.error(kPaths, fmt::format("can fit at most {} values", kMostUnknowns));
  return drafts;
}

CalibrationPlan::Unknown unknown_of(const Parameter& parameter, double one, double other) {
  if (one == other)
    refuse(parameter.place,
           fmt::format("the two bounds of {} must differ", printable(parameter.path)));
  return {parameter, std::min(one, other), std::max(one, other)};
}

}  // namespace

constexpr Key kCalibrate{
    .name = "calibrate", .about = "Values to fit to what was measured", .section = &kKeys};

std::optional<CalibrationPlan> read_calibration(const Document& document) {
  const Value* section = document.root().find(kCalibrate.name);
  if (section == nullptr || section->is_null()) return std::nullopt;
  Context context{document};
  Fields fields(context, section, kKeys, {kCalibrate.name});
  std::vector<Draft> drafts = read_drafts(fields);
  const std::optional<std::array<double, 2>> offsets = fields.pair(kOffset);
  context.errors.throw_if_any();
  CalibrationPlan plan{.place = section->key_place()};
  if (drafts.empty() && !offsets) refuse(plan.place, "calibrate needs vary or time_offset");
  const Model model = resolve(document, drafts);
  if (model.measured.empty()) refuse(plan.place, "calibrate needs readings to fit; add measured");
  for (const Draft& draft : drafts)
    plan.unknowns.push_back(unknown_of(draft.parameter, draft.values[0], draft.values[1]));
  if (!offsets) return plan;
  if (model.analysis.type == Analysis::Type::steady)
    refuse(fields.place(kOffset), "time_offset has no effect on a steady state");
  plan.time_offset = unknown_of({std::string(kOffset.name), fields.place(kOffset), &kTime},
                                (*offsets)[0], (*offsets)[1]);
  return plan;
}

}  // namespace pipewave::io
