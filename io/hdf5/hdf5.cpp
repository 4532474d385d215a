#include "io/hdf5/hdf5.h"

#include <hdf5_hl.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <utility>
#include <vector>

#include "models/errors.h"

namespace pipewave::io::hdf5 {
namespace {

// netCDF-4 lists things in creation order, and refuses to append to a file without it.
constexpr unsigned kCreationOrder = H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED;
// Each write of text zeroes a buffer. At the default 1 MB, that is a third of a small run's time.
constexpr std::size_t kConversionBytes = 16384;

/// The file driver wraps the system's own words in a dump of its state; keep only the words.
std::string_view plain_cause(std::string_view description) {
  constexpr std::string_view kLead = "error message = '";
  const std::size_t lead = description.rfind(kLead);
  if (lead == std::string_view::npos) return description;
  description.remove_prefix(lead + kLead.size());
  return description.substr(0, description.find('\''));
}

[[noreturn]] void throw_cause() {
  std::array<char, 256> cause{};
  const auto keep_innermost = [](unsigned depth, const H5E_error2_t* error, void* out) -> herr_t {
    auto& text = *static_cast<decltype(cause)*>(out);
    if (depth == 0 && error->desc != nullptr) {
      plain_cause(error->desc).copy(text.data(), text.size() - 1);
    }
    return 0;
  };
  const bool known =
      H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &cause) >= 0 && cause[0] != '\0';
  throw FileError(known ? cause.data() : "HDF5 failed and gave no cause");
}

Handle creation_list(hid_t list_class) {
  Handle list(H5Pcreate(list_class));
  check(H5Pset_attr_creation_order(list.id(), kCreationOrder));
  check(H5Pset_obj_track_times(list.id(), false));
  return list;
}

Handle folder_creation_list(hid_t list_class) {
  Handle list = creation_list(list_class);
  check(H5Pset_link_creation_order(list.id(), kCreationOrder));
  return list;
}

Handle type_of(double /*unused*/) { return Handle(H5Tcopy(H5T_NATIVE_DOUBLE)); }
Handle type_of(std::int64_t /*unused*/) { return Handle(H5Tcopy(H5T_NATIVE_INT64)); }
Handle type_of(const char* /*unused*/) {
  Handle type(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(type.id(), H5T_VARIABLE));
  check(H5Tset_cset(type.id(), H5T_CSET_UTF8));
  return type;
}

template <class Value>
void write_scalar(const Handle& object, const std::string& name, Value value) {
  const Handle type = type_of(value);
  const Handle space(H5Screate(H5S_SCALAR));
  Handle attribute(
      H5Acreate2(object.id(), name.c_str(), type.id(), space.id(), H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute.id(), type.id(), static_cast<const void*>(&value)));
  attribute.close();
}

void write_scalar(const Handle& object, const std::string& name, const std::string& text) {
  write_scalar(object, name, text.c_str());
}

template <class Value>
Handle write_values(const Handle& parent, const std::string& name,
                    const std::vector<Value>& values) {
  const Handle type = type_of(Value{});
  const hsize_t size = values.size();
  const Handle space(H5Screate_simple(1, &size, nullptr));
  const Handle creation = creation_list(H5P_DATASET_CREATE);
  Handle dataset(H5Dcreate2(parent.id(), name.c_str(), type.id(), space.id(), H5P_DEFAULT,
                            creation.id(), H5P_DEFAULT));
  if (!values.empty()) {
    const Handle transfer(H5Pcreate(H5P_DATASET_XFER));
    check(H5Pset_buffer(transfer.id(), kConversionBytes, nullptr, nullptr));
    check(H5Dwrite(dataset.id(), type.id(), H5S_ALL, H5S_ALL, transfer.id(),
                   static_cast<const void*>(values.data())));
  }
  return dataset;
}

Handle write_values(const Handle& parent, const std::string& name,
                    const std::vector<std::string>& texts) {
  std::vector<const char*> pointers;
  pointers.reserve(texts.size());
  for (const std::string& text : texts) pointers.push_back(text.c_str());
  return write_values(parent, name, pointers);
}

Handle write_numbers(const Handle& parent, const std::string& name, hid_t type, const void* values,
                     std::span<const hsize_t> size) {
  const Handle space(H5Screate_simple(static_cast<int>(size.size()), size.data(), nullptr));
  const Handle creation = creation_list(H5P_DATASET_CREATE);
  Handle dataset(H5Dcreate2(parent.id(), name.c_str(), type, space.id(), H5P_DEFAULT, creation.id(),
                            H5P_DEFAULT));
  check(H5Dwrite(dataset.id(), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
  return dataset;
}

}  // namespace

Silence::Silence() {
  static std::recursive_mutex library;
  turn_ = std::unique_lock(library);
  // HDF5 1.10 keeps the id of a file whose close failed, as on a full disk, and crashes on it in
  // its clean-up at exit. Our handles close everything, so that clean-up is declined. This must
  // precede every other call, and its only failure is having been called before.
  [[maybe_unused]] static const herr_t declined = H5dont_atexit();
  // Saving fails if the host program set its printer through the old interface; it then stays.
  saved_ = H5Eget_auto2(H5E_DEFAULT, &printer_, &printer_data_) >= 0 &&
           H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr) >= 0;
}

Silence::~Silence() {
  if (saved_) H5Eset_auto2(H5E_DEFAULT, printer_, printer_data_);
}

void check(herr_t status) {
  if (status < 0) throw_cause();
}

Handle::Handle(hid_t id) : id_(id) {
  if (id < 0) throw_cause();
}

Handle::Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}

Handle& Handle::operator=(Handle&& other) noexcept {
  std::swap(id_, other.id_);
  return *this;
}

Handle::~Handle() {
  if (!is_open()) return;
  const Silence silence;
  H5Idec_ref(id_);
}

void Handle::close() {
  if (is_open()) check(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID)));
}

Handle open_file(const std::filesystem::path& path) {
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  check(H5Pset_file_locking(access.id(), false, true));
  return Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access.id()));
}

Handle create_file(const std::filesystem::path& path) {
  const Handle creation = folder_creation_list(H5P_FILE_CREATE);
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  // The name is this run's alone, and many network file systems have no locks.
  check(H5Pset_file_locking(access.id(), false, true));
  // Without this buffer a full disk shows in the write, and not later in a close.
  check(H5Pset_sieve_buf_size(access.id(), 0));
  return Handle(H5Fcreate(path.c_str(), H5F_ACC_EXCL, creation.id(), access.id()));
}

Handle create_group(const Handle& parent, const std::string& name) {
  const Handle creation = folder_creation_list(H5P_GROUP_CREATE);
  return Handle(H5Gcreate2(parent.id(), name.c_str(), H5P_DEFAULT, creation.id(), H5P_DEFAULT));
}

void write_attribute(const Handle& object, const Attribute& attribute) {
  std::visit([&](const auto& value) { write_scalar(object, attribute.name, value); },
             attribute.value);
}

void describe(const Handle& dataset, const std::string& units, const std::string& long_name) {
  if (!units.empty()) write_scalar(dataset, "units", units);
  if (!long_name.empty()) write_scalar(dataset, "long_name", long_name);
}

Handle write_column(const Handle& parent, const Column& column) {
  Handle dataset = std::visit(
      [&](const auto& values) { return write_values(parent, column.name, values); }, column.values);
  describe(dataset, column.units, column.long_name);
  return dataset;
}

Handle write_matrix(const Handle& parent, const std::string& name, std::span<const double> values,
                    hsize_t rows, hsize_t columns) {
  constexpr hsize_t kChunkValues = 1U << 16U;
  const std::array<hsize_t, 2> size{rows, columns};
  const std::array<hsize_t, 2> given{values.size() / columns, columns};
  const Handle space(H5Screate_simple(2, size.data(), nullptr));
  const Handle creation = creation_list(H5P_DATASET_CREATE);
  if (given[0] < rows) {
    const std::array<hsize_t, 2> chunk{std::clamp<hsize_t>(kChunkValues / columns, 1, rows),
                                       columns};
    const double unknown = std::nan("");
    check(H5Pset_chunk(creation.id(), 2, chunk.data()));
    check(H5Pset_fill_value(creation.id(), H5T_NATIVE_DOUBLE, &unknown));
  }
  Handle dataset(H5Dcreate2(parent.id(), name.c_str(), H5T_NATIVE_DOUBLE, space.id(), H5P_DEFAULT,
                            creation.id(), H5P_DEFAULT));
  if (values.empty()) return dataset;
  const std::array<hsize_t, 2> start{};
  check(H5Sselect_hyperslab(space.id(), H5S_SELECT_SET, start.data(), nullptr, given.data(),
                            nullptr));
  const Handle memory(H5Screate_simple(2, given.data(), nullptr));
  check(H5Dwrite(dataset.id(), H5T_NATIVE_DOUBLE, memory.id(), space.id(), H5P_DEFAULT,
                 values.data()));
  return dataset;
}

Handle write_array(const Handle& parent, const std::string& name, std::span<const double> values,
                   std::span<const hsize_t> size) {
  return write_numbers(parent, name, H5T_NATIVE_DOUBLE, values.data(), size);
}

Handle write_array(const Handle& parent, const std::string& name,
                   std::span<const std::int64_t> values, std::span<const hsize_t> size) {
  return write_numbers(parent, name, H5T_NATIVE_INT64, values.data(), size);
}

void write_table(const Handle& file, const Table& table) {
  Handle group = create_group(file, table.name);
  Handle axis;
  for (const Column& column : table.columns) {
    Handle dataset = write_column(group, column);
    if (axis.is_open()) {
      attach_axis(dataset, 0, axis);
      dataset.close();
    } else {
      make_axis(dataset, column.name);
      axis = std::move(dataset);
    }
  }
  axis.close();
  group.close();
}

Handle create_growing(const Handle& parent, const std::string& name,
                      std::span<const hsize_t> chunk) {
  const int rank = static_cast<int>(chunk.size());
  const std::array<hsize_t, 2> size{0, chunk.back()};
  const std::array<hsize_t, 2> most{H5S_UNLIMITED, chunk.back()};
  const Handle space(H5Screate_simple(rank, size.data(), most.data()));
  const Handle creation = creation_list(H5P_DATASET_CREATE);
  check(H5Pset_chunk(creation.id(), rank, chunk.data()));
  check(H5Pset_fill_time(creation.id(), H5D_FILL_TIME_NEVER));
  return Handle(H5Dcreate2(parent.id(), name.c_str(), H5T_NATIVE_DOUBLE, space.id(), H5P_DEFAULT,
                           creation.id(), H5P_DEFAULT));
}

void append_chunk(const Handle& dataset, hsize_t first_row, std::span<const hsize_t> new_size,
                  std::span<const double> values) {
  const std::array<hsize_t, 2> offset{first_row, 0};
  check(H5Dset_extent(dataset.id(), new_size.data()));
  check(H5Dwrite_chunk(dataset.id(), H5P_DEFAULT, 0, offset.data(), values.size_bytes(),
                       values.data()));
}

void make_axis(const Handle& dataset, const std::string& name) {
  check(H5DSset_scale(dataset.id(), name.c_str()));
}

Handle write_axis(const Handle& parent, const Column& column) {
  Handle axis = write_column(parent, column);
  make_axis(axis, column.name);
  return axis;
}

void attach_axes(Handle dataset, std::initializer_list<const Handle*> axes) {
  for (unsigned dimension = 0; const Handle* axis : axes) attach_axis(dataset, dimension++, *axis);
  dataset.close();
}

void attach_axis(const Handle& dataset, unsigned dimension, const Handle& axis) {
  check(H5DSattach_scale(dataset.id(), axis.id(), dimension));
}

}  // namespace pipewave::io::hdf5
