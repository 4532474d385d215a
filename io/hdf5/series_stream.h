#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include "io/hdf5/hdf5.h"

namespace pipewave::io {

/// One dataset that grows by rows. It holds a single chunk in memory, and hands it to the file as
/// it stands. The dataset is made at the first write, so that a short run's chunk fits it exactly.
class SeriesStream {
 public:
  /// With no `columns` the dataset is 1-D. `file` must outlive the stream.
  SeriesStream(const hdf5::Handle& file, std::string name, std::optional<std::size_t> columns,
               std::size_t expected_rows);

  /// Takes one row from `values`, and returns where the row ends.
  const double* append(const double* values) {
    double* out = buffer_.get() + used_;
    // A call to memcpy costs more than a narrow row does.
    if (width_ <= kNarrow) {
      for (std::size_t i = 0; i < kNarrow; ++i) {
        if (i < width_) out[i] = values[i];
      }
    } else {
      std::copy_n(values, width_, out);
    }
    used_ += width_;
    if (used_ == chunk_rows_ * width_) write_chunk();
    return values + width_;
  }

  /// Writes the rows still held, and gives up the dataset.
  [[nodiscard]] hdf5::Handle finish();

 private:
  static constexpr std::size_t kNarrow = 4;

  void create_dataset();
  void write_chunk();

  std::size_t width_;
  std::size_t chunk_rows_;
  std::size_t used_ = 0;  // values in the buffer
  std::unique_ptr<double[]> buffer_;
  std::size_t rank_;
  std::size_t rows_written_ = 0;
  const hdf5::Handle* file_;
  std::string name_;
  hdf5::Handle dataset_;
};

}  // namespace pipewave::io
