// Highway compiles this file once for each instruction set, and one is chosen at run time.
#include "solver/hammer/kernel/kernels.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cmath>
#include <type_traits>
#include <utility>

#include "models/results/run_result.h"
#include "solver/hammer/grid/line.h"

// The kernels keep vectors in arrays, which sizeless vector types do not allow.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/hammer/kernel/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solver/hammer/kernel/bundle_kernel-inl.h"
#include "solver/hammer/kernel/junction_kernel-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

void list_kernels(Kernels& kernels) {
  kernels = {hwy::TargetName(HWY_TARGET), kLanes, &prime, &advance, &finish, &solve_junctions};
}

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pipewave::solver {

namespace {

std::atomic<int> skipped = 0;

}  // namespace

// Highway's own dispatch needs its shared library, which times the clock whenever it is loaded.
// That takes longer than a small case does.
std::vector<Kernels> runnable_kernels() {
  std::vector<Kernels> found;
#if HWY_TARGETS & HWY_AVX3
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw")) {
    N_AVX3::list_kernels(found.emplace_back());
  }
#endif
#if HWY_TARGETS & HWY_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
      __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2")) {
    N_AVX2::list_kernels(found.emplace_back());
  }
#endif
#if HWY_TARGETS & HWY_SSE4
  if (__builtin_cpu_supports("sse4.2")) N_SSE4::list_kernels(found.emplace_back());
#endif
  HWY_STATIC_DISPATCH(list_kernels)(found.emplace_back());
  return found;
}

Kernels best_kernels() { return runnable_kernels().at(skipped); }

void skip_best_kernels(int count) { skipped = count; }

}  // namespace pipewave::solver
#endif
