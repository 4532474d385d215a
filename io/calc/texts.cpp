#include "io/calc/texts.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string_view>

#include "io/calc/kinds.h"

namespace pipewave::io {
namespace {

using calc::Term;

constexpr std::string_view kUsage =
    "A value is a number in SI, or a number and a unit. Give one result and leave out one input,\n"
    "or write KEY=? for one that is optional or has a default, and that input is solved for.\n";

std::string unit_of(const Term& term) {
  return term.words != nullptr ? "" : std::string(measure_of(term.kind).si);
}

std::string meaning_of(const Term& term) {
  std::string text = term.about;
  if (term.words != nullptr) text += fmt::format(": {}", fmt::join(term.words(), ", "));
  if (term.usual) return fmt::format("{} (default {})", text, as_typed(term, *term.usual));
  return term.is_optional ? text + " (optional)" : text;
}

}  // namespace

std::string calculation_list() {
  std::string text =
      "Usage: pipewave calc NAME KEY=VALUE... [--json]\n       pipewave calc NAME --help\n";
  for (const calc::Chapter& chapter : calc::chapters()) {
    text += fmt::format("\n{}\n", chapter.title);
    for (const calc::Calculation& one : chapter.calculations)
      text += fmt::format("  {:<20}{}\n", one.name, one.about);
  }
  return fmt::format("{}\n{}", text, kUsage);
}

std::string calculation_help(const calc::Calculation& calculation) {
  std::string text = fmt::format("{}\n  {}\n", calculation.about, calculation.formula);
  for (const bool results : {false, true}) {
    text += results ? "\nResults\n" : "\nInputs\n";
    for (const Term& term : calculation.terms) {
      if (term.is_result == results)
        text += fmt::format("  {:<28}{:<9}{}\n", term.name, unit_of(term), meaning_of(term));
    }
  }
  return fmt::format("{}\nExample\n  pipewave calc {} {}\n\n{}", text, calculation.name,
                     calculation.example, kUsage);
}

std::string calculation_manual() {
  std::string text = fmt::format(
      "# Hand calculations\n\n<!-- Written by `pipewave calc --manual`, from the table in "
      "models/calc. -->\n\n"
      "```\npipewave calc NAME KEY=VALUE... [--json]\n```\n\n{}"
      "If several values would do, it takes the one nearest zero and warns of the others. `--json` "
      "prints one flat\n"
      "map of every quantity, in SI. Gravity is 9.80665 m/s2. [Textbook problems](textbook.md) "
      "says which\n"
      "calculation suits which problem, and where the formulas come from.\n",
      kUsage);
  for (const calc::Chapter& chapter : calc::chapters()) {
    text += fmt::format("\n## {}\n", chapter.title);
    for (const calc::Calculation& one : chapter.calculations) {
      text += fmt::format(
          "\n### `{}`\n\n{}: `{}`\n\n```sh\npipewave calc {} {}\n```\n\n| Key | SI | Meaning "
          "|\n|---|---|---|\n",
          one.name, one.about, one.formula, one.name, one.example);
      for (const Term& term : one.terms) {
        text += fmt::format("| {}`{}` | {} | {} |\n", term.is_result ? "→ " : "", term.name,
                            unit_of(term), meaning_of(term));
      }
    }
  }
  return text;
}

std::string worksheet_text(const Worksheet& done) {
  const std::vector<Term>& terms = done.sheet.calculation->terms;
  std::string text;
  for (const bool results : {false, true}) {
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (!done.sheet.used[i] || terms[i].is_result != results) continue;
      text += fmt::format("{:<28}{}{}\n", terms[i].name, shown(terms[i], *done.sheet.values[i]),
                          i == done.solved ? "   <- solved" : "");
    }
    if (!results) text += '\n';
  }
  return text;
}

}  // namespace pipewave::io
