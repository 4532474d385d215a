#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace pipewave::io {

class Arena;
struct CsvTable;
struct Place;
struct Value;

/// What the reader of an imported file has to say, one line each: `file:line:column: text`.
struct Remarks {
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
};

/// The file that a case in `folder` names, with either kind of slash.
[[nodiscard]] std::filesystem::path file_named(const std::filesystem::path& folder,
                                               std::string_view name);

/// A case as it was written: a tree whose values know their place in the input.
/// It is immutable, cheap to copy, and safe to share between threads.
class Document {
 public:
  /// `root` lives in `arena` and comes from the main input. Files that the case names are sought
  /// in `folder`; `files` were read to make the tree, the main input first.
  Document(std::shared_ptr<const Arena> arena, const Value& root, std::filesystem::path folder,
           std::vector<std::filesystem::path> files = {}, Remarks remarks = {});

  /// A copy with the YAML value at a path such as `events.0.over`: this is `--set`. It may add a
  /// key or a section, and `null` removes one. Throws InputError if the path leads through an id
  /// or an index that does not exist.
  [[nodiscard]] Document with(std::string_view path, std::string_view yaml_value) const;
  /// The same, with a number that is already in SI.
  [[nodiscard]] Document with(std::string_view path, double in_si) const;

  /// The same, for an entry of this document whose key is a path.
  [[nodiscard]] Document with(const Value& entry) const;
  /// A copy with one more item in a list of the top level: a map of this document, with one more
  /// entry. That entry's text is copied.
  [[nodiscard]] Document with_item(std::string_view list, const Value& map, Value entry) const;

  /// The main input, decoded to UTF-8. Edits do not change it.
  [[nodiscard]] const std::string& text() const;
  /// Every file read so far for this document or its edited copies, the main input first.
  [[nodiscard]] std::vector<std::filesystem::path> files() const;
  [[nodiscard]] const Remarks& remarks() const;

  [[nodiscard]] const Value& root() const { return *root_; }
  /// Reads every table that the case or any run of its studies may name, so that files() has them.
  /// Their mistakes are left to the runs.
  void read_all_tables() const;
  /// A CSV file that the case names at `named_at`. It is read once for all edited copies.
  /// Throws InputError.
  [[nodiscard]] const CsvTable& csv(std::string_view name, Place named_at) const;

 private:
  struct Inputs;

  [[nodiscard]] Document edited(std::shared_ptr<Arena> arena, std::string_view path,
                                const Value& value, std::uint32_t written_at = 0) const;

  std::shared_ptr<const Arena> arena_;
  const Value* root_;
  std::shared_ptr<Inputs> inputs_;
};

}  // namespace pipewave::io
