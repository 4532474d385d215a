#include "io/output/checkpoint.h"

#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <fstream>
#include <system_error>
#include <utility>

#include "models/errors.h"

namespace pipewave::io {
namespace {

constexpr std::string_view kMark = "pipewave sweep ";
using Frame = std::array<std::uint32_t, 2>;  // a record's size and checksum

std::uint32_t checksum(std::string_view bytes, std::uint32_t earlier = 1) {
  return crc32_z(earlier, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

std::string last_cause() { return std::generic_category().message(errno); }

}  // namespace

std::string fingerprint(std::string_view text, std::span<const std::filesystem::path> files) {
  std::string digest = fmt::format("{:08x}", checksum(text));
  for (const std::filesystem::path& file : files) {
    std::ifstream stream(file, std::ios::binary);
    std::uint32_t sum = 1;
    for (std::array<char, 1U << 14U> block{};
         stream.read(block.data(), block.size()).gcount() > 0;) {
      sum = checksum({block.data(), static_cast<std::size_t>(stream.gcount())}, sum);
    }
    digest += fmt::format("-{:08x}", sum);
  }
  return digest;
}

Checkpoint::Checkpoint(std::filesystem::path path, const std::string& fingerprint, bool resume,
                       const std::function<void(std::string_view)>& take)
    : path_(std::move(path)), file_(std::fopen(path_.c_str(), "a+be"), std::fclose) {
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("\"{}\" {}", path_.string(), cause));
  };
  if (!file_) refuse("cannot be written: " + last_cause());
  // Many network file systems have no locks; only a lock that is held is a reason to stop.
  if (flock(fileno(file_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    refuse("is in use by a sweep or a study that is still running");
  const std::string header = std::string(kMark) + fingerprint;
  if (std::fseek(file_.get(), 0, SEEK_SET) != 0) refuse("cannot be read: " + last_cause());
  std::string first;
  const bool ours = read(first) && first.starts_with(kMark);
  if (!ours && std::filesystem::file_size(path_) > 0)
    refuse("is in the way of the checkpoint; move it, or choose another output");
  long end = 0;
  for (std::string record; ours && read(record); ++records_) {
    if (first != header)
      refuse(
          "holds an unfinished sweep or study of another case, or of other overrides; delete it, "
          "or choose "
          "another output");
    if (!resume)
      refuse(
          "holds an unfinished sweep or study; finish it with --resume, or delete that file to "
          "start again");
    take(record);
    end = std::ftell(file_.get());
  }
  if (ftruncate(fileno(file_.get()), end) != 0 || std::fseek(file_.get(), 0, SEEK_END) != 0)
    refuse("cannot be written: " + last_cause());
  if (end == 0) write(header);
}

Checkpoint::~Checkpoint() {
  std::error_code ignored;
  if (records_ == 0) std::filesystem::remove(path_, ignored);
}

bool Checkpoint::read(std::string& record) {
  Frame frame{};
  if (std::fread(frame.data(), sizeof frame, 1, file_.get()) != 1) return false;
  if (frame[0] > 1U << 20U && frame[0] > std::filesystem::file_size(path_)) return false;
  record.resize(frame[0]);
  return std::fread(record.data(), 1, record.size(), file_.get()) == record.size() &&
         checksum(record) == frame[1];
}

void Checkpoint::write(std::string_view record) {
  const Frame frame{static_cast<std::uint32_t>(record.size()), checksum(record)};
  if (std::fwrite(frame.data(), sizeof frame, 1, file_.get()) != 1 ||
      std::fwrite(record.data(), 1, record.size(), file_.get()) != record.size() ||
      std::fflush(file_.get()) != 0) {
    throw FileError(fmt::format("cannot write \"{}\": {}", path_.string(), last_cause()));
  }
}

void Checkpoint::append(std::string_view record) {
  write(record);
  ++records_;
}

}  // namespace pipewave::io
