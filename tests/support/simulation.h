// Runs a case given as YAML text, and keeps its results in memory.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "models/results/recorder.h"
#include "models/results/run_result.h"

namespace pipewave::testing {

inline constexpr double kGravity = 9.80665;
/// Round numbers, so that closed forms are easy to read.
inline constexpr std::string_view kPlainWater =
    "fluid: {density: 1000, kinematic_viscosity: 1 cSt, bulk_modulus: 2.2 GPa, "
    "vapour_pressure: 2339 Pa}\n";
inline constexpr double kVapourHead = (2339.0 - 101325) / (1000 * kGravity);

/// A case that names no fluid gets kPlainWater. Each override reads `path=value`.
[[nodiscard]] Model model_of(const std::string& yaml,
                             const std::vector<std::string>& overrides = {});

class Simulation final : public Recorder {
 public:
  explicit Simulation(const Model& model);
  explicit Simulation(const std::string& yaml, const std::vector<std::string>& overrides = {})
      : Simulation(model_of(yaml, overrides)) {}

  [[nodiscard]] const std::vector<double>& series(const std::string& name,
                                                  const std::string& id) const {
    return series_.at({name, id});
  }
  [[nodiscard]] double first(const std::string& name, const std::string& id) const {
    return series(name, id).front();
  }
  [[nodiscard]] double last(const std::string& name, const std::string& id) const {
    return series(name, id).back();
  }
  [[nodiscard]] double at(const std::string& name, const std::string& id, double when) const;
  [[nodiscard]] double max(const std::string& name, const std::string& id) const;
  [[nodiscard]] double min(const std::string& name, const std::string& id) const;
  /// By the trapezoidal rule.
  [[nodiscard]] double integral(const std::string& name, const std::string& id) const;
  /// The largest change from the first row, over all ids. Not a number if any value is not.
  [[nodiscard]] double drift(const std::string& name) const;

  [[nodiscard]] double cell(std::string_view table, std::string_view column,
                            std::string_view id) const;
  [[nodiscard]] double attribute(std::string_view name) const;
  [[nodiscard]] std::vector<double> events(std::string_view subject, std::string_view what) const;
  [[nodiscard]] std::string warnings() const;
  [[nodiscard]] std::string notes() const;

  std::vector<double> time;
  RunResult result;  // but for its envelope
  Outcome outcome;

 private:
  void begin(const Layout& layout) override;
  void record(double when, std::span<const double> row) override;

  std::map<std::pair<std::string, std::string>, std::vector<double>> series_;
  std::vector<std::vector<double>*> columns_;
};

[[nodiscard]] double largest_difference(const std::vector<double>& first,
                                        const std::vector<double>& second);

}  // namespace pipewave::testing
