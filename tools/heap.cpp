#include "tools/heap.h"

#include <cstdint>
#include <cstdlib>

#if defined(__GLIBC__)
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace pipewave::tools {

void prepare_heap() {
#if defined(__GLIBC__)
  constexpr int kMegabyte = 1 << 20;
  constexpr int kReserve = 64 * kMegabyte;
  mallopt(M_MMAP_THRESHOLD, 16 * kMegabyte);
  mallopt(M_TRIM_THRESHOLD, 2 * kReserve);
  mallopt(M_TOP_PAD, kReserve);
  char* const start = static_cast<char*>(sbrk(0));
  void* volatile block = std::malloc(kMegabyte);
  std::free(block);
  char* const end = static_cast<char*>(sbrk(0));
  // A small case ends before the first huge page, and so never pays to clear one.
  const std::uintptr_t huge = std::uintptr_t{2} * kMegabyte;
  char* const first = start + (2 * huge - reinterpret_cast<std::uintptr_t>(start) % huge);
  if (end > first) madvise(first, end - first, MADV_HUGEPAGE);
#endif
}

}  // namespace pipewave::tools
