#include "solver/system/aligned_array.h"

#include <sys/mman.h>

#include <new>

namespace pipewave::solver {
namespace {

constexpr std::size_t kVectorBytes = 64;
constexpr std::size_t kHugePage = std::size_t{2} << 20U;

}  // namespace

AlignedArray::AlignedArray(std::size_t size, Use use) {
  const bool huge = use == Use::dense && size * sizeof(double) >= kHugePage / 2;
  const std::size_t alignment = huge ? kHugePage : kVectorBytes;
  const std::size_t bytes = (size * sizeof(double) + alignment - 1) / alignment * alignment;
  std::size_t room = bytes + alignment;
  block_.reset(std::calloc(room, 1));
  if (!block_) throw std::bad_alloc();
  void* start = block_.get();
  data_ = static_cast<double*>(std::align(alignment, bytes, start, room));
#ifdef MADV_HUGEPAGE
  if (huge) madvise(data_, bytes, MADV_HUGEPAGE);  // only advice, so a refusal does no harm
#endif
}

}  // namespace pipewave::solver
