#include "io/hdf5/series_stream.h"

#include <array>
#include <utility>

namespace pipewave::io {
namespace {

constexpr std::size_t kChunkBytes = std::size_t{1} << 20;

/// The last chunk takes its full size on disk, so the expected rows are shared out evenly.
std::size_t rows_in_chunk(std::size_t width, std::size_t expected_rows) {
  const std::size_t most = std::max<std::size_t>(1, kChunkBytes / (width * sizeof(double)));
  if (expected_rows <= most) return most;
  const std::size_t chunks = (expected_rows - 1) / most + 1;
  return (expected_rows - 1) / chunks + 1;
}

}  // namespace

SeriesStream::SeriesStream(const hdf5::Handle& file, std::string name,
                           std::optional<std::size_t> columns, std::size_t expected_rows)
    : width_(columns.value_or(1)),
      chunk_rows_(rows_in_chunk(width_, expected_rows)),
      buffer_(std::make_unique_for_overwrite<double[]>(chunk_rows_ * width_)),
      rank_(columns ? 2 : 1),
      file_(&file),
      name_(std::move(name)) {}

hdf5::Handle SeriesStream::finish() {
  if (!dataset_.is_open()) {
    chunk_rows_ = std::max<std::size_t>(1, used_ / width_);
    create_dataset();
  }
  if (used_ > 0) {
    std::fill(buffer_.get() + used_, buffer_.get() + chunk_rows_ * width_, 0.0);
    write_chunk();
  }
  buffer_.reset();
  return std::move(dataset_);
}

void SeriesStream::create_dataset() {
  const std::array<hsize_t, 2> chunk{chunk_rows_, width_};
  dataset_ = hdf5::create_growing(*file_, name_, {chunk.data(), rank_});
}

void SeriesStream::write_chunk() {
  const hdf5::Silence silence;
  if (!dataset_.is_open()) create_dataset();
  const std::size_t rows = rows_written_ + used_ / width_;
  const std::array<hsize_t, 2> size{rows, width_};
  hdf5::append_chunk(dataset_, rows_written_, {size.data(), rank_},
                     {buffer_.get(), chunk_rows_ * width_});
  rows_written_ = rows;
  used_ = 0;
}

}  // namespace pipewave::io
