#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace pipewave::io {

/// What is being written. An earlier file is replaced only if it is empty, or of that kind.
struct FileKind {
  std::string_view name;  // with its article
  std::function<bool(const std::filesystem::path&)> recognises;
};

/// Up to `count` bytes from the start of a file.
[[nodiscard]] std::string first_bytes(const std::filesystem::path& file, std::size_t count);

/// A file that is written under a temporary name beside its target, so that the target is never
/// seen half written. Unless it is published, the temporary file is removed with this object.
class StagedFile {
 public:
  /// Creates nothing. Throws InputError if `target` cannot be written, is one of `inputs`, or
  /// holds something of another kind.
  StagedFile(std::filesystem::path target, std::span<const std::filesystem::path> inputs,
             FileKind kind);

  /// Throws InputError unless the target's disk has room for that many bytes.
  void require_room(double bytes, std::string_view advice) const;
  ~StagedFile();
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;

  [[nodiscard]] const std::filesystem::path& target() const { return target_; }
  [[nodiscard]] const std::filesystem::path& temporary() const { return temporary_; }

  /// Fills the temporary file. Throws FileError.
  void write(std::string_view bytes) const;

  /// Takes the target's name. It is on the disk before it replaces an earlier file. If one of
  /// another kind has appeared there meanwhile, it goes beside that. Throws FileError.
  std::filesystem::path publish();
  /// Takes the target's name if it is free, and NAME.`tag`.EXT if not. Throws FileError.
  std::filesystem::path publish_without_replacing(std::string_view tag);

 private:
  [[nodiscard]] bool may_replace(const std::filesystem::path& file) const;
  void replace(const std::filesystem::path& file) const;

  FileKind kind_;
  std::filesystem::path target_;
  std::filesystem::path temporary_;
};

}  // namespace pipewave::io
