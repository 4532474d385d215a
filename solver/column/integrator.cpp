#include "solver/column/integrator.h"

#include <fmt/format.h>
#include <ida/ida.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <new>
#include <numeric>
#include <string>
#include <type_traits>

#include "models/errors.h"
#include "solver/column/vectors.h"

namespace pipewave::solver {
namespace {

/// IDA multiplies the values of a root function to compare their signs, and passes over a zero.
constexpr double kLeastRootValue = 1e-100;
/// The algebraic unknowns start with no rates, so their errors are not tested in the first steps.
constexpr int kSettlingSteps = 3;
constexpr int kAmdOrdering = 0;

template <class Handle, auto kFree>
struct Freeing {
  void operator()(Handle handle) const {
    if constexpr (std::is_invocable_v<decltype(kFree), Handle>) {
      kFree(handle);
    } else {
      kFree(&handle);
    }
  }
};
template <class Handle, auto kFree>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Freeing<Handle, kFree>>;
using Vector = Owned<N_Vector, N_VDestroy>;

template <class Handle>
Handle made(Handle handle) {
  if (handle == nullptr) throw std::bad_alloc();
  return handle;
}

std::span<double> span_of(N_Vector vector) {
  return {NV_DATA_S(vector), static_cast<std::size_t>(NV_LENGTH_S(vector))};
}

}  // namespace

struct Integrator::Ida {
  Ida(Dae& system, double least) : dae(system), least_step(least), roots(system.root_count()) {
    SUNContext raw = nullptr;
#if SUNDIALS_VERSION_MAJOR >= 7
    check(SUNContext_Create(SUN_COMM_NULL, &raw));
#else
    check(SUNContext_Create(nullptr, &raw));
#endif
    context.reset(raw);
    for (Vector* vector : {&y, &rates, &dense, &kinds}) {
      vector->reset(made(N_VNew_Serial(static_cast<sunindextype>(dae.size()), raw)));
      N_VConst(0, vector->get());
      speed_up(vector->get());
    }
    memory.reset(made(IDACreate(raw)));
    void* ida = memory.get();
    hear_errors();
    check(IDAInit(ida, on_residual, 0, y.get(), rates.get()));
    check(IDASetUserData(ida, this));
    check(IDAWFtolerances(ida, on_weights));
    check(IDASetMinStep(ida, least_step));
    check(IDASetNonlinConvCoef(ida, 0.1));
    check(IDASetMaxConvFails(ida, 30));
    check(IDASetMaxErrTestFails(ida, 30));
    if (roots > 0) check(IDARootInit(ida, static_cast<int>(roots), on_roots));
  }

  void check(int flag) const {
    if (flag < 0)
      throw SolveError(fmt::format("the integrator failed with code {}: {}", flag, message));
  }

  /// No exception may cross IDA's C frames.
  template <class Call>
  static int guarded(void* data, const Call& call) noexcept {
    Ida& self = *static_cast<Ida*>(data);
    try {
      return call(self);
    } catch (...) {
      self.thrown = std::current_exception();
      return -1;
    }
  }

  static void remember(const char* text, void* data) {
    guarded(data, [&](Ida& self) {
      self.message = text;
      return 0;
    });
  }

  /// SUNDIALS would print its errors, where we put them into an exception.
  void hear_errors() {
#if SUNDIALS_VERSION_MAJOR >= 7
    SUNLogger logger = nullptr;
    check(SUNContext_GetLogger(context.get(), &logger));
    if (logger != nullptr) check(SUNLogger_SetWarningFilename(logger, "/dev/null"));
    check(SUNContext_ClearErrHandlers(context.get()));
    check(SUNContext_PushErrHandler(
        context.get(),
        [](int, const char*, const char*, const char* text, SUNErrCode, void* data, SUNContext) {
          remember(text != nullptr ? text : "", data);
        },
        this));
#else
    check(IDASetErrHandlerFn(
        memory.get(),
        [](int, const char*, const char*, char* text, void* data) { remember(text, data); }, this));
#endif
  }

  static int on_residual(double t, N_Vector values, N_Vector slopes, N_Vector out, void* data) {
    return guarded(data, [&](Ida& self) {
      const std::span<double> residuals = span_of(out);
      self.dae.residual(t, span_of(values), span_of(slopes), residuals);
      // A positive code asks for a shorter step.
      return std::isfinite(std::reduce(residuals.begin(), residuals.end())) ? 0 : 1;
    });
  }

  static int on_weights(N_Vector values, N_Vector out, void* data) {
    return guarded(data, [&](Ida& self) {
      self.dae.allowances(span_of(values), span_of(out));
      for (double& weight : span_of(out)) weight = 1 / weight;
      return 0;
    });
  }

  static int on_roots(double t, N_Vector values, N_Vector /*slopes*/, double* out, void* data) {
    return guarded(data, [&](Ida& self) {
      const std::span<double> found(out, self.roots);
      self.dae.roots(t, span_of(values), found);
      for (double& value : found) {
        value = value < 0 ? std::min(value, -kLeastRootValue) : std::max(value, kLeastRootValue);
      }
      return 0;
    });
  }

  static int on_jacobian(double t, double shift, N_Vector values, N_Vector /*slopes*/,
                         N_Vector /*residuals*/, SUNMatrix out, void* data, N_Vector /*scratch*/,
                         N_Vector /*more*/, N_Vector /*most*/) {
    return guarded(data, [&](Ida& self) {
      self.dae.jacobian(t, shift, span_of(values), self.entries);
      // IDA has zeroed the indices along with the values.
      std::ranges::copy(self.column_starts, SM_INDEXPTRS_S(out));
      std::ranges::copy(self.rows, SM_INDEXVALS_S(out));
      for (std::size_t i = 0; i < self.slots.size(); ++i)
        SM_DATA_S(out)[self.slots[i]] += self.entries[i];
      return 0;
    });
  }

  void compress_pattern() {
    pattern = dae.pattern();
    std::vector<std::size_t> order(pattern.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::ranges::sort(
        order, {}, [&](std::size_t i) { return std::pair(pattern[i].second, pattern[i].first); });
    slots.resize(pattern.size());
    entries.resize(pattern.size());
    rows.clear();
    column_starts.assign(dae.size() + 1, 0);
    for (std::size_t k = 0; k < order.size(); ++k) {
      const Dae::Entry& entry = pattern[order[k]];
      if (k == 0 || entry != pattern[order[k - 1]]) {
        rows.push_back(static_cast<sunindextype>(entry.first));
        ++column_starts[entry.second + 1];
      }
      slots[order[k]] = rows.size() - 1;
    }
    std::partial_sum(column_starts.begin(), column_starts.end(), column_starts.begin());
  }

  // A new solver chooses its pivots afresh; an old one would keep those of the last modes.
  void renew_solver() {
    if (pattern != dae.pattern()) compress_pattern();
    const auto size = static_cast<sunindextype>(dae.size());
    matrix.reset(made(SUNSparseMatrix(size, size, static_cast<sunindextype>(rows.size()), CSC_MAT,
                                      context.get())));
    solver.reset(made(SUNLinSol_KLU(y.get(), matrix.get(), context.get())));
    check(SUNLinSol_KLUSetOrdering(solver.get(), kAmdOrdering));
    check(IDASetLinearSolver(memory.get(), solver.get(), matrix.get()));
    check(IDASetJacFn(memory.get(), on_jacobian));
  }

  Dae& dae;
  double least_step;
  std::size_t roots;
  double time = 0;
  double limit = 0;
  int steps = 0;  // since the restart

  std::string message;
  std::exception_ptr thrown;
  std::vector<Dae::Entry> pattern;
  std::vector<std::size_t> slots;
  std::vector<double> entries;
  std::vector<sunindextype> rows;
  std::vector<sunindextype> column_starts;
  Owned<SUNContext, SUNContext_Free> context;
  Vector y, rates, dense, kinds;
  Owned<SUNMatrix, SUNMatDestroy> matrix;
  Owned<SUNLinearSolver, SUNLinSolFree> solver;
  Owned<void*, IDAFree> memory;
};

Integrator::Integrator(Dae& dae, double least_step)
    : ida_(std::make_unique<Ida>(dae, least_step)) {}

Integrator::~Integrator() = default;

void Integrator::restart(double time, Dae::Values y, Dae::Values rates, double first_step,
                         double limit) {
  Ida& ida = *ida_;
  std::ranges::copy(y, span_of(ida.y.get()).begin());
  std::ranges::copy(rates, span_of(ida.rates.get()).begin());
  ida.time = time;
  ida.limit = limit;

  ida.check(IDAReInit(ida.memory.get(), time, ida.y.get(), ida.rates.get()));
  ida.check(IDASetStopTime(ida.memory.get(), limit));
  ida.check(IDASetInitStep(ida.memory.get(), std::min(first_step, limit - time)));
  ida.renew_solver();
  ida.dae.mark_differential(span_of(ida.kinds.get()));
  ida.check(IDASetId(ida.memory.get(), ida.kinds.get()));
  ida.steps = 0;
}

Integrator::Stop Integrator::advance() {
  Ida& ida = *ida_;
  double reached = ida.time;
  ida.check(IDASetSuppressAlg(ida.memory.get(), ida.steps++ < kSettlingSteps ? SUNTRUE : SUNFALSE));
  const int flag =
      IDASolve(ida.memory.get(), ida.limit, &reached, ida.y.get(), ida.rates.get(), IDA_ONE_STEP);
  if (ida.thrown) std::rethrow_exception(std::exchange(ida.thrown, nullptr));
  if (flag == IDA_MEM_FAIL) throw std::bad_alloc();
  if (flag < 0) return Stop::stalled;
  ida.time = reached;

  if (flag == IDA_ROOT_RETURN) return Stop::root;
  return flag == IDA_TSTOP_RETURN ? Stop::limit : Stop::stepped;
}

double Integrator::time() const { return ida_->time; }

Dae::Values Integrator::at(double time) {
  if (time == ida_->time) return span_of(ida_->y.get());
  ida_->check(IDAGetDky(ida_->memory.get(), time, 0, ida_->dense.get()));
  return span_of(ida_->dense.get());
}

std::size_t Integrator::worst_unknown() {
  Ida& ida = *ida_;
  std::vector<double> allowed(ida.dae.size());
  ida.dae.allowances(span_of(ida.y.get()), allowed);
  ida.check(IDAGetEstLocalErrors(ida.memory.get(), ida.dense.get()));
  const std::span<double> errors = span_of(ida.dense.get());
  for (std::size_t i = 0; i < errors.size(); ++i) {
    errors[i] = std::isnan(errors[i]) ? HUGE_VAL : std::abs(errors[i]) / allowed[i];
  }
  return static_cast<std::size_t>(std::ranges::max_element(errors) - errors.begin());
}

}  // namespace pipewave::solver
