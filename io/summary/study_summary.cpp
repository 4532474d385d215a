#include "io/summary/study_summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "io/summary/event_lines.h"
#include "io/summary/pressure_unit.h"
#include "io/summary/verdict_lines.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kMostScreened = 10;
constexpr std::size_t kDesignsAcross = 3;
constexpr std::size_t kMostMessages = 3;

/// All named scenarios, and then the screened ones that do most harm to any design.
std::vector<std::size_t> shown_scenarios(const StudyResults& results) {
  std::vector<std::size_t> shown(results.scenarios.size());
  std::iota(shown.begin(), shown.end(), 0);
  std::ranges::stable_sort(std::span(shown).subspan(results.named), {}, [&](std::size_t scenario) {
    std::int64_t best = INT64_MAX;
    for (std::size_t design = 0; design < results.designs.size(); ++design) {
      if (const std::int64_t rank = results.at(design, scenario).rank; rank > 0)
        best = std::min(best, rank);
    }
    return best;
  });
  shown.resize(std::min(shown.size(), results.named + kMostScreened));
  return shown;
}

std::string cell_of(const RunVerdict& run, bool screened, const PressureUnit& unit,
                    const UnitSystem& units) {
  if (!run.has_ended()) return run.exit_status == kNotRun ? "not run" : "FAILED";
  std::string text = fmt::format("{} to {}", unit.figure(run.lowest), unit.text(run.highest));
  if (run.tightest) {
    const Finding& finding = run.tightest->found;
    const double margin = std::abs(finding.margin());
    text = fmt::format("{}{} {} by {}", run.exit_status == kExceeded ? "EXCEEDS" : "keeps",
                       run.in_doubt ? "?" : "", finding.key(),
                       finding.is_pressure() ? unit.supported(margin, finding.error)
                                             : speed_text(finding, margin, units));
  }
  if (!screened) return text;
  return text + (run.tightest ? fmt::format("; {} new", run.newly_past) : "") +
         (run.swing > 0 ? fmt::format("; swing {:.1f} m", run.swing) : "");
}

std::string aligned(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], letters_in(row[i]));
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t i = 0; i + 1 < row.size(); ++i)
      text += row[i] + std::string(widths[i] + 3 - letters_in(row[i]), ' ');
    text += row.back() + "\n";
  }
  return text;
}

std::string verdict_table(const StudyResults& results, const PressureUnit& unit,
                          const UnitSystem& units) {
  const std::vector<std::size_t> shown = shown_scenarios(results);
  std::string text;
  for (std::size_t first = 0; first < results.designs.size(); first += kDesignsAcross) {
    std::vector<std::vector<std::string>> rows{{"Scenario"}};
    for (const std::size_t scenario : shown)
      rows.push_back({printable(results.scenarios[scenario])});
    for (std::size_t design = first;
         design < std::min(first + kDesignsAcross, results.designs.size()); ++design) {
      rows[0].push_back(printable(results.designs[design]));
      for (std::size_t i = 0; i < shown.size(); ++i)
        rows[i + 1].push_back(units.restate(
            cell_of(results.at(design, shown[i]), shown[i] >= results.named, unit, units)));
    }
    text += "\n" + aligned(rows);
  }
  if (const std::size_t rest = results.scenarios.size() - shown.size(); rest > 0)
    text += fmt::format("and {} that do less harm; see the table \"verdicts\"\n", rest);
  if (results.named < results.scenarios.size() &&
      std::ranges::any_of(
          results.runs, [](const RunVerdict& run) { return run.tightest.has_value(); }))
    text += "\"New\" counts the places past a limit that they kept before the event.\n";
  if (std::ranges::any_of(results.runs, &RunVerdict::in_doubt))
    text +=
        "A \"?\" marks a margin within its error, or a run that may have ended before its "
        "extremes.\n";
  return text + "\n";
}

std::string peak_line(std::string_view label, const std::optional<Placed<Peak>>& peak,
                      const StudyResults& results, const PressureUnit& unit) {
  if (!peak) return {};
  const Peak& found = peak->found;
  return line(
      label,
      fmt::format(
          "{} {} \"{}\"{}, in \"{}\"",
          unit.text(found.pressure, found.error > 0 ? std::optional(found.error) : std::nullopt),
          found.distance ? "in pipe" : "at node", peak->id,
          found.distance ? fmt::format(", {:.6g} m along", std::round(*found.distance * 10) / 10)
                         : "",
          results.scenarios[peak->scenario]));
}

std::string design_lines(const StudyResults& results, std::size_t design,
                         const PressureUnit& unit) {
  const std::size_t count = results.scenarios.size();
  const std::span runs = std::span(results.runs).subspan(design * count, count);
  const auto exceeded = std::ranges::count(runs, kExceeded, &RunVerdict::exit_status);
  const auto open = std::ranges::count(runs, false, &RunVerdict::has_ended);
  const DesignVerdict& own = results.by_design[design];
  std::string verdict;
  if (exceeded > 0) {
    verdict = fmt::format(": EXCEEDS its limits in {} of {}, at {}", exceeded,
                          counted(count, "scenario"), counted(own.places_past, "place"));
  } else if (open == 0 && runs.front().tightest) {
    verdict = std::ranges::any_of(runs, &RunVerdict::in_doubt)
                  ? ": keeps its limits, but not beyond doubt"
                  : ": keeps its limits in every scenario";
  }
  if (open > 0)
    verdict += fmt::format("{} {} did not end", verdict.empty() ? ":" : ";", counted(open, "run"));
  return line("Design", fmt::format("\"{}\"{}", results.designs[design], verdict)) +
         (own.solved.empty() ? "" : line("  solved", own.solved)) +
         peak_line("  highest", own.highest, results, unit) +
         peak_line("  lowest", own.lowest, results, unit);
}

std::string first_messages(std::string_view label, const StudyResults& results, bool failures) {
  std::string text;
  std::size_t count = 0;
  std::set<std::string_view> shown;
  for (std::size_t index = 0; index < results.runs.size(); ++index) {
    const RunVerdict& run = results.runs[index];
    if (run.message.empty() || has_failed(run.exit_status) != failures) continue;
    ++count;
    if (shown.size() == kMostMessages || !shown.insert(run.message).second) continue;
    text += line(
        "", fmt::format("\"{}\" in \"{}\": {}", results.designs[index / results.scenarios.size()],
                        results.scenarios[index % results.scenarios.size()], run.message));
  }
  return count == 0 ? ""
                    : line(label, fmt::format("in {}; see the table \"verdicts\"",
                                              counted(count, "run"))) +
                          text;
}

}  // namespace

std::string summarise_study(const StudyResults& results, const StudyOccasion& occasion) {
  double largest = 0;
  for (const RunVerdict& run : results.runs)
    largest = std::fmax(largest, std::fmax(run.highest, -run.lowest));
  const PressureUnit unit = PressureUnit::for_runs(largest).in(occasion.units);
  std::string text =
      (occasion.title.empty() ? "" : printable(occasion.title) + "\n") +
      line("Study", fmt::format("{} under {}{}", counted(results.designs.size(), "design"),
                                counted(results.scenarios.size(), "scenario"),
                                occasion.resumed > 0 ? fmt::format("; {} done earlier",
                                                                   counted(occasion.resumed, "run"))
                                                     : ""));
  if (results.named < results.scenarios.size() || occasion.idle > 0)
    text += line("Screened", fmt::format("{}; {} idle, and skipped",
                                         results.scenarios.size() - results.named, occasion.idle));
  if (!occasion.complete)
    text += line("INTERRUPTED", fmt::format("after {}; --resume does the rest",
                                            counted(results.counts().done, "run")));
  text += verdict_table(results, unit, occasion.units);
  std::string lines;
  for (std::size_t design = 0; design < results.designs.size(); ++design)
    lines += design_lines(results, design, unit);
  lines += first_messages("FAILED", results, true) + first_messages("Warnings", results, false);
  for (const std::string& warning : occasion.warnings) lines += line("Warning", warning);
  for (const std::string& note : occasion.notes) lines += line("Note", note);
  return text + occasion.units.restate(lines) +
         line("Results", occasion.saved.path.string() +
                             (occasion.saved.beside_earlier ? "; the earlier file is kept" : ""));
}

}  // namespace pipewave::io
