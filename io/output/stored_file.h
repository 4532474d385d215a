#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/results.h"

namespace pipewave::io {

/// A results file, open for reading. Every failure throws FileError, which names the file.
class StoredFile {
 public:
  /// Refuses a file that is not ours, is cut short, or is of a newer format.
  explicit StoredFile(const std::filesystem::path& path);
  ~StoredFile();

  /// A root attribute, if there is one.
  [[nodiscard]] std::optional<Attribute> attribute(const std::string& name) const;
  /// A root attribute that is text; empty if there is none.
  [[nodiscard]] std::string text(const std::string& name) const;
  /// Whether there is such a dataset or group in the root.
  [[nodiscard]] bool has(const std::string& name) const;
  /// A whole dataset, such as `head` or `extremes/id`, by rows.
  [[nodiscard]] Column column(const std::string& path) const;
  [[nodiscard]] std::vector<double> numbers(const std::string& path) const;
  [[nodiscard]] Table table(const std::string& name) const;

 private:
  struct Open;
  std::unique_ptr<Open> open_;
};

}  // namespace pipewave::io
