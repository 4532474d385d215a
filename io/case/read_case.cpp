#include "io/case/read_case.h"

#include <fmt/format.h>

#include <charconv>
#include <utility>

#include "io/case/sections.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr double kNewestFormat = 1;

constexpr Key kTitle{.name = "title", .about = "A name for the case", .shape = Key::Shape::text};
constexpr Key kDescription{
    .name = "description", .about = "Any text for its readers", .shape = Key::Shape::text};
constexpr Key kNetworkFile{
    .name = "file", .about = "Relative to the case", .shape = Key::Shape::text};
constexpr Key kVersion{.name = "version",
                       .about = "The EPANET whose reading is followed: 2.2 or 2.3",
                       .shape = Key::Shape::text};
constexpr std::array kNetworkKeyList{&kVersion, &kNetworkFile};
constexpr KeyTable kNetworkKeys{"network", kNetworkKeyList};
constexpr Key kNetwork{.name = "network",
                       .about = "An EPANET file, relative to the case",
                       .section = &kNetworkKeys,
                       .shape = Key::Shape::text};
constexpr Key kFormat{"format",
                      "The version of the case format",
                      &kNumber,
                      {kNewestFormat, kNewestFormat, false, "1"}};
constexpr std::array kKeyList{&kTitle,          &kDescription, &kFormat,   &kFluid,
                              &kEnvironment,    &kDefaults,    &kNodes,    &kLinks,
                              &kEvents,         &kAnalysis,    &kOutput,   &kNetwork,
                              &kConventions,    &kTimes,       &kPatterns, &kDemandMultiplier,
                              &kPressureDriven, &kControls,    &kRules,    &kLimits,
                              &kControllers,    &kSolve,       &kSweep,    &kScenarios,
                              &kDesigns,        &kScreen,      &kUnits,    &kReport,
                              &kMeasured,       &kCalibrate};

/// Refuses what would make every other message misleading.
void check_readable(const Value& root) {
  if (const Value* format = root.find(kFormat.name);
      format != nullptr && parse_number(format->text).value > kNewestFormat) {
    refuse(
        format->place(),
        fmt::format("format {} is newer than this program, which reads format {}; upgrade pipewave",
                    described(*format), kNewestFormat));
  }
}

const Value* child(const Value& parent, std::string_view key) {
  if (parent.is_list()) {
    std::size_t index = parent.count;
    std::from_chars(key.data(), key.data() + key.size(), index);
    return index < parent.count ? &parent.children()[index] : nullptr;
  }
  const Value* exact = parent.find_id(key);
  return exact != nullptr ? exact : parent.find(key);
}

std::vector<std::string> joined(std::vector<std::string> lines, const Diagnostics& more) {
  for (std::string& line : more.lines()) lines.push_back(std::move(line));
  return lines;
}

/// Reads a section whose values go into the list of inputs.
void listing(void (*read)(Fields&), Fields& top) {
  top.context().lists_inputs = top.context().wants_inputs;
  read(top);
  top.context().lists_inputs = false;
}

ReadCase read_with(Context context) {
  const Document& document = context.document;
  check_readable(document.root());
  note_code_page(context, *document.root().source);
  Fields top(context, &document.root(), kCaseKeys, {"the case"});
  top.quantity(kFormat);
  top.text(kDescription);
  if (top.has(kNetwork) && top.peek(kNetwork)->is_map()) top.section(kNetwork).check_all();
  context.model.title = trimmed(top.text(kTitle).value_or(""));
  listing(read_medium, top);
  read_units(top);
  read_times(top);
  listing(read_analysis, top);
  read_network(top);
  read_controls(top);
  listing(read_controllers, top);
  read_events(top);
  read_stop(top);
  read_output(top);
  listing(read_limits, top);
  read_measured(top);
  read_presentation(top);
  context.errors.throw_if_any();
  context.units.warn(context.warnings);
  return {std::move(context.model), joined(document.remarks().warnings, context.warnings),
          joined(document.remarks().notes, context.notes), document.files()};
}

}  // namespace

extern constexpr KeyTable kCaseKeys{"case", kKeyList};

ReadCase read_case(const Document& document, std::vector<OverrideRead>* overrides) {
  return read_with({document, overrides});
}

ReadCase read_for_trial(const Document& document) {
  return read_with({.document = document, .wants_inputs = false});
}

InputError locate(const Document& document, const ModelError& error) {
  const Value* value = &document.root();
  for (const std::string& key : error.keys()) {
    const Value* next = child(*value, key);
    if (next == nullptr) break;
    value = next;
  }
  return InputError(
      illustrated(value->count > 0 ? value->key_place() : value->place(), error.what()));
}

}  // namespace pipewave::io
