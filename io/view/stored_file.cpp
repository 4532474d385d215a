#include "io/view/stored_file.h"

#include <fmt/format.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <array>
#include <system_error>

#include "io/hdf5/attributes.h"
#include "io/hdf5/hdf5.h"
#include "io/text/text.h"
#include "models/errors.h"

namespace pipewave::io {
namespace {

using hdf5::check;
using hdf5::Handle;
using Cells = decltype(Column::values);

/// Reads every value of a dataset or an attribute through `read(memory type, buffer)`.
template <class Read>
Cells read_cells(const Handle& type, const Handle& space, const Read& read) {
  const hssize_t count = H5Sget_simple_extent_npoints(space.id());
  check(count < 0 ? -1 : 0);
  const auto read_all = [&](auto values, hid_t memory) {
    values.resize(count);
    if (count > 0) check(read(memory, static_cast<void*>(values.data())));
    return values;
  };
  const H5T_class_t kind = H5Tget_class(type.id());
  if (kind == H5T_INTEGER) return read_all(std::vector<std::int64_t>(), H5T_NATIVE_INT64);
  if (kind != H5T_STRING) return read_all(std::vector<double>(), H5T_NATIVE_DOUBLE);
  std::vector<std::string> texts;
  texts.reserve(count);
  if (H5Tis_variable_str(type.id()) <= 0) {  // as netCDF writes its attributes
    const std::size_t size = H5Tget_size(type.id());
    std::string all(size * count, '\0');
    if (count > 0) check(read(type.id(), all.data()));
    for (std::size_t at = 0; at < all.size(); at += size) {
      const std::string padded = all.substr(at, size);
      texts.push_back(padded.substr(0, padded.find('\0')));
    }
    return texts;
  }
  for (char* text : read_all(std::vector<char*>(), type.id())) {
    texts.emplace_back(text != nullptr ? text : "");
    H5free_memory(text);
  }
  return texts;
}

/// Other programs may add values of types that results never have.
bool is_plain(const Handle& type) {
  const H5T_class_t kind = H5Tget_class(type.id());
  return kind == H5T_INTEGER || kind == H5T_FLOAT || kind == H5T_STRING;
}

std::optional<Attribute> attribute_of(const Handle& object, const std::string& name) {
  if (H5Aexists(object.id(), name.c_str()) <= 0) return std::nullopt;
  const Handle attribute(H5Aopen(object.id(), name.c_str(), H5P_DEFAULT));
  if (!is_plain(Handle(H5Aget_type(attribute.id())))) return std::nullopt;
  const Cells cells = read_cells(
      Handle(H5Aget_type(attribute.id())), Handle(H5Aget_space(attribute.id())),
      [&](hid_t memory, void* buffer) { return H5Aread(attribute.id(), memory, buffer); });
  return std::visit(
      [&](const auto& values) {
        return values.empty() ? std::nullopt : std::optional(Attribute{name, values.front()});
      },
      cells);
}

std::string text_of(const Handle& object, const std::string& name) {
  const std::optional<Attribute> found = attribute_of(object, name);
  const std::string* text = found ? std::get_if<std::string>(&found->value) : nullptr;
  return text != nullptr ? *text : "";
}

/// The members of a group that are of one kind, in the order of writing.
std::vector<std::string> members_of(const Handle& group, H5I_type_t kind) {
  H5G_info_t info;
  check(H5Gget_info(group.id(), &info));
  unsigned ordered = 0;
  check(H5Pget_link_creation_order(Handle(H5Gget_create_plist(group.id())).id(), &ordered));
  const H5_index_t order = ordered != 0 ? H5_INDEX_CRT_ORDER : H5_INDEX_NAME;
  std::vector<std::string> names;
  for (hsize_t i = 0; i < info.nlinks; ++i) {
    std::array<char, 256> name{};
    check(H5Lget_name_by_idx(group.id(), ".", order, H5_ITER_INC, i, name.data(), name.size(),
                             H5P_DEFAULT) < 0
              ? -1
              : 0);
    const Handle member(H5Oopen(group.id(), name.data(), H5P_DEFAULT));
    if (H5Iget_type(member.id()) == kind) names.emplace_back(name.data());
  }
  return names;
}

std::string axis_name(const Handle& dataset, unsigned dimension) {
  std::array<char, 256> name{};
  const auto take_name = [](hid_t /*dataset*/, unsigned /*dimension*/, hid_t scale,
                            void* out) -> herr_t {
    auto& text = *static_cast<decltype(name)*>(out);
    return H5DSget_scale_name(scale, text.data(), text.size()) < 0 ? -1 : 1;
  };
  check(H5DSiterate_scales(dataset.id(), dimension, nullptr, take_name, &name));
  return name.data();
}

bool holds_text(const Handle& group, const std::string& name) {
  const Handle dataset(H5Dopen2(group.id(), name.c_str(), H5P_DEFAULT));
  return H5Tget_class(Handle(H5Dget_type(dataset.id())).id()) == H5T_STRING;
}

bool is_axis(const Handle& group, const std::string& name) {
  return H5DSis_scale(Handle(H5Dopen2(group.id(), name.c_str(), H5P_DEFAULT)).id()) > 0;
}

/// Nothing for a dataset of a shape or a type that results never have.
std::optional<Outline> outline_of(const Handle& group, const std::string& name) {
  const Handle dataset(H5Dopen2(group.id(), name.c_str(), H5P_DEFAULT));
  const Handle space(H5Dget_space(dataset.id()));
  std::array<hsize_t, H5S_MAX_RANK> size{1, 1};
  const int rank = H5Sget_simple_extent_dims(space.id(), size.data(), nullptr);
  check(rank);
  const bool bare_dimension = text_of(dataset, "NAME").starts_with("This is a netCDF dimension");
  if (rank < 1 || rank > 2 || bare_dimension || !is_plain(Handle(H5Dget_type(dataset.id()))))
    return std::nullopt;
  Outline outline{name,   text_of(dataset, "units"), text_of(dataset, "long_name"), {}, size[0],
                  size[1]};
  if (H5Aexists(dataset.id(), "DIMENSION_LIST") <= 0)
    return rank == 1 ? std::optional(outline) : std::nullopt;
  for (int i = 0; i < rank; ++i) outline.axes.push_back(axis_name(dataset, i));
  return outline;
}

/// A group's first dataset of one axis, and those that lie along it.
std::vector<std::string> columns_of(const Handle& group) {
  std::vector<std::string> names;
  std::size_t rows = 0;
  for (const std::string& name : members_of(group, H5I_DATASET)) {
    const std::optional<Outline> outline = outline_of(group, name);
    if (!outline || outline->axes.size() > 1) continue;
    if (names.empty()) rows = outline->rows;
    // In a table of ours, a column of another length and on no axis of its own is damage.
    const bool damaged = outline->rows != rows && is_axis(group, names[0]) &&
                         !is_axis(group, name) &&
                         (outline->axes.empty() || outline->axes[0] == names[0]);
    if (outline->rows == rows || damaged) names.push_back(name);
  }
  return names;
}

}  // namespace

struct StoredFile::Open {
  template <class Action>
  auto reading(const Action& action) const {
    try {
      const hdf5::Silence silence;
      return action();
    } catch (const FileError& error) {
      throw UnreadableFile(
          fmt::format("cannot read \"{}\": {}", printable(path.string()), error.what()));
    }
  }

  std::filesystem::path path;
  Handle root;
};

StoredFile::StoredFile(const std::filesystem::path& path, const std::string& group)
    : open_(std::make_unique<Open>(Open{path})) {
  open_->reading([&] {
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error))
      throw FileError(error ? error.message() : "it is not a file");
    if (H5Fis_hdf5(path.c_str()) == 0) throw FileError("it is not a results file: it is not HDF5");
    try {
      open_->root = hdf5::open_file(path);
    } catch (const FileError& cause) {
      throw FileError(fmt::format("it is cut short, damaged or unreadable ({})", cause.what()));
    }
    // The group keeps its file open.
    open_->root = Handle(H5Gopen2(open_->root.id(), group.c_str(), H5P_DEFAULT));
    const std::optional<Attribute> version = attribute_of(open_->root, "format_version");
    const auto* number = version ? std::get_if<std::int64_t>(&version->value) : nullptr;
    if (number == nullptr || H5Aexists(open_->root.id(), "pipewave_version") <= 0)
      throw FileError("it is HDF5, but not a results file of pipewave");
    if (*number > kFormatVersion) {
      throw FileError(fmt::format(
          "its format {} is newer than this program, which reads format {}; upgrade pipewave",
          *number, kFormatVersion));
    }
  });
}

StoredFile::~StoredFile() = default;

std::optional<Attribute> StoredFile::attribute(const std::string& name) const {
  return open_->reading([&] { return attribute_of(open_->root, name); });
}

bool StoredFile::has(const std::string& path) const {
  return open_->reading([&] {
    const auto exists = [&](const std::string& name) {
      return H5Lexists(open_->root.id(), name.c_str(), H5P_DEFAULT) > 0;
    };
    // HDF5 takes a missing group on the way for a failure.
    const std::string first = path.substr(0, path.find('/'));
    return !first.empty() && exists(first) && exists(path);
  });
}

Column StoredFile::column(const std::string& path) const {
  return open_->reading([&] {
    const Handle dataset(H5Dopen2(open_->root.id(), path.c_str(), H5P_DEFAULT));
    return Column{
        path.substr(path.rfind('/') + 1), text_of(dataset, "units"), text_of(dataset, "long_name"),
        read_cells(Handle(H5Dget_type(dataset.id())), Handle(H5Dget_space(dataset.id())),
                   [&](hid_t memory, void* buffer) {
                     return H5Dread(dataset.id(), memory, H5S_ALL, H5S_ALL, H5P_DEFAULT, buffer);
                   })};
  });
}

Table StoredFile::table(const std::string& name) const {
  const std::vector<std::string> columns = open_->reading(
      [&] { return columns_of(Handle(H5Gopen2(open_->root.id(), name.c_str(), H5P_DEFAULT))); });
  Table found{name};
  found.columns.reserve(columns.size());
  for (const std::string& one : columns) found.columns.push_back(column(name + "/" + one));
  open_->reading([&] {
    for (const Column& one : found.columns) {
      if (rows_of(one) != rows_of(found.columns[0]))
        throw FileError("the columns of " + name + " differ in length");
    }
  });
  return found;
}

std::vector<Attribute> StoredFile::attributes() const {
  return open_->reading([&] {
    hsize_t count = 0;
    const auto pass = [](hid_t /*file*/, const char* /*name*/, const H5A_info_t* /*info*/,
                         void* /*out*/) -> herr_t { return 0; };
    check(H5Aiterate2(open_->root.id(), H5_INDEX_CRT_ORDER, H5_ITER_INC, &count, pass, nullptr));
    std::vector<Attribute> all;
    for (hsize_t i = 0; i < count; ++i) {
      std::array<char, 256> name{};
      check(H5Aget_name_by_idx(open_->root.id(), ".", H5_INDEX_CRT_ORDER, H5_ITER_INC, i,
                               name.data(), name.size(), H5P_DEFAULT) < 0
                ? -1
                : 0);
      // Those with an underscore in front are netCDF's own, in a file that it has added to.
      if (name[0] == '_') continue;
      if (auto found = attribute_of(open_->root, name.data())) all.push_back(std::move(*found));
    }
    return all;
  });
}

std::vector<std::string> StoredFile::table_names() const {
  return open_->reading([&] { return members_of(open_->root, H5I_GROUP); });
}

std::vector<Outline> StoredFile::datasets() const {
  return open_->reading([&] {
    std::vector<Outline> all;
    for (const std::string& name : members_of(open_->root, H5I_DATASET)) {
      if (std::optional<Outline> outline = outline_of(open_->root, name))
        all.push_back(std::move(*outline));
    }
    // A matrix has numbers down its side, and ids along its top.
    const auto labels = [&](const std::string& name, bool ids) {
      return !name.empty() && has(name) && outline_of(open_->root, name) &&
             holds_text(open_->root, name) == ids;
    };
    std::erase_if(all, [&](const Outline& one) {
      return one.axes.size() == 2 && (holds_text(open_->root, one.name) ||
                                      !labels(one.axes[0], false) || !labels(one.axes[1], true));
    });
    return all;
  });
}

void StoredFile::scan(const Outline& matrix, const TakeRow& take) const {
  constexpr std::size_t kBlockValues = std::size_t{1} << 20;
  const std::size_t width = std::max<std::size_t>(1, matrix.columns);
  const std::size_t block_rows =
      std::max<std::size_t>(1, std::min(matrix.rows, kBlockValues / width));
  std::vector<double> block(block_rows * width);
  for (std::size_t first = 0; first < matrix.rows; first += block_rows) {
    const std::array<hsize_t, 2> start{first, 0};
    const std::array<hsize_t, 2> size{std::min(block_rows, matrix.rows - first), matrix.columns};
    open_->reading([&] {
      const Handle dataset(H5Dopen2(open_->root.id(), matrix.name.c_str(), H5P_DEFAULT));
      const Handle stored(H5Dget_space(dataset.id()));
      if (H5Sget_simple_extent_ndims(stored.id()) != 2)
        throw FileError(matrix.name + " does not have two axes");
      check(H5Sselect_hyperslab(stored.id(), H5S_SELECT_SET, start.data(), nullptr, size.data(),
                                nullptr));
      const Handle memory(H5Screate_simple(2, size.data(), nullptr));
      check(H5Dread(dataset.id(), H5T_NATIVE_DOUBLE, memory.id(), stored.id(), H5P_DEFAULT,
                    block.data()));
    });
    for (std::size_t row = 0; row < size[0]; ++row)
      take(first + row, std::span(block).subspan(row * width, matrix.columns));
  }
}

std::string StoredFile::name() const { return open_->path.string(); }

}  // namespace pipewave::io
