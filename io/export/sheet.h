// A table as CSV files that spreadsheets open as they are meant.
#pragma once

#include <cstddef>
#include <deque>
#include <filesystem>
#include <fstream>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/output/staged_file.h"

namespace pipewave::io {

/// The files of one export. None takes its name before all are whole.
struct Workbook {
  /// Thrown through the export when `keep_going` returns false.
  struct Interrupted {};

  std::filesystem::path folder;
  std::filesystem::path source;                  // never to be replaced
  bool decimal_comma = false;                    // and a semicolon between cells
  std::size_t most_rows = std::size_t{1} << 20;  // of Excel and LibreOffice
  std::size_t most_columns = std::size_t{1} << 14;
  std::function<bool()> keep_going;
  std::deque<StagedFile> files;

  std::vector<std::filesystem::path> publish();
};

/// Writes NAME.csv, or NAME_part1.csv and so on if the table is too large for a spreadsheet. Each
/// part has the header and the first column. Cells are given row by row.
class Sheet {
 public:
  Sheet(Workbook& book, std::string_view name, std::vector<std::string> header, std::size_t rows);

  /// An empty cell for what is not a number.
  void add(double number);
  void add(std::string_view text);
  /// Throws FileError unless everything was written.
  void close();

 private:
  void begin_parts();
  [[nodiscard]] std::string header_line(std::size_t part) const;
  void put(std::string_view cell);

  Workbook& book_;
  std::string name_;
  std::vector<std::string> header_;
  std::size_t across_;  // parts side by side
  bool divided_;
  std::vector<std::ofstream> streams_;
  std::size_t parts_ = 0;
  std::size_t row_ = 0;  // in the present parts, with their header
  std::size_t column_ = 0;
};

}  // namespace pipewave::io
