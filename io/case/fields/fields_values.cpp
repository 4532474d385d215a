// The values of a map's keys, in each of their forms.
#include <fmt/format.h>

#include <cmath>

#include "io/case/fields/fields.h"
#include "io/case/fields/table.h"
#include "io/text/text.h"
#include "io/units/unit_system.h"

namespace pipewave::io {
namespace {

/// No quantity of a pipeline comes near these, and beyond them its powers overflow.
constexpr double kLargest = 1e30;
constexpr double kSmallest = 1e-30;

std::string with_unit(double value, const Measure& measure) {
  return fmt::format("{:g}{}{}", value, measure.si.empty() ? "" : " ", measure.si);
}

std::string wording(const Range& range, const Measure& measure) {
  if (!range.wording.empty()) return std::string(range.wording);
  if (range.high == kUnbounded && range.low == 0)
    return range.excludes_low ? "positive" : "zero or more";
  return fmt::format("{} {:g} and at most {}", range.excludes_low ? "above" : "at least", range.low,
                     with_unit(range.high, measure));
}

bool holds(const Range& range, double value) {
  return (range.excludes_low ? value > range.low : value >= range.low) && value <= range.high;
}

}  // namespace

Notation Fields::notation() const {
  const Medium& medium = context_.model.medium;
  if (!in_gas()) return {medium.specific_weight()};
  return {.normal_density = medium.fluid.gas->normal_density()};
}

const Measure& Fields::measure_of(const Key& key) const {
  if (in_gas() && key.measure == &kFlow) return kGasFlow;
  return in_gas() && key.measure == &kHeadDifference ? kPressure : *key.measure;
}

std::optional<double> Fields::quantity(const Value& value, const Key& key,
                                       const Notation& notation) {
  const Measure& measure = measure_of(key);
  if (context_.overrides != nullptr && value.source->kind == Source::Kind::override &&
      value.offset > 0) {
    context_.overrides->push_back(
        {value.source->text.substr(0, value.offset - 1), &measure, notation});
  }
  Amount read;
  if (&measure == &kHeadLevel && in_gas()) {
    read.problem = "does not apply to a gas; use a pressure";
  } else if (value.kind == Value::Kind::number) {
    read.value = value.number;
  } else if (value.is_text()) {
    read = parse_quantity(value.text, measure, notation);
    if (!read.problem.empty()) {
      unreadable(value.place(), key, read.problem);
      return std::nullopt;
    }
    if (!read.doubt.empty()) warn(value.place(), key, read.doubt);
  } else {
    read.problem = fmt::format("must be {}, not {}", measure.name, described(value));
  }
  if (read.problem.empty()) {
    if (!holds(key.range, read.value)) {
      read.problem =
          fmt::format("must be {}, not {}", wording(key.range, measure), described(value));
    } else if (std::abs(read.value) > kLargest ||
               (key.range.excludes_low && read.value < kSmallest)) {
      read.problem = fmt::format("is {}, which is too extreme to compute with", described(value));
    }
  }
  if (!read.problem.empty()) {
    error(value.place(), key, read.problem);
    return std::nullopt;
  }
  context_.units.count(value, key, read);
  if (&measure != key.measure) {
    const Medium& medium = context_.model.medium;
    return read.value / (&measure == &kGasFlow ? medium.fluid.density : medium.specific_weight());
  }
  // A few pascals are usual in a duct.
  if (&measure != &kPressure || !in_gas()) check_plausible(value, key, read);
  return read.value;
}

void Fields::check_plausible(const Value& value, const Key& key, const Amount& quantity) {
  const Usual& usual = key.usual;
  const double size = std::abs(quantity.value);
  const bool large = size > usual.high || (quantity.bare && size > usual.bare_high);
  if (!large && (size >= usual.low || size == 0)) return;
  // A network's file has fixed units, and odd values on purpose.
  if (context_.model.medium.epanet && (value.kind == Value::Kind::number || !quantity.bare)) return;
  const std::string question =
      quantity.bare && !usual.slip.empty()
          ? fmt::format("; {}: did you mean {:g} {}?", kBareNumber, quantity.value, usual.slip)
          : "";
  warn(value.place(), key,
       fmt::format("is {}, which is unusually {}{}", with_unit(quantity.value, *key.measure),
                   large ? "large" : "small", question));
}

std::optional<double> Fields::quantity(const Key& key) { return quantity_as(key, key); }

double Fields::quantity_or(const Key& key, double fallback) {
  if (context_.lists_inputs && !has(key) && std::isfinite(fallback))
    list(key, worded(key, fallback));
  return quantity(key).value_or(fallback);
}

double Fields::required(const Key& key) {
  if (const std::optional<double> given = quantity(key)) return *given;
  require(key);
  return 1;
}

std::optional<std::array<double, 2>> Fields::pair(const Key& key) {
  const Value* given = value(key);
  if (given == nullptr) return std::nullopt;
  if (!given->is_list() || given->count != 2) {
    error(key, "must be a list of two numbers, [x, y]");
    return std::nullopt;
  }
  const std::optional<double> x = quantity(given->children()[0], key, notation());
  const std::optional<double> y = quantity(given->children()[1], key, notation());
  return x && y ? std::optional(std::array{*x, *y}) : std::nullopt;
}

std::optional<std::string_view> Fields::text(const Key& key) {
  const Value* given = value(key);
  if (given == nullptr) return std::nullopt;
  if (context_.lists_inputs && given->is_text()) list(key, in_quotes(given->text));
  if (given->is_text() || given->is_null()) return given->text;
  error(key, fmt::format("must be text, not {}; put it in quotes", described(*given)));
  return std::nullopt;
}

std::optional<std::size_t> Fields::keyword(const Key& key) {
  const Value* given = value(key);
  if (given == nullptr) return std::nullopt;
  const Keywords keywords = key.keywords();
  const std::string_view word = trimmed(given->text);
  for (std::size_t i = 0; i < keywords.size(); ++i) {
    if (!same_word(keywords[i], word)) continue;
    list(key, keywords[i]);
    return i;
  }
  if (key.other_spelling != nullptr) {
    if (const std::optional<std::size_t> index = key.other_spelling(word)) {
      list(key, keywords[*index]);
      return index;
    }
  }
  NearestWord nearest(word);
  for (const std::string_view known : keywords) nearest.consider(known);
  error(key, fmt::format("cannot be {}{}", described(*given),
                         nearest.hint("; use " + listed(keywords))));
  return std::nullopt;
}

bool Fields::says(const Key& key) {
  const Value* given = peek(key);
  return given != nullptr && same_word(trimmed(given->text), key.keywords().front()) &&
         keyword(key);
}

bool Fields::flag(const Key& key, bool fallback) {
  const Value* given = value(key);
  if (given == nullptr) {
    // What is off unless it is asked for is no assumption.
    if (fallback) list(key, kFlags[1]);
    return fallback;
  }
  const bool yes = same_word(given->text, "yes") || same_word(given->text, "on");
  if (!yes && !same_word(given->text, "no") && !same_word(given->text, "off"))
    return keyword(key) == 1;
  list(key, kFlags.at(yes ? 1 : 0));
  return yes;
}

std::vector<Curve::Knot> Fields::rows_from_origin(const Key& key) {
  std::vector<Curve::Knot> rows = table(key).value_or(Curve()).knots();
  if (!rows.empty() && rows.front().x > 0) rows.insert(rows.begin(), {0, 0});
  return rows;
}

std::optional<double> Fields::quantity_as(const Key& key, const Key& meaning) {
  const Value* given = value(key);
  if (given == nullptr) return std::nullopt;
  const std::optional<double> read = quantity(*given, meaning, notation());
  if (context_.lists_inputs && read) list(key, worded(meaning, *read));
  return read;
}

std::optional<Curve> Fields::table_as(const Key& key, const Key& meaning) {
  std::vector<Curve> curves = columns_as(key, meaning);
  return curves.empty() ? std::nullopt : std::optional(std::move(curves.front()));
}

std::vector<Curve> Fields::columns_as(const Key& key, const Key& meaning) {
  const Value* given = value(key);
  if (given == nullptr) return {};
  std::vector<Curve> curves = read_table(*this, *given, meaning, subject_);
  ok_ = ok_ && !curves.empty();
  if (context_.lists_inputs && !curves.empty()) list(key, worded(meaning, curves));
  return curves;
}

std::span<const Value> Fields::items(const Key& key) {
  const Value* given = value(key);
  if (given == nullptr) return {};
  if (key.shape == Key::Shape::one_or_list)
    return given->is_list() ? given->children() : std::span(given, 1);
  const bool list = key.shape == Key::Shape::list || key.shape == Key::Shape::selection;
  if (list ? given->is_list() : given->is_map()) return given->children();
  if (!given->is_text() && given->kind != Value::Kind::number && given->count == 0) return {};
  error(key, fmt::format("must be {}, not {}",
                         list ? "a list, in [brackets] or with a \"- \" before each item"
                              : "a map, with a \"name:\" before each entry",
                         described(*given)));
  return {};
}

std::optional<std::size_t> Fields::reference(const Key& key, Element::Kind kind) {
  if (const Value* id = value(key)) {
    if (context_.lists_inputs) list(key, in_quotes(id->text));
    return reference(*id, kind);
  }
  require(key);
  return std::nullopt;
}

std::optional<std::size_t> Fields::reference(const Value& id, Element::Kind kind) {
  const bool node = kind == Element::Kind::node;
  const IdIndex& ids = node ? context_.node_ids : context_.link_ids;
  if (const std::optional<std::size_t> index = ids.find(id.text)) return index;
  const std::string_view what = node ? "node" : "link";
  if (id.text.empty()) {
    error(id.place(), fmt::format(" needs the id of a {} here, not {}", what, described(id)));
    return std::nullopt;
  }
  std::string hint = context_.errors.crowded() ? "" : ids.hint(id.text);
  if ((node ? context_.link_ids : context_.node_ids).find(id.text)) {
    hint = fmt::format("; that is a {}", node ? "link" : "node");
  }
  error(id.place(), fmt::format(": there is no {} {}{}", what, in_quotes(id.text), hint));
  return std::nullopt;
}

void Fields::check_all() {
  for (const Key* key : table_.keys) {
    const Value* given = peek(*key);
    if (given == nullptr) continue;
    const bool single_form = key->measure == nullptr && key->keywords == nullptr;
    if (key->shape == Key::Shape::list) {
      items(*key);
    } else if (key->section != nullptr) {
      section(*key).check_all();
    } else if (key->columns[0] != nullptr && (single_form || is_table(*given))) {
      table(*key);
    } else if (key->shape == Key::Shape::pair) {
      pair(*key);
    } else if (key->measure != nullptr) {
      if (key->keywords == nullptr || !says(*key)) quantity(*key);
    } else if (key->keywords == words<kFlags>) {
      flag(*key, false);
    } else if (key->keywords != nullptr) {
      keyword(*key);
    } else {
      text(*key);
    }
  }
}

}  // namespace pipewave::io
