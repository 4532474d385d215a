#pragma once

#include <filesystem>
#include <span>
#include <string_view>

namespace pipewave::io {

/// A file that is written under a temporary name beside its target, so that the target is never
/// seen half written. Unless it is published, the temporary file is removed with this object.
class StagedFile {
 public:
  /// Creates nothing. Throws InputError if `target` cannot be written, or is one of `inputs`.
  StagedFile(std::filesystem::path target, std::span<const std::filesystem::path> inputs);
  ~StagedFile();
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;

  [[nodiscard]] const std::filesystem::path& target() const { return target_; }
  [[nodiscard]] const std::filesystem::path& temporary() const { return temporary_; }

  /// Fills the temporary file. Throws FileError.
  void write(std::string_view bytes) const;

  /// Takes the target's name, replacing any file there. Throws FileError.
  std::filesystem::path publish();
  /// Takes the target's name if it is free, and NAME.`tag`.EXT if not. Throws FileError.
  std::filesystem::path publish_without_replacing(std::string_view tag);

 private:
  std::filesystem::path target_;
  std::filesystem::path temporary_;
};

}  // namespace pipewave::io
