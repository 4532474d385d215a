#pragma once

#include <cstddef>
#include <vector>

#include "models/results/recorder.h"
#include "solver/plant/legs.h"
#include "solver/plant/plant.h"

namespace pipewave::solver {

/// Turns the plant's present state into rows for a recorder, as the model's `output` asks.
class Rows {
 public:
  Rows(const Plant& plant, Recorder& recorder, bool wanted = true);

  /// If not, a method may leave out all but the first and the last.
  [[nodiscard]] bool wanted() const { return wanted_; }
  [[nodiscard]] std::size_t row_width() const { return row_.size(); }
  [[nodiscard]] const std::vector<std::size_t>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<std::size_t>& links() const { return links_; }
  /// The further pieces whose `to` ends it records.
  [[nodiscard]] const std::vector<std::size_t>& far_pieces() const { return far_pieces_; }

  /// Throws ModelError if that is too many.
  void begin(double expected_rows);
  void record(double time);
  [[nodiscard]] double last_time() const { return last_time_; }

 private:
  struct Gauge {
    const Component* device;
    Quantity quantity;
  };

  void add_device_series();

  const Plant& plant_;
  Recorder& recorder_;
  Layout layout_;
  std::vector<std::size_t> nodes_;
  std::vector<std::size_t> links_;
  std::vector<std::size_t> last_pieces_;  // of links_
  std::vector<std::size_t> far_pieces_;
  Legs legs_;
  std::vector<double> forces_;
  std::vector<double> probe_elevations_;
  std::vector<Gauge> gauges_;
  std::vector<double> row_;
  double last_time_ = 0;
  bool wanted_;
  bool cavities_;
  bool deliveries_;
  bool both_ends_;
  bool uneven_ = false;  // whether a draw-off or a gas makes a link's two ends differ
};

}  // namespace pipewave::solver
