#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>

namespace pipewave::solver {

/// Zeroed doubles, aligned for any vector. Pages that are never touched cost no memory.
class AlignedArray {
 public:
  /// A dense pool asks for huge pages, which spread evenly over the caches.
  enum class Use { sparse, dense };

  AlignedArray() = default;
  explicit AlignedArray(std::size_t size, Use use = Use::sparse);

  [[nodiscard]] double* data() const { return data_; }
  double& operator[](std::size_t index) const { return data_[index]; }

 private:
  struct Free {
    void operator()(void* block) const { std::free(block); }
  };

  std::unique_ptr<void, Free> block_;
  double* data_ = nullptr;
};

}  // namespace pipewave::solver
