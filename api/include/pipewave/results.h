// Read a results file:
//
//   const auto results = pipewave::Results::open("main.h5");
//   const std::vector<double> head = results.history("head", "gate");
//
// The names are those of the manual's page on the results file, and values are in SI. A name that
// the file lacks throws pipewave::Error.
#pragma once

#include <pipewave/error.h>

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace pipewave {

/// It never changes, is cheap to copy, and may be used from several threads.
class Results {
 public:
  /// Refuses a file that is not pipewave's, is cut short, or is of a newer format.
  [[nodiscard]] static Results open(const std::filesystem::path& file);
  /// One group of a study's file: `runs/DESIGN/SCENARIO` or `worst/DESIGN`.
  [[nodiscard]] static Results open(const std::filesystem::path& file, const std::string& group);

  /// Whether there is such a dataset, table or column, or root attribute.
  [[nodiscard]] bool has(const std::string& name) const;

  /// A root attribute, such as `status` or `time_step`.
  [[nodiscard]] std::string text(const std::string& attribute) const;
  [[nodiscard]] double number(const std::string& attribute) const;

  /// A whole dataset, such as `time` or `extremes/head_max`. One of two axes comes row by row.
  [[nodiscard]] std::vector<double> numbers(const std::string& dataset) const;
  /// A dataset of text, such as `node` or `events/what`.
  [[nodiscard]] std::vector<std::string> texts(const std::string& dataset) const;
  /// One element's values in a dataset of two axes: by time, or in a sweep by run.
  [[nodiscard]] std::vector<double> history(const std::string& dataset,
                                            const std::string& id) const;

 private:
  friend class Case;
  struct File;
  explicit Results(std::shared_ptr<const File> file);

  std::shared_ptr<const File> file_;
};

}  // namespace pipewave
