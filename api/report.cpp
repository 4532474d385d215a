#include <fmt/format.h>
#include <pipewave/report.h>

#include <algorithm>
#include <optional>
#include <system_error>

#include "api/public_errors.h"
#include "io/export/export.h"
#include "io/output/staged_file.h"
#include "io/report/page.h"
#include "io/text/text.h"
#include "io/view/stored_file.h"
#include "io/view/stored_units.h"

namespace pipewave {
namespace {

namespace fs = std::filesystem;

/// Returns whether the folder is new.
bool make_folder(const fs::path& folder) {
  std::error_code error;
  const bool made = fs::create_directory(folder, error);
  if (error) {
    throw InputError(fmt::format("cannot make the folder \"{}\": {}",
                                 io::printable(folder.string()), error.message()));
  }
  return made;
}

/// Nothing leaves the choice to the case.
std::optional<bool> is_us(ReportOptions::Units units) {
  if (units == ReportOptions::Units::as_in_the_case) return std::nullopt;
  return units == ReportOptions::Units::us;
}

/// Sheets of an earlier export would pass for this one's.
void warn_of_leftovers(Export& done) {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(done.folder, ignored)) {
    if (entry.path().extension() != ".csv" ||
        std::ranges::find(done.files, entry.path()) != done.files.end())
      continue;
    done.warnings.push_back(fmt::format("\"{}\" was there before, and is no part of this export",
                                        io::printable(entry.path().string())));
  }
}

}  // namespace

fs::path report(const std::vector<fs::path>& results, const ReportOptions& options) {
  return api::with_public_errors([&] {
    const std::string page = io::report_page(results, is_us(options.units));
    const fs::path target =
        options.output.empty() ? results[0].filename().replace_extension(".html") : options.output;
    // "report a.h5 -o b.h5" is one slip away from "report a.h5 b.h5".
    if (target.extension() == ".h5" || target.extension() == ".yaml" ||
        target.extension() == ".inp") {
      throw InputError(fmt::format("cannot write \"{}\": a report is a page, so name it *.html",
                                   io::printable(target.string())));
    }
    io::StagedFile staged(target, results, {"a report of pipewave", io::is_report});
    staged.write(page);
    return staged.publish();
  });
}

Export export_csv(const fs::path& results, const ExportOptions& options) {
  return export_csv(results, options, ReportOptions::Units::as_in_the_case);
}

Export export_csv(const fs::path& results, const ExportOptions& options,
                  ReportOptions::Units units) {
  return api::with_public_errors([&] {
    const io::StoredFile file(results);
    Export done{options.folder.empty() ? fs::path(results.stem().string() + "_csv")
                                       : options.folder};
    const bool new_folder = make_folder(done.folder);
    const auto remove_if_new = [&] {
      if (std::error_code ignored; new_folder) fs::remove(done.folder, ignored);
    };
    try {
      io::Workbook book{.folder = done.folder,
                        .source = results,
                        .decimal_comma = options.decimal_comma,
                        .keep_going = options.keep_going};
      io::reading_contents(
          file, [&] { io::export_sheets(file, book, io::units_for(file, is_us(units))); });
      done.files = book.publish();
    } catch (const io::Workbook::Interrupted&) {
      remove_if_new();
      return Export{.folder = done.folder, .interrupted = true};
    } catch (...) {
      remove_if_new();
      throw;
    }
    if (const std::string status = file.text("status"); status != "complete") {
      done.warnings.push_back(fmt::format(
          "the results are marked {}, and cover only a part of the run", io::in_quotes(status)));
    }
    warn_of_leftovers(done);
    return done;
  });
}

}  // namespace pipewave
