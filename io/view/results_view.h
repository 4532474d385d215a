// Results as their readers see them, wherever they are kept.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "models/errors.h"
#include "models/results/table.h"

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

/// Every failure throws UnreadableFile, which names the results.
class ResultsView {
 public:
  using TakeRow = std::function<void(std::size_t, std::span<const double>)>;

  virtual ~ResultsView() = default;

  /// For messages: a file's path, or other words for the place.
  [[nodiscard]] virtual std::string name() const = 0;

  /// What the root holds, in the order of writing.
  [[nodiscard]] virtual std::vector<Attribute> attributes() const = 0;
  [[nodiscard]] virtual std::vector<std::string> table_names() const = 0;
  [[nodiscard]] virtual std::vector<Outline> datasets() const = 0;

  [[nodiscard]] virtual std::optional<Attribute> attribute(const std::string& name) const = 0;
  /// Whether there is such a dataset, table or column.
  [[nodiscard]] virtual bool has(const std::string& path) const = 0;
  /// A whole dataset, such as `head` or `extremes/id`, by rows.
  [[nodiscard]] virtual Column column(const std::string& path) const = 0;
  [[nodiscard]] virtual Table table(const std::string& name) const = 0;
  /// Hands over a dataset of two axes row by row, with little more of it in memory.
  virtual void scan(const Outline& matrix, const TakeRow& take) const = 0;

  /// An attribute that is text; empty if there is none.
  [[nodiscard]] std::string text(const std::string& name) const;
  [[nodiscard]] std::vector<double> numbers(const std::string& path) const;
  [[nodiscard]] std::vector<std::string> texts(const std::string& path) const;
  [[nodiscard]] UnreadableFile refusal(const std::string& cause) const;
};

/// Calls `action`. If the parts prove not to fit one another, that is UnreadableFile too.
template <class Action>
auto reading_contents(const ResultsView& results, const Action& action) {
  const auto damaged = [&](const std::exception& cause) {
    return results.refusal(std::string("it has been changed or damaged (") + cause.what() + ")");
  };
  try {
    return action();
  } catch (const std::out_of_range& cause) {
    throw damaged(cause);
  } catch (const std::bad_variant_access& cause) {
    throw damaged(cause);
  }
}

}  // namespace pipewave::io
