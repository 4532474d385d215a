#include "io/output/staged_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <fstream>
#include <random>
#include <string>
#include <system_error>
#include <utility>

#include "models/errors.h"

namespace pipewave::io {
namespace {

namespace fs = std::filesystem;

std::string system_cause() { return std::generic_category().message(errno); }

[[noreturn]] void refuse(const fs::path& target, std::string_view cause) {
  throw InputError(fmt::format("cannot write \"{}\": {}", target.string(), cause));
}

/// Renaming onto a symbolic link would replace the link, and leave its file stale.
fs::path behind_links(fs::path path) {
  std::error_code error;
  if (!fs::is_symlink(path, error)) return path;
  fs::path resolved = fs::canonical(path, error);
  if (error) refuse(path, "it is a link that leads to no file");
  return resolved;
}

fs::path folder_of(const fs::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

void check_folder(const fs::path& target) {
  const fs::path folder = folder_of(target);
  std::error_code error;
  const fs::file_status status = fs::status(folder, error);
  if (fs::status_known(status) && !fs::is_directory(status)) {
    refuse(target, fmt::format("there is no folder \"{}\"", folder.string()));
  }
  if (access(folder.c_str(), W_OK | X_OK) != 0) {
    refuse(target, fmt::format("folder \"{}\": {}", folder.string(), system_cause()));
  }
}

void check_replaceable(const fs::path& target, std::span<const fs::path> inputs) {
  std::error_code error;
  const fs::file_status status = fs::status(target, error);
  if (!fs::status_known(status)) refuse(target, error.message());
  if (!fs::exists(status)) return;
  if (fs::is_directory(status)) refuse(target, "it is a folder; give a file's name");
  if (!fs::is_regular_file(status)) refuse(target, "it is not an ordinary file");
  for (const fs::path& input : inputs) {
    if (fs::equivalent(target, input, error)) {
      refuse(target, "it is an input; choose another name for the output");
    }
  }
  if (access(target.c_str(), W_OK) != 0) refuse(target, system_cause());
}

void flush_to_disk(const fs::path& file) {
  const int handle = open(file.c_str(), O_RDONLY | O_CLOEXEC);
  // Some file systems cannot flush, and say so with EINVAL.
  const bool flushed = handle >= 0 && (fsync(handle) == 0 || errno == EINVAL);
  const std::string cause = flushed ? "" : system_cause();
  if (handle >= 0) close(handle);
  if (!flushed) throw FileError(cause);
}

void move_file(const fs::path& from, const fs::path& to) {
  if (std::rename(from.c_str(), to.c_str()) != 0) throw FileError(system_cause());
}

bool move_if_free(const fs::path& from, const fs::path& to) {
  if (renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0) return true;
  // Some file systems cannot test and rename in one step.
  if (errno == EEXIST || access(to.c_str(), F_OK) == 0) return false;
  move_file(from, to);
  return true;
}

}  // namespace

std::string first_bytes(const fs::path& file, std::size_t count) {
  std::string bytes(count, '\0');
  std::ifstream stream(file, std::ios::binary);
  stream.read(bytes.data(), static_cast<std::streamsize>(count));
  bytes.resize(static_cast<std::size_t>(stream.gcount()));
  return bytes;
}

StagedFile::StagedFile(fs::path target, std::span<const fs::path> inputs, FileKind kind)
    : kind_(std::move(kind)), target_(behind_links(std::move(target))) {
  if (target_.empty()) refuse(target_, "the name is empty");
  check_folder(target_);
  check_replaceable(target_, inputs);
  if (!may_replace(target_)) {
    refuse(target_,
           fmt::format("it exists, and is not {}; choose another name, or remove it", kind_.name));
  }
  // Process ids repeat between machines that share a folder.
  temporary_ = target_.parent_path() /
               fmt::format("pipewave-{}-{:08x}.partial", getpid(), std::random_device()());
}

StagedFile::~StagedFile() {
  std::error_code ignored;
  fs::remove(temporary_, ignored);
}

void StagedFile::write(std::string_view bytes) const {
  std::ofstream stream(temporary_, std::ios::binary);
  stream << bytes;
  stream.close();
  if (!stream)
    throw FileError(fmt::format("cannot write \"{}\": {}", target_.string(), system_cause()));
}

void StagedFile::require_room(double bytes, std::string_view advice) const {
  std::error_code unknown;
  const fs::space_info space = fs::space(folder_of(target_), unknown);
  // Some network file systems give no size at all.
  if (unknown || space.capacity == 0 || bytes <= static_cast<double>(space.available)) return;
  refuse(target_, fmt::format("it needs {:.3g} GB, and the disk has {:.3g} GB free; {}",
                              bytes / 1e9, static_cast<double>(space.available) / 1e9, advice));
}

bool StagedFile::may_replace(const fs::path& file) const {
  std::error_code error;
  if (!fs::exists(file, error)) return true;
  return fs::is_regular_file(file, error) && (fs::is_empty(file, error) || kind_.recognises(file));
}

void StagedFile::replace(const fs::path& file) const {
  if (move_if_free(temporary_, file)) return;
  flush_to_disk(temporary_);
  move_file(temporary_, file);
}

fs::path StagedFile::publish() {
  if (!may_replace(target_)) return publish_without_replacing("new");
  replace(target_);
  return target_;
}

fs::path StagedFile::publish_without_replacing(std::string_view tag) {
  if (move_if_free(temporary_, target_)) return target_;
  fs::path beside = target_;
  for (int tries = 1; tries == 1 || !may_replace(beside); ++tries) {
    beside.replace_filename(fmt::format("{}.{}{}{}", target_.stem().string(), tag,
                                        tries == 1 ? "" : std::to_string(tries),
                                        target_.extension().string()));
  }
  replace(beside);
  return beside;
}

}  // namespace pipewave::io
