#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "models/errors.h"
#include "models/results.h"

namespace pipewave::io {

[[nodiscard]] inline std::size_t rows_of(const Column& column) {
  return std::visit([](const auto& values) { return values.size(); }, column.values);
}

/// To the user this is bad input, unlike a failure to write.
class UnreadableFile : public FileError {
 public:
  using FileError::FileError;
};

/// A dataset of the root, without its values.
struct Outline {
  std::string name;
  std::string units;
  std::string long_name;
  std::vector<std::string> axes;  // none if it is an axis itself
  std::size_t rows = 0;
  std::size_t columns = 1;
};

/// A results file, open for reading. Every failure throws UnreadableFile, which names the file.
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
  [[nodiscard]] std::vector<std::string> texts(const std::string& path) const;

  /// What the root holds, in the order of writing.
  [[nodiscard]] std::vector<Attribute> attributes() const;
  [[nodiscard]] std::vector<std::string> table_names() const;
  [[nodiscard]] std::vector<Outline> datasets() const;

  /// Hands over a dataset of two axes row by row, with little of it in memory.
  void scan(const Outline& matrix,
            const std::function<void(std::size_t, std::span<const double>)>& take) const;
  [[nodiscard]] const std::filesystem::path& path() const;

 private:
  struct Open;
  std::unique_ptr<Open> open_;
};

/// Calls `action`. If the file's parts prove not to fit one another, that is UnreadableFile too.
template <class Action>
auto reading_contents(const StoredFile& file, const Action& action) {
  const auto refusal = [&](const std::exception& cause) {
    return UnreadableFile("cannot read \"" + file.path().string() +
                          "\": it has been changed or damaged (" + cause.what() + ")");
  };
  try {
    return action();
  } catch (const std::out_of_range& cause) {
    throw refusal(cause);
  } catch (const std::bad_variant_access& cause) {
    throw refusal(cause);
  }
}

}  // namespace pipewave::io
