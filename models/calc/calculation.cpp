#include "models/calc/calculation.h"

#include "models/calc/chapters.h"

namespace pipewave::calc {

Term Term::usually(double value) const {
  Term term = *this;
  term.usual = value;
  return term;
}

Term Term::optional() const {
  Term term = *this;
  term.is_optional = true;
  return term;
}

Term Term::within(double least, double most) const {
  Term term = up_to(most);
  term.low = least;
  term.takes_low = true;
  return term;
}

Term Term::up_to(double most) const {
  Term term = *this;
  term.high = most;
  return term;
}

Term input(const char* name, Kind kind, const char* about) { return {name, kind, about}; }

Term result(const char* name, Kind kind, const char* about) {
  return Term{name, kind, about, true}.any_sign();
}

Term choice(const char* name, Term::Words words, const char* about) {
  return Term{.name = name, .kind = Kind::word, .about = about, .words = words}.within(0);
}

std::optional<std::size_t> Calculation::find(std::string_view term) const {
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (terms[i].name == term) return i;
  }
  return std::nullopt;
}

const std::vector<Chapter>& chapters() {
  static const std::vector<Chapter> all{properties(), statics(), pipes(), outflow(),
                                        pumps(),      drives(),  gases(), aerodynamics()};
  return all;
}

std::size_t Sheet::place(const char* name) const {
  if (const std::optional<std::size_t> found = calculation->find(name)) return *found;
  throw std::logic_error(std::string(calculation->name) + " lacks the term " + name);
}

double Sheet::operator[](const char* name) {
  const std::size_t term = place(name);
  if (!values[term]) values[term] = calculation->terms[term].usual;
  if (!values[term]) throw Missing{term};
  used[term] = true;
  return *values[term];
}

double Sheet::given_or(const char* name, double otherwise) {
  return has(name) ? (*this)[name] : set(name, otherwise);
}

double Sheet::set(const char* name, double value) {
  const std::size_t term = place(name);
  values[term] = value;
  used[term] = true;
  return value;
}

void Sheet::require(bool holds, const char* otherwise) {
  if (!holds) throw OutOfRange(otherwise);
}

void Sheet::expect(bool holds, std::string_view otherwise) {
  if (!holds) warnings.emplace_back(otherwise);
}

}  // namespace pipewave::calc
