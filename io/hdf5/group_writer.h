#pragma once

#include <optional>
#include <vector>

#include "io/hdf5/series_stream.h"
#include "models/results/recorder.h"

namespace pipewave::io {

/// Streams one run into an HDF5 group, which may be the root of a file. A failure throws FileError.
class GroupWriter final : public Recorder {
 public:
  /// The group must outlive the writer.
  explicit GroupWriter(const hdf5::Handle& group) : group_(group) {}

  void begin(const Layout& layout) override;
  void record(double time, std::span<const double> row) override;
  /// Ends the series, and adds the outcome's tables and root attributes.
  void finish(const Outcome& outcome);

 private:
  void finish_series();

  const hdf5::Handle& group_;
  std::vector<hdf5::Handle> axes_;
  std::vector<Series> series_;
  std::size_t row_width_ = 0;
  std::optional<SeriesStream> time_;
  std::vector<SeriesStream> streams_;  // one for each series
};

}  // namespace pipewave::io
