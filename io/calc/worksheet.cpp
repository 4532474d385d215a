#include "io/calc/worksheet.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "io/calc/kinds.h"
#include "io/text/text.h"
#include "io/units/quantity.h"
#include "models/errors.h"
#include "models/fluid/fluid.h"
#include "models/math/named.h"
#include "models/pipe/material.h"

namespace pipewave::io {
namespace {

using calc::Term;

constexpr std::size_t kMostOtherAnswers = 3;

std::string legal_range(const Term& term) {
  if (term.low == 0 && std::isinf(term.high)) return term.takes_low ? "zero or more" : "positive";
  return fmt::format("{} {}{}", term.takes_low ? "at least" : "above", as_typed(term, term.low),
                     std::isinf(term.high) ? "" : " and at most " + as_typed(term, term.high));
}

class Worker {
 public:
  explicit Worker(const calc::Calculation& calculation)
      : calculation_(calculation),
        terms_(calculation.terms),
        texts_(terms_.size()),
        given_(calculation) {}

  Worksheet run(std::span<const std::string> arguments) && {
    for (const std::string& argument : arguments) take_in(argument);
    // These turn a column of the fluid into a pressure, and a normal flow into a mass.
    for (const bool first : {true, false}) {
      for (std::size_t i = 0; i < terms_.size(); ++i) {
        if ((i == density_ || i == gas_constant_) == first) read(i);
      }
    }
    if (!mistakes_.empty()) throw InputError(fmt::to_string(fmt::join(mistakes_, "\n")));
    try {
      return finish();
    } catch (const calc::OutOfRange& error) {
      refuse(error.what());
    }
  }

 private:
  [[nodiscard]] std::string about(std::string_view cause) const {
    return fmt::format("calc {}: {}", calculation_.name, cause);
  }
  [[noreturn]] void refuse(std::string_view cause) const { throw InputError(about(cause)); }

  void take_in(std::string_view argument) {
    const std::size_t sign = argument.find('=');
    if (sign == std::string_view::npos) {
      mistakes_.push_back(about(fmt::format(
          "{} must read KEY=VALUE; put a value with a space in quotes", in_quotes(argument))));
      return;
    }
    const std::string_view key = trimmed(argument.substr(0, sign));
    const std::optional<std::size_t> term = calculation_.find(folded(key));
    if (!term) {
      std::vector<std::string_view> names;
      NearestWord nearest(key);
      for (const Term& known : terms_) nearest.consider(names.emplace_back(known.name));
      mistakes_.push_back(
          about(fmt::format("there is no key {}{}", in_quotes(key),
                            nearest.hint("; its keys are " + listed(names, "and")))));
    } else if (texts_[*term]) {
      mistakes_.push_back(about(fmt::format("{} is given twice", terms_[*term].name)));
    } else {
      texts_[*term] = trimmed(argument.substr(sign + 1));
    }
  }

  Amount parse_word(const Term& term, std::string_view text) const {
    const std::span<const std::string_view> words = term.words();
    const auto found =
        std::ranges::find_if(words, [&](std::string_view word) { return same_word(word, text); });
    if (found != words.end()) return {static_cast<double>(found - words.begin())};
    if (const auto material = find_material(text); material && term.words == names_in<kMaterials>)
      return {static_cast<double>(*material)};
    NearestWord nearest(text);
    for (const std::string_view word : words) nearest.consider(word);
    return {.problem = fmt::format("cannot be {}{}", in_quotes(text),
                                   nearest.hint("; use " + listed(words)))};
  }

  Amount parse_value(const Term& term, std::string_view text) {
    const Measure& measure = measure_of(term.kind);
    Amount plain = parse_quantity(text, measure);
    if (plain.problem.empty()) return plain;
    const auto known = [&](std::optional<std::size_t> input) {
      return input && !terms_[*input].is_result && input != unknown_;
    };
    Notation notation;
    if (known(density_)) notation.specific_weight = given_["density"] * kStandardGravity;
    if (known(gas_constant_))
      notation.normal_density = Gas{given_["gas_constant"]}.normal_density();
    return parse_quantity(text, measure, notation);
  }

  void read(std::size_t index) {
    const Term& term = terms_[index];
    if (!texts_[index]) return;
    if (*texts_[index] == "?" && !term.is_result && term.words == nullptr && !unknown_) {
      unknown_ = index;
      return;
    }
    Amount read = term.words != nullptr ? parse_word(term, *texts_[index])
                                        : parse_value(term, *texts_[index]);
    // Rounding may put 90 deg just past its bound.
    if (std::abs(read.value - term.high) <= 1e-12 * std::abs(read.value)) read.value = term.high;
    if (read.problem.empty() && !term.admits(read.value)) {
      read.problem = fmt::format(
          "must be {}, not {}{}", legal_range(term), in_quotes(*texts_[index]),
          read.bare && term.kind == calc::Kind::angle ? "; a bare number is in radians" : "");
    }
    if (read.problem.empty() && term.is_result && goal_) {
      read.problem = fmt::format("is a result, and so is {}; give only one", terms_[*goal_].name);
    }
    if (!read.problem.empty()) {
      mistakes_.push_back(about(fmt::format("{} {}", term.name, read.problem)));
    } else if (term.is_result) {
      goal_ = index;
      wanted_ = read.value;
    } else {
      given_.values[index] = read.value;
    }
  }

  /// The inputs that the formula asks for and lacks, found by standing values in for them.
  [[nodiscard]] std::vector<std::size_t> missing_inputs() const {
    std::vector<std::size_t> missing;
    for (const double stand_in : {0.5, 1e-3, 1e3, 1e7}) {
      std::vector<std::size_t> found;
      if (unknown_) found.push_back(*unknown_);
      for (bool more = true; more;) {
        calc::Sheet sheet = given_;
        for (const std::size_t term : found) {
          sheet.values[term] = terms_[term].words != nullptr
                                   ? 0
                                   : std::clamp(stand_in, terms_[term].low, terms_[term].high);
        }
        more = false;
        try {
          calculation_.work(sheet);
          return found;
        } catch (const calc::Missing& absent) {
          found.push_back(absent.term);
          more = true;
        } catch (const calc::OutOfRange&) {
          if (found.size() > missing.size()) missing = found;
        }
      }
    }
    return missing;
  }

  [[noreturn]] void refuse_missing(std::vector<std::size_t> missing) const {
    std::ranges::sort(missing);
    std::vector<std::string_view> names;
    names.reserve(missing.size());
    for (const std::size_t term : missing) names.emplace_back(terms_[term].name);
    refuse(fmt::format("it needs {}{}; see \"pipewave calc {} --help\"", listed(names, "and"),
                       goal_ && names.size() > 1 ? ", and can solve for only one of them" : "",
                       calculation_.name));
  }

  /// Sets the unknown to its answer, and returns a warning if there are others.
  std::string solve_for(std::size_t unknown) {
    const std::vector<double> answers = calc::invert(given_, unknown, *goal_, wanted_);
    given_.values[unknown] = answers.front();
    if (answers.size() == 1) return {};
    if (answers.size() > 1 + kMostOtherAnswers) {
      return fmt::format("many values of {} give that {}; this is the least", terms_[unknown].name,
                         terms_[*goal_].name);
    }
    std::vector<std::string> others;
    for (const double answer : std::span(answers).subspan(1))
      others.push_back(as_typed(terms_[unknown], answer));
    return fmt::format("{} may also be {}", terms_[unknown].name, fmt::join(others, " or "));
  }

  Worksheet finish() {
    const std::vector<std::size_t> missing = missing_inputs();
    if (unknown_ && !goal_)
      refuse(fmt::format("to find {}, give the value of a result", terms_[*unknown_].name));
    if (goal_ && missing.empty()) {
      refuse(fmt::format("{} is a result; name the input to solve for, as KEY=?",
                         terms_[*goal_].name));
    }
    if (missing.size() > (goal_ ? 1 : 0) || (goal_ && terms_[missing[0]].words != nullptr))
      refuse_missing(missing);
    try {
      const std::string others = goal_ ? solve_for(missing[0]) : "";
      Worksheet done{given_, goal_ ? std::optional(missing[0]) : std::nullopt};
      calculation_.work(done.sheet);
      if (!others.empty()) done.sheet.warnings.push_back(others);
      check(done.sheet);
      return done;
    } catch (const calc::Missing& absent) {
      refuse_missing({absent.term});
    }
  }

  void check(const calc::Sheet& sheet) const {
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      if (texts_[i] && !sheet.used[i])
        refuse(fmt::format("{} has no effect beside the other inputs; remove it", terms_[i].name));
      if (!std::isfinite(sheet.values[i].value_or(0)))
        refuse(fmt::format("these inputs give no finite {}", terms_[i].name));
    }
  }

  const calc::Calculation& calculation_;
  const std::vector<Term>& terms_;
  std::optional<std::size_t> density_ = calculation_.find("density");
  std::optional<std::size_t> gas_constant_ = calculation_.find("gas_constant");
  std::vector<std::optional<std::string_view>> texts_;
  calc::Sheet given_;
  std::optional<std::size_t> unknown_;
  std::optional<std::size_t> goal_;
  double wanted_ = 0;
  std::vector<std::string> mistakes_;
};

}  // namespace

const calc::Calculation& find_calculation(std::string_view name) {
  NearestWord nearest(name);
  std::vector<std::string_view> alike;
  for (const calc::Chapter& chapter : calc::chapters()) {
    for (const calc::Calculation& calculation : chapter.calculations) {
      if (same_word(calculation.name, name)) return calculation;
      nearest.consider(calculation.name);
      if (name.size() > 2 &&
          std::string_view(calculation.name).find(folded(name)) != std::string_view::npos)
        alike.emplace_back(calculation.name);
    }
  }
  throw InputError(fmt::format("there is no calculation {}{}", in_quotes(name),
                               alike.empty() ? nearest.hint("; \"pipewave calc\" lists them")
                                             : "; did you mean " + listed(alike) + "?"));
}

Worksheet work_out(const calc::Calculation& calculation, std::span<const std::string> arguments) {
  return Worker(calculation).run(arguments);
}

}  // namespace pipewave::io
