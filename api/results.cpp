#include <fmt/core.h>
#include <pipewave/results.h>

#include <algorithm>
#include <utility>

#include "api/public_errors.h"
#include "io/input/text.h"
#include "io/output/stored_file.h"

namespace pipewave {

struct Results::File : io::StoredFile {
  using StoredFile::StoredFile;

  [[noreturn]] void lacks(std::string_view kind, const std::string& name,
                          const std::string& hint = "") const {
    throw Error(Error::Kind::input,
                fmt::format("\"{}\" has no {} {}{}", io::printable(path().string()), kind,
                            io::in_quotes(name), hint));
  }
  [[nodiscard]] bool holds(const std::string& name) const {
    // HDF5 takes a missing group on the way for a failure.
    const std::string first = name.substr(0, name.find('/'));
    return !first.empty() && has(first) && has(name);
  }
  const File& holding(const std::string& dataset) const {
    if (!holds(dataset)) lacks("dataset", dataset);
    return *this;
  }
};

Results::Results(std::shared_ptr<const File> file) : file_(std::move(file)) {}

Results Results::open(const std::filesystem::path& file) {
  return api::with_public_errors([&] { return Results(std::make_shared<File>(file)); });
}

bool Results::has(const std::string& name) const {
  return api::with_public_errors(
      [&] { return file_->holds(name) || file_->attribute(name).has_value(); });
}

std::string Results::text(const std::string& attribute) const {
  const auto found = api::with_public_errors([&] { return file_->attribute(attribute); });
  if (!found || !std::holds_alternative<std::string>(found->value))
    file_->lacks("text attribute", attribute);
  return std::get<std::string>(found->value);
}

double Results::number(const std::string& attribute) const {
  const auto found = api::with_public_errors([&] { return file_->attribute(attribute); });
  if (!found || std::holds_alternative<std::string>(found->value))
    file_->lacks("numeric attribute", attribute);
  const auto* whole = std::get_if<std::int64_t>(&found->value);
  return whole != nullptr ? static_cast<double>(*whole) : std::get<double>(found->value);
}

std::vector<double> Results::numbers(const std::string& dataset) const {
  return api::with_public_errors([&] { return file_->holding(dataset).numbers(dataset); });
}

std::vector<std::string> Results::texts(const std::string& dataset) const {
  return api::with_public_errors([&] { return file_->holding(dataset).texts(dataset); });
}

std::vector<double> Results::history(const std::string& dataset, const std::string& id) const {
  return api::with_public_errors([&] {
    const std::vector<io::Outline> all = file_->datasets();
    const auto matrix = std::ranges::find(all, dataset, &io::Outline::name);
    if (matrix == all.end() || matrix->axes.size() != 2) file_->lacks("series", dataset);
    const std::vector<std::string> ids = file_->texts(matrix->axes[1]);
    const auto column = static_cast<std::size_t>(std::ranges::find(ids, id) - ids.begin());
    if (column >= std::min(ids.size(), matrix->columns)) {
      io::NearestWord nearest(id);
      for (const std::string& known : ids) nearest.consider(known);
      file_->lacks("recorded " + matrix->axes[1], id, nearest.hint());
    }
    std::vector<double> values(matrix->rows);
    file_->scan(*matrix, [&](std::size_t row, auto cells) { values[row] = cells[column]; });
    return values;
  });
}

}  // namespace pipewave
