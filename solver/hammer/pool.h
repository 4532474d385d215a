#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>

namespace pipewave::solver {

/// Zeroed doubles, aligned for any vector. Pages that are never touched cost no memory.
class Pool {
 public:
  Pool() = default;
  explicit Pool(std::size_t size) : block_(std::calloc(size * sizeof(double) + kAlignment, 1)) {
    if (!block_) throw std::bad_alloc();
    void* start = block_.get();
    std::size_t room = size * sizeof(double) + kAlignment;
    data_ = static_cast<double*>(std::align(kAlignment, size * sizeof(double), start, room));
  }

  [[nodiscard]] double* data() const { return data_; }
  double& operator[](std::size_t index) const { return data_[index]; }

 private:
  static constexpr std::size_t kAlignment = 64;
  struct Free {
    void operator()(void* block) const { std::free(block); }
  };

  std::unique_ptr<void, Free> block_;
  double* data_ = nullptr;
};

}  // namespace pipewave::solver
