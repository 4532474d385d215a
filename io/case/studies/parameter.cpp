#include "io/case/studies/parameter.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "io/input/yaml_printer.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

/// Tries the first, the last and the middle values, since one run's bad value is no fault of the
/// study.
constexpr std::size_t kAttempts = 3;

Document with_samples(Document document, std::span<const Draft> drafts, std::size_t attempt) {
  for (const Draft& draft : drafts) {
    const std::size_t count = draft.written.size();
    const Value& sample = *draft.written[attempt == 0 ? 0 : (attempt == 1 ? count - 1 : count / 2)];
    try {
      document = document.with(draft.parameter.path, print_yaml_line(sample));
    } catch (const InputError& error) {
      throw InputError(illustrated(draft.parameter.place, "this path names nothing in the case") +
                       "\n" + error.what());
    }
  }
  return document;
}

void read_values(Draft& draft, const std::vector<OverrideRead>& reads, Diagnostics& errors) {
  Parameter& parameter = draft.parameter;
  const auto read = std::ranges::find(reads, parameter.path, &OverrideRead::path);
  const bool single = std::ranges::all_of(draft.written, &Value::is_text);
  if (read == reads.end() || !single) {
    if (draft.must_be_quantity)
      errors.add(parameter.place, printable(parameter.path),
                 " is not a single number, so it can only take values from a list");
    for (const Value* value : draft.written) {
      draft.values.push_back(static_cast<double>(parameter.choices.size()));
      parameter.choices.push_back(print_yaml_line(*value));
    }
    return;
  }
  parameter.measure = read->measure;
  for (const Value* value : draft.written) {
    const Amount quantity = parse_quantity(value->text, *read->measure, read->notation);
    if (!quantity.problem.empty())
      errors.add(value->place(), printable(parameter.path), " " + quantity.problem);
    draft.values.push_back(quantity.value);
  }
}

}  // namespace

Document Parameter::put(const Document& document, double value) const {
  return measure != nullptr ? document.with(path, value) : document.with(path, exact(value));
}

std::string Parameter::exact(double value) const {
  if (measure == nullptr) return choices.at(static_cast<std::size_t>(value));
  return measure->rule == Measure::Rule::needs_unit ? fmt::format("{} {}", value, measure->si)
                                                    : fmt::format("{}", value);
}

std::string Parameter::units() const {
  if (measure == nullptr) return "choice";
  return measure->si.empty() ? "1" : std::string(measure->si);
}

std::string Parameter::brief(double value) const {
  if (measure == nullptr) return exact(value);
  return fmt::format("{:.6g}{}{}", value, measure->si.empty() ? "" : " ", measure->si);
}

Model resolve(const Document& document, std::span<Draft> drafts) {
  std::optional<std::string> first_error;
  for (std::size_t attempt = 0; attempt < kAttempts; ++attempt) {
    const Document trial = with_samples(document, drafts, attempt);
    std::vector<OverrideRead> reads;
    std::optional<ReadCase> read;
    try {
      read = read_case(trial, &reads);
    } catch (const InputError& error) {
      if (!first_error) first_error = error.what();
      continue;
    }
    Diagnostics errors;
    for (Draft& draft : drafts) read_values(draft, reads, errors);
    errors.throw_if_any();
    return std::move(read->model);
  }
  const auto blamed = std::ranges::find_if(drafts, [&](const Draft& draft) {
    return first_error->find(draft.parameter.path + "=") != std::string::npos;
  });
  if (blamed == drafts.end()) throw InputError(*first_error);
  throw InputError(
      illustrated(blamed->parameter.place, "the case cannot take this path and its values") + "\n" +
      *first_error);
}

std::vector<const Value*> items_of(Fields& fields, const Key& key, std::size_t count) {
  std::vector<const Value*> items;
  if (!fields.require(key)) return items;
  for (const Value& item : fields.items(key)) items.push_back(&item);
  if (!fields.ok()) return {};
  if (items.empty() || (count > 0 && items.size() != count)) {
    fields.error(key, count > 0 ? fmt::format("must be a list of {} values", count)
                                : "must list at least one value");
    items.clear();
  }
  return items;
}

}  // namespace pipewave::io
