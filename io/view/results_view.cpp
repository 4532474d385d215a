#include "io/view/results_view.h"

#include <fmt/format.h>

#include <utility>

#include "io/text/text.h"

namespace pipewave::io {

std::string ResultsView::text(const std::string& name) const {
  const std::optional<Attribute> found = attribute(name);
  const std::string* text = found ? std::get_if<std::string>(&found->value) : nullptr;
  return text != nullptr ? *text : "";
}

std::vector<double> ResultsView::numbers(const std::string& path) const {
  Column found = column(path);
  if (const auto* whole = std::get_if<std::vector<std::int64_t>>(&found.values))
    return {whole->begin(), whole->end()};
  if (auto* values = std::get_if<std::vector<double>>(&found.values)) return std::move(*values);
  throw refusal(path + " holds text");
}

std::vector<std::string> ResultsView::texts(const std::string& path) const {
  Column found = column(path);
  if (auto* values = std::get_if<std::vector<std::string>>(&found.values))
    return std::move(*values);
  throw refusal(path + " holds numbers");
}

UnreadableFile ResultsView::refusal(const std::string& cause) const {
  return UnreadableFile(fmt::format("cannot read \"{}\": {}", printable(name()), cause));
}

}  // namespace pipewave::io
