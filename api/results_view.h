#pragma once

#include <pipewave/results.h>

#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "io/view/results_view.h"

namespace pipewave {

struct Results::File {
  explicit File(std::shared_ptr<const io::ResultsView> results) : view(std::move(results)) {}

  [[noreturn]] void lacks(std::string_view kind, const std::string& name,
                          const std::string& hint = "") const;
  [[nodiscard]] const io::ResultsView& holding(const std::string& dataset) const;

  std::shared_ptr<const io::ResultsView> view;
};

}  // namespace pipewave
