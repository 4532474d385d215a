// What a case holds for its reader. None of it changes a result.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace pipewave {

/// A value of the case as it was understood.
struct Input {
  std::string element;
  std::string key;
  std::string text;
  std::string_view origin;  // `given`, `defaults` (the case's), `default` (ours) or `estimated`
};

struct Presentation {
  struct History {
    std::size_t plot = 0;
    std::string_view series;
    std::string id;
  };

  std::string project, revision, author;
  std::vector<std::array<std::string, 2>> profiles;  // between two nodes
  std::vector<History> histories;
};

}  // namespace pipewave
