#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "models/network/model.h"

namespace pipewave {

/// The links that meet at each node, in the model's order.
class LinksAt {
 public:
  explicit LinksAt(const System& system);

  [[nodiscard]] std::span<const std::size_t> operator[](std::size_t node) const {
    return std::span(links_).subspan(first_[node], first_[node + 1] - first_[node]);
  }

 private:
  std::vector<std::size_t> first_;
  std::vector<std::size_t> links_;
};

}  // namespace pipewave
