#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace pipewave::io {

/// A digest of some text and of the contents of files, to tell one case from another.
[[nodiscard]] std::string fingerprint(std::string_view text,
                                      std::span<const std::filesystem::path> files);

/// The runs of a sweep or a study that are done, appended one by one, so that a kill loses none of
/// them. Each has a checksum, and a torn end is dropped. It is locked while it is open.
class Checkpoint {
 public:
  /// Makes the file, or with `resume` passes each of its records to `take`. Throws InputError if it
  /// is in use, is of another case, or holds work and `resume` is not asked for.
  Checkpoint(std::filesystem::path path, const std::string& fingerprint, bool resume,
             const std::function<void(std::string_view)>& take);
  /// Removes the file if it holds nothing.
  ~Checkpoint();
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;

  /// Throws FileError.
  void append(std::string_view record);
  /// Says that the records are safe elsewhere.
  void retire() { records_ = 0; }
  [[nodiscard]] std::size_t records() const { return records_; }

 private:
  void write(std::string_view record);
  bool read(std::string& record);

  std::filesystem::path path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::size_t records_ = 0;
};

}  // namespace pipewave::io
