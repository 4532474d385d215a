// Turn results files into a page, or into sheets. Both calls throw pipewave::Error, and then leave
// earlier output as it was. They replace only files that they wrote.
#pragma once

#include <pipewave/error.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace pipewave {

struct ReportOptions {
  enum class Units { si, us, as_in_the_case };

  /// If empty: the first results file's name with `.html`, in the current folder.
  std::filesystem::path output;
  /// Those in which the page opens; its reader can change them.
  Units units = Units::as_in_the_case;
};

/// Writes one HTML file that needs no other, and returns its path. Several files are overlaid.
std::filesystem::path report(const std::vector<std::filesystem::path>& results,
                             const ReportOptions& options = {});

struct ExportOptions {
  /// It is made if it is missing. If empty: `NAME_csv`, in the current folder.
  std::filesystem::path folder;
  /// Write `1,5;2,5`, for a spreadsheet with German or Russian settings.
  bool decimal_comma = false;
  /// Called often, on the calling thread. Returning false ends the export, with nothing written.
  std::function<bool()> keep_going;
};

struct Export {
  std::filesystem::path folder;
  std::vector<std::filesystem::path> files;
  std::vector<std::string> warnings;
  bool interrupted = false;
};

/// Writes each time series and each table as a CSV file, in the case's `units`.
Export export_csv(const std::filesystem::path& results, const ExportOptions& options = {});
Export export_csv(const std::filesystem::path& results, const ExportOptions& options,
                  ReportOptions::Units units);

}  // namespace pipewave
