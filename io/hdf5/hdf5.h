// HDF5's C API with ownership and exceptions. Every failure throws FileError with its cause.
#pragma once

#include <hdf5.h>

#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <mutex>
#include <span>
#include <string>

#include "models/results/table.h"

namespace pipewave::io::hdf5 {

/// Turns off HDF5's printing of errors, and keeps our other threads out of the library, whose
/// dimension scales are not thread-safe in any build. Hold one around every use of HDF5: the first
/// also prepares it.
class Silence {
 public:
  Silence();
  ~Silence();
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;

 private:
  std::unique_lock<std::recursive_mutex> turn_;
  H5E_auto2_t printer_ = nullptr;
  void* printer_data_ = nullptr;
  bool saved_ = false;
};

/// Throws if `status`, an HDF5 function's result, is negative.
void check(herr_t status);

/// Owns an identifier of any kind.
class Handle {
 public:
  Handle() = default;
  /// Throws if `id`, an HDF5 function's result, is negative.
  explicit Handle(hid_t id);
  Handle(Handle&& other) noexcept;
  Handle& operator=(Handle&& other) noexcept;
  ~Handle();

  /// Closing writes, so it can fail. The destructor cannot report that; this can.
  void close();
  [[nodiscard]] bool is_open() const { return id_ >= 0; }
  [[nodiscard]] hid_t id() const { return id_; }

 private:
  hid_t id_ = H5I_INVALID_HID;
};

/// To read, whoever else has it open.
[[nodiscard]] Handle open_file(const std::filesystem::path& path);
/// Fails if the file exists.
[[nodiscard]] Handle create_file(const std::filesystem::path& path);
[[nodiscard]] Handle create_group(const Handle& parent, const std::string& name);

void write_attribute(const Handle& object, const Attribute& attribute);
/// Writes `units` and `long_name`, where they are not empty.
void describe(const Handle& dataset, const std::string& units, const std::string& long_name);

/// Writes a whole 1-D dataset, with its description.
[[nodiscard]] Handle write_column(const Handle& parent, const Column& column);

/// Writes a float64 dataset of two dimensions, given by rows. Rows beyond `values` read as NaN, and
/// take no room.
[[nodiscard]] Handle write_matrix(const Handle& parent, const std::string& name,
                                  std::span<const double> values, hsize_t rows, hsize_t columns);

/// Writes a whole dataset of numbers in several dimensions, the last changing fastest.
[[nodiscard]] Handle write_array(const Handle& parent, const std::string& name,
                                 std::span<const double> values, std::span<const hsize_t> size);
[[nodiscard]] Handle write_array(const Handle& parent, const std::string& name,
                                 std::span<const std::int64_t> values,
                                 std::span<const hsize_t> size);

/// A float64 dataset with no rows yet, to be filled by append_chunk(). `chunk` is {rows} or
/// {rows, columns}.
[[nodiscard]] Handle create_growing(const Handle& parent, const std::string& name,
                                    std::span<const hsize_t> chunk);
/// Writes one whole chunk straight to the file at `first_row`, and sets the dataset's size.
void append_chunk(const Handle& dataset, hsize_t first_row, std::span<const hsize_t> new_size,
                  std::span<const double> values);

/// Writes a table as a group, whose first column is its axis.
void write_table(const Handle& file, const Table& table);

/// Makes a 1-D dataset a dimension scale: a named axis to netCDF readers.
void make_axis(const Handle& dataset, const std::string& name);
void attach_axis(const Handle& dataset, unsigned dimension, const Handle& axis);
[[nodiscard]] Handle write_axis(const Handle& parent, const Column& column);
/// One for each dimension. It then closes the dataset.
void attach_axes(Handle dataset, std::initializer_list<const Handle*> axes);

}  // namespace pipewave::io::hdf5
