#pragma once

#include <vector>

#include "io/view/results_view.h"
#include "models/results/recorder.h"

namespace pipewave::io {

/// Holds one run as a results file would.
class MemoryResults final : public Recorder, public ResultsView {
 public:
  void begin(const Layout& layout) override;
  void record(double time, std::span<const double> row) override;
  void finish(Outcome outcome);

  [[nodiscard]] std::string name() const override;
  [[nodiscard]] std::vector<Attribute> attributes() const override;
  [[nodiscard]] std::vector<std::string> table_names() const override;
  [[nodiscard]] std::vector<Outline> datasets() const override;
  [[nodiscard]] std::optional<Attribute> attribute(const std::string& name) const override;
  [[nodiscard]] bool has(const std::string& path) const override;
  [[nodiscard]] Column column(const std::string& path) const override;
  [[nodiscard]] Table table(const std::string& name) const override;
  void scan(const Outline& matrix, const TakeRow& take) const override;

 private:
  [[nodiscard]] const Column* find(const std::string& path) const;

  Layout layout_;
  Table root_;  // the axes, the time, then the series by rows
  Outcome outcome_;
};

}  // namespace pipewave::io
