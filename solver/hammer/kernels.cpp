// Highway compiles this file once for each instruction set, and one is chosen at run time.
#include "solver/hammer/kernels.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <type_traits>
#include <utility>

#include "solver/core/tables.h"
#include "solver/hammer/line.h"

// The kernels keep vectors in arrays, which sizeless vector types do not allow.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/hammer/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solver/hammer/bundle_kernel-inl.h"
#include "solver/hammer/junction_kernel-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pipewave::solver::HWY_NAMESPACE {

void list_kernels(Kernels& kernels) {
  kernels = {hwy::TargetName(HWY_TARGET), kLanes, &prime, &advance, &finish, &solve_junctions};
}

}  // namespace pipewave::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pipewave::solver {

HWY_EXPORT(list_kernels);

Kernels best_kernels() {
  Kernels kernels{};
  HWY_DYNAMIC_DISPATCH(list_kernels)(kernels);
  return kernels;
}

}  // namespace pipewave::solver
#endif
