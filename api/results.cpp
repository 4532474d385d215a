#include <fmt/format.h>
#include <pipewave/results.h>

#include <algorithm>
#include <utility>

#include "api/public_errors.h"
#include "api/results_view.h"
#include "io/text/text.h"
#include "io/view/stored_file.h"

namespace pipewave {

void Results::File::lacks(std::string_view kind, const std::string& name,
                          const std::string& hint) const {
  throw Error(Error::Kind::input, fmt::format("\"{}\" has no {} {}{}", io::printable(view->name()),
                                              kind, io::in_quotes(name), hint));
}

const io::ResultsView& Results::File::holding(const std::string& dataset) const {
  if (!view->has(dataset)) lacks("dataset", dataset);
  return *view;
}

Results::Results(std::shared_ptr<const File> file) : file_(std::move(file)) {}

Results Results::open(const std::filesystem::path& file) { return open(file, "/"); }

Results Results::open(const std::filesystem::path& file, const std::string& group) {
  return api::with_public_errors([&] {
    return Results(std::make_shared<File>(std::make_shared<io::StoredFile>(file, group)));
  });
}

bool Results::has(const std::string& name) const {
  return api::with_public_errors(
      [&] { return file_->view->has(name) || file_->view->attribute(name).has_value(); });
}

std::string Results::text(const std::string& attribute) const {
  const auto found = api::with_public_errors([&] { return file_->view->attribute(attribute); });
  if (!found || !std::holds_alternative<std::string>(found->value))
    file_->lacks("text attribute", attribute);
  return std::get<std::string>(found->value);
}

double Results::number(const std::string& attribute) const {
  const auto found = api::with_public_errors([&] { return file_->view->attribute(attribute); });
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
    const std::vector<io::Outline> all = file_->view->datasets();
    const auto matrix = std::ranges::find(all, dataset, &io::Outline::name);
    if (matrix == all.end() || matrix->axes.size() != 2) file_->lacks("series", dataset);
    const std::vector<std::string> ids = file_->view->texts(matrix->axes[1]);
    const auto column = static_cast<std::size_t>(std::ranges::find(ids, id) - ids.begin());
    if (column >= std::min(ids.size(), matrix->columns)) {
      io::NearestWord nearest(id);
      for (const std::string& known : ids) nearest.consider(known);
      file_->lacks("recorded " + matrix->axes[1], id, nearest.hint());
    }
    std::vector<double> values(matrix->rows);
    file_->view->scan(*matrix, [&](std::size_t row, auto cells) { values[row] = cells[column]; });
    return values;
  });
}

}  // namespace pipewave
