#include "io/output/stored_file.h"

#include <fmt/core.h>

#include <array>
#include <system_error>

#include "io/input/text.h"
#include "io/output/attributes.h"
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
  if (H5Tis_variable_str(type.id()) <= 0)
    throw FileError("it holds text of a fixed length, which pipewave does not write");
  std::vector<std::string> texts;
  texts.reserve(count);
  for (char* text : read_all(std::vector<char*>(), type.id())) {
    texts.emplace_back(text != nullptr ? text : "");
    H5free_memory(text);
  }
  return texts;
}

std::optional<Attribute> attribute_of(const Handle& object, const std::string& name) {
  if (H5Aexists(object.id(), name.c_str()) <= 0) return std::nullopt;
  const Handle attribute(H5Aopen(object.id(), name.c_str(), H5P_DEFAULT));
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

}  // namespace

struct StoredFile::Open {
  template <class Action>
  auto reading(const Action& action) const {
    try {
      const hdf5::Silence silence;
      return action();
    } catch (const FileError& error) {
      throw FileError(
          fmt::format("cannot read \"{}\": {}", printable(path.string()), error.what()));
    }
  }

  std::filesystem::path path;
  Handle file;
};

StoredFile::StoredFile(const std::filesystem::path& path)
    : open_(std::make_unique<Open>(Open{path})) {
  open_->reading([&] {
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error))
      throw FileError(error ? error.message() : "it is not a file");
    if (H5Fis_hdf5(path.c_str()) == 0) throw FileError("it is not a results file: it is not HDF5");
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    check(H5Pset_file_locking(access.id(), false, true));
    try {
      open_->file = Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access.id()));
    } catch (const FileError& cause) {
      throw FileError(fmt::format("it is cut short, damaged or unreadable ({})", cause.what()));
    }
    const std::optional<Attribute> version = attribute_of(open_->file, "format_version");
    const auto* number = version ? std::get_if<std::int64_t>(&version->value) : nullptr;
    if (number == nullptr || H5Aexists(open_->file.id(), "pipewave_version") <= 0)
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
  return open_->reading([&] { return attribute_of(open_->file, name); });
}

std::string StoredFile::text(const std::string& name) const {
  return open_->reading([&] { return text_of(open_->file, name); });
}

bool StoredFile::has(const std::string& name) const {
  return open_->reading([&] { return H5Lexists(open_->file.id(), name.c_str(), H5P_DEFAULT) > 0; });
}

Column StoredFile::column(const std::string& path) const {
  return open_->reading([&] {
    const Handle dataset(H5Dopen2(open_->file.id(), path.c_str(), H5P_DEFAULT));
    return Column{
        path.substr(path.rfind('/') + 1), text_of(dataset, "units"), text_of(dataset, "long_name"),
        read_cells(Handle(H5Dget_type(dataset.id())), Handle(H5Dget_space(dataset.id())),
                   [&](hid_t memory, void* buffer) {
                     return H5Dread(dataset.id(), memory, H5S_ALL, H5S_ALL, H5P_DEFAULT, buffer);
                   })};
  });
}

std::vector<double> StoredFile::numbers(const std::string& path) const {
  Column found = column(path);
  if (const auto* whole = std::get_if<std::vector<std::int64_t>>(&found.values))
    return {whole->begin(), whole->end()};
  return open_->reading([&] {
    if (auto* values = std::get_if<std::vector<double>>(&found.values)) return std::move(*values);
    throw FileError(path + " holds text");
  });
}

Table StoredFile::table(const std::string& name) const {
  const std::vector<std::string> columns = open_->reading([&] {
    const Handle group(H5Gopen2(open_->file.id(), name.c_str(), H5P_DEFAULT));
    H5G_info_t info;
    check(H5Gget_info(group.id(), &info));
    std::vector<std::string> names;
    for (hsize_t i = 0; i < info.nlinks; ++i) {
      std::array<char, 256> text{};
      check(H5Lget_name_by_idx(group.id(), ".", H5_INDEX_CRT_ORDER, H5_ITER_INC, i, text.data(),
                               text.size(), H5P_DEFAULT) < 0
                ? -1
                : 0);
      names.emplace_back(text.data());
    }
    return names;
  });
  Table found{name};
  found.columns.reserve(columns.size());
  for (const std::string& one : columns) found.columns.push_back(column(name + "/" + one));
  return found;
}

}  // namespace pipewave::io
