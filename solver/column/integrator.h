// SUNDIALS IDA with the KLU sparse solver, behind a small interface.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace pipewave::solver {

/// F(t, y, y′) = 0, with functions whose roots end a step.
class Dae {
 public:
  using Values = std::span<const double>;
  using Results = std::span<double>;
  using Entry = std::pair<std::size_t, std::size_t>;  // row and column; repeats add up

  virtual ~Dae() = default;
  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] virtual std::size_t root_count() const = 0;
  virtual void residual(double time, Values y, Values rates, Results residuals) = 0;
  /// It may change only at a restart.
  [[nodiscard]] virtual const std::vector<Entry>& pattern() const = 0;
  /// ∂F/∂y + shift·∂F/∂y′, in the pattern's order.
  virtual void jacobian(double time, double shift, Values y, Results entries) = 0;
  virtual void roots(double time, Values y, Results values) = 0;
  /// 1 for each unknown whose rate appears in F, else 0.
  virtual void mark_differential(Results marks) const = 0;
  /// The error that each unknown may gain in one step.
  virtual void allowances(Values y, Results errors) const = 0;
};

class Integrator {
 public:
  enum class Stop { stepped, root, limit, stalled };

  /// It stalls rather than take a step shorter than `least_step`.
  Integrator(Dae& dae, double least_step);
  ~Integrator();

  /// Starts afresh from a consistent state, and will not step beyond `limit`.
  void restart(double time, Dae::Values y, Dae::Values rates, double first_step, double limit);
  /// Takes a step, or the part of one up to a root. What the Dae throws passes through.
  Stop advance();
  [[nodiscard]] double time() const;
  /// The unknowns at any time in the last step. They hold until the next call.
  [[nodiscard]] Dae::Values at(double time);
  /// The unknown that is furthest beyond its allowance.
  [[nodiscard]] std::size_t worst_unknown();

 private:
  struct Ida;
  std::unique_ptr<Ida> ida_;
};

}  // namespace pipewave::solver
