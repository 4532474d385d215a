#include "io/report/page.h"
#include "io/view/stored_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "io/output/staged_file.h"
#include "io/report/assets.h"
#include "io/report/contents.h"
#include "io/report/wordings.h"
#include "io/text/text.h"
#include "io/view/stored_units.h"
#include "io/view/study_groups.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kMostOverlaid = 6;    // the colours that stay apart
constexpr std::size_t kMostListed = 40;     // scenarios with their inputs
constexpr std::size_t kMostCompared = 300;  // nodes, if each scenario is to have its pipes too
constexpr std::size_t kLongestCase = 100000;

// The policy forbids every request, whatever the page may come to hold. The text up to it tells a
// report from other pages, so it must stay as it is.
constexpr std::string_view kPage = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=1040">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{plot_style}
{style}</style>
</head>
<body>
<noscript>This report is drawn by JavaScript. Save it, and open it in a browser.</noscript>
<main></main>
<details id="licence"><summary>Plots by dygraphs, under the MIT licence</summary><pre>{licence}</pre></details>
<script id="results" type="application/json">{data}</script>
<script>{plot_script}</script>
<script>{script}</script>
</body>
</html>
)";

std::string with_escapes(std::string_view text, std::string_view less_than,
                         std::string_view ampersand) {
  std::string safe;
  safe.reserve(text.size());
  for (const char letter : text) {
    if (letter == '<' || letter == '&') {
      safe += letter == '<' ? less_than : ampersand;
    } else {
      safe += letter;
    }
  }
  return safe;
}

std::string as_html(std::string_view text) { return with_escapes(text, "&lt;", "&amp;"); }

nlohmann::json contents_of(const ResultsView& file, double share) {
  nlohmann::json run{{"file", std::filesystem::path(file.name()).filename().string()}};
  for (const Attribute& attribute : file.attributes()) {
    std::visit([&](const auto& value) { run["about"][attribute.name] = value; }, attribute.value);
  }
  if (file.text("case").size() > kLongestCase) run["about"].erase("case");
  add_tables(file, share, run);
  if (is_study(file)) return run;
  if (file.has("run")) {
    add_sweep(file, share, run);
    return run;
  }
  for (const char* table : {"extremes", "pipes", "equipment", "peaks"}) {
    if (!file.has(table)) throw std::out_of_range(fmt::format("it has no table \"{}\"", table));
  }
  add_histories(file, share, run);
  return run;
}

/// The worst of each design stands for a run. Beside it goes its most harmful run that has rows.
void add_study(const StoredFile& file, nlohmann::json& data) {
  const std::vector<std::string> designs = file.texts("design");
  data["study"] = contents_of(file, 1);
  data["study"]["designs"] = designs;
  data["study"]["scenarios"] = file.texts("scenario");
  data["runs"] = data["cases"] = nlohmann::json::array();
  std::vector<KeptGroup> kept = kept_runs(file);
  std::ranges::stable_sort(kept, {}, &KeptGroup::rank);
  data["scenarios"] = nlohmann::json::array();
  for (const KeptGroup& run : kept) {
    const StoredFile group(file.name(), run.path);
    if (run.design != designs.front() || data["scenarios"].size() == kMostListed ||
        !group.has("inputs"))
      continue;
    nlohmann::json tables{{"inputs", whole_table(group, "inputs")}};
    for (const char* name : {"pipes", "draws"}) {
      if (group.has(name) && group.numbers("extremes/elevation").size() <= kMostCompared)
        tables[name] = whole_table(group, name);
    }
    data["scenarios"].push_back({{"name", run.scenario}, {"tables", std::move(tables)}});
  }
  const double share = 0.5 / static_cast<double>(std::min(designs.size(), kMostOverlaid));
  for (const std::string& design : designs) {
    const StoredFile worst(file.name(), "worst/" + design);
    if (!worst.has("extremes") || worst.numbers("peaks/pressure").empty() ||
        data["runs"].size() == kMostOverlaid)
      continue;
    data["runs"].push_back(contents_of(worst, share));
    if (const auto run = std::ranges::find(kept, design, &KeptGroup::design); run != kept.end())
      data["cases"].push_back(contents_of(StoredFile(file.name(), run->path), share));
  }
}

}  // namespace

bool is_report(const std::filesystem::path& file) {
  const std::string_view opening = kPage.substr(0, kPage.find("default-src"));
  return first_bytes(file, opening.size()) == opening;
}

std::string report_page(std::span<const std::filesystem::path> files,
                        std::optional<bool> us_units) {
  if (kPlotScript.empty()) {
    throw InputError(
        "this pipewave was built without dygraphs, so it cannot write a report; build it with "
        "DYGRAPHS_DIR set");
  }
  if (files.empty() || files.size() > kMostOverlaid) {
    throw InputError(fmt::format("a report takes from 1 to {} results files", kMostOverlaid));
  }
  nlohmann::json data;
  std::string title;
  for (const std::filesystem::path& path : files) {
    const StoredFile file(path);
    if (title.empty()) title = file.text("title");
    if (is_study(file)) {
      if (files.size() > 1)
        throw InputError(
            fmt::format("\"{}\" is a study, which overlays its own designs; report it alone",
                        printable(path.string())));
      reading_contents(file, [&] { add_study(file, data); });
      break;
    }
    data["runs"].push_back(reading_contents(
        file, [&] { return contents_of(file, 1.0 / static_cast<double>(files.size())); }));
    if (data["runs"].back().contains("sweep") != data["runs"][0].contains("sweep")) {
      throw InputError(fmt::format(
          "\"{}\" cannot be overlaid on \"{}\": one is a sweep, and the other a single run",
          printable(path.string()), printable(files[0].string())));
    }
    if (data["runs"].back()["about"].contains("scale_height") !=
        data["runs"][0]["about"].contains("scale_height")) {
      throw InputError(fmt::format(
          "\"{}\" cannot be overlaid on \"{}\": one holds a gas, and the other a liquid",
          printable(path.string()), printable(files[0].string())));
    }
  }
  add_unit_systems(units_for(StoredFile(files[0]), us_units),
                   !data["runs"].empty() && data["runs"][0]["about"].contains("scale_height"),
                   data);
  // Inside a script, only a "<" can end the element.
  const std::string json = with_escapes(
      data.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace), "\\u003c", "&");
  return fmt::format(
      kPage, fmt::arg("title", as_html(title.empty() ? files[0].filename().string() : title)),
      fmt::arg("plot_style", kPlotStyle), fmt::arg("style", kPageStyle),
      fmt::arg("licence", as_html(kPlotLicence)), fmt::arg("data", json),
      fmt::arg("plot_script", kPlotScript), fmt::arg("script", kPageScript));
}

}  // namespace pipewave::io
