#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "models/results/recorder.h"

namespace pipewave::io {

/// Keeps the layout and the row at t = 0 for the summary, and passes everything on.
class FirstRow final : public Recorder {
 public:
  struct Value {
    std::string_view id;
    double value = 0;
  };

  explicit FirstRow(Recorder* next = nullptr) : next_(next) {}

  void begin(const Layout& layout) override;
  void record(double time, std::span<const double> row) override;

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] std::size_t rows_seen() const { return rows_seen_; }
  /// Empty if the series is not recorded. It stops after `most` values.
  [[nodiscard]] std::vector<Value> values(std::string_view series, std::size_t most) const;

 private:
  Recorder* next_;
  Layout layout_;
  std::vector<double> row_;
  std::size_t rows_seen_ = 0;
};

}  // namespace pipewave::io
