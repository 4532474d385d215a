// Hand calculations as data: the table from which parsing, help, JSON and the manual all come.
#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace pipewave::calc {

enum class Kind {
  number,
  fraction,
  length,
  head,
  area,
  volume,
  time,
  velocity,
  acceleration,
  flow,
  mass,
  mass_flow,
  density,
  pressure,
  absolute_pressure,
  stress,
  kinematic_viscosity,
  dynamic_viscosity,
  temperature,
  temperature_rise,
  expansivity,
  tension,
  angle,
  speed,
  force,
  torque,
  power,
  specific_resistance,
  gas_constant,
  specific_work,
  leakage,
  word,
};

/// An input or a result. An input is positive unless it says otherwise.
struct Term {
  using Words = std::span<const std::string_view> (*)();

  const char* name;
  Kind kind;
  const char* about;
  bool is_result = false;
  bool is_optional = false;
  bool takes_low = false;
  double low = 0;
  double high = HUGE_VAL;
  std::optional<double> usual;
  Words words = nullptr;

  [[nodiscard]] Term usually(double value) const;
  [[nodiscard]] Term optional() const;
  [[nodiscard]] Term within(double least, double most = HUGE_VAL) const;
  [[nodiscard]] Term up_to(double most) const;
  [[nodiscard]] Term any_sign() const { return within(-HUGE_VAL); }
  [[nodiscard]] bool admits(double value) const {
    return (takes_low ? value >= low : value > low) && value <= high;
  }
};

[[nodiscard]] Term input(const char* name, Kind kind, const char* about);
[[nodiscard]] Term result(const char* name, Kind kind, const char* about);
/// Its value is the word's place in the list.
[[nodiscard]] Term choice(const char* name, Term::Words words, const char* about);

class Sheet;

struct Calculation {
  const char* name;
  const char* about;
  const char* formula;
  const char* example;  // its arguments
  std::vector<Term> terms;
  void (*work)(Sheet& sheet);

  [[nodiscard]] std::optional<std::size_t> find(std::string_view term) const;
};

struct Chapter {
  const char* title;
  std::vector<Calculation> calculations;
};

[[nodiscard]] const std::vector<Chapter>& chapters();

/// Thrown by a sheet that is asked for an input that it lacks.
struct Missing {
  std::size_t term;
};

/// Inputs that are each legal, but together mean nothing.
class OutOfRange : public std::domain_error {
 public:
  using std::domain_error::domain_error;
};

/// The values of one calculation, in SI and in the order of its terms.
class Sheet {
 public:
  explicit Sheet(const Calculation& own)
      : calculation(&own), values(own.terms.size()), used(own.terms.size()) {}

  [[nodiscard]] bool has(const char* name) const { return values[place(name)].has_value(); }
  /// The value given, or else the usual one. Throws Missing.
  double operator[](const char* name);
  std::size_t pick(const char* name) { return static_cast<std::size_t>((*this)[name]); }
  /// The value given, or else this one, which then counts as used.
  double given_or(const char* name, double otherwise);
  /// Returns the value.
  double set(const char* name, double value);
  static void require(bool holds, const char* otherwise);
  void expect(bool holds, std::string_view otherwise);

  const Calculation* calculation;
  std::vector<std::optional<double>> values;
  std::vector<bool> used;  // read or set
  std::vector<std::string> warnings;

 private:
  [[nodiscard]] std::size_t place(const char* name) const;
};

/// Every value of one input at which a result has the wanted value, the nearest to zero first.
/// Throws Missing if another input is needed, and OutOfRange if there is none.
[[nodiscard]] std::vector<double> invert(const Sheet& given, std::size_t unknown, std::size_t goal,
                                         double wanted);

}  // namespace pipewave::calc
