#include "io/input/document.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <mutex>
#include <utility>

#include "io/input/arena.h"
#include "io/input/csv.h"
#include "io/input/path.h"
#include "io/input/yaml.h"
#include "io/text/decode.h"
#include "io/text/text.h"
#include "models/errors.h"

namespace pipewave::io {
namespace {

const Source& keep_override(Arena& arena, std::string_view path, std::string_view value) {
  return arena.keep(decode(fmt::format("{}={}", path, value), "--set", Source::Kind::override));
}

/// The "=" after the path. Decoding may have moved it, and an id may hold others.
std::size_t equals_after(const Source& source, std::string_view path) {
  std::size_t end = source.text.find('=');
  for (auto more = std::ranges::count(path, '='); more > 0; --more) {
    end = source.text.find('=', end + 1);
  }
  if (end == std::string::npos) refuse({&source, 0}, "the text is not PATH=VALUE");
  return end;
}

}  // namespace

std::filesystem::path file_named(const std::filesystem::path& folder, std::string_view name) {
  std::string portable(name);
  std::ranges::replace(portable, '\\', '/');
  return folder / portable;
}

/// What a document and its edited copies have read from disk.
struct Document::Inputs {
  std::filesystem::path folder;
  Remarks remarks;
  std::mutex mutex;  // guards the rest
  std::vector<std::filesystem::path> files;
  std::map<std::string, CsvTable, std::less<>> tables;
  Arena arena;
};

Document::Document(std::shared_ptr<const Arena> arena, const Value& root,
                   std::filesystem::path folder, std::vector<std::filesystem::path> files,
                   Remarks remarks)
    : arena_(std::move(arena)), root_(&root), inputs_(std::make_shared<Inputs>()) {
  inputs_->folder = std::move(folder);
  inputs_->files = std::move(files);
  inputs_->remarks = std::move(remarks);
}

Document Document::with(std::string_view path, std::string_view yaml_value) const {
  auto arena = std::make_shared<Arena>(arena_);
  const Source& source = keep_override(*arena, path, yaml_value);
  const std::size_t end = equals_after(source, path);
  const Value value = parse_yaml(*arena, source, end + 1);
  if (value.is_null() && !same_word(trimmed(yaml_value), "null") && trimmed(yaml_value) != "~") {
    refuse(value.place(), "a value is missing after the \"=\"; to remove a key, set it to null");
  }
  return edited(std::move(arena), std::string_view(source.text).substr(0, end), value);
}

Document Document::with(std::string_view path, double in_si) const {
  auto arena = std::make_shared<Arena>(arena_);
  const Source& source = keep_override(*arena, path, fmt::format("{}", in_si));
  const std::string_view text = source.text;
  const std::size_t end = equals_after(source, path);
  const Value value = Value::of_number(in_si, {&source, static_cast<std::uint32_t>(end + 1)});
  return edited(std::move(arena), text.substr(0, end), value);
}

Document Document::with(const Value& entry) const {
  if (entry.is_null() && entry.text.empty())
    refuse(entry.key_place(), "this path has no value; to remove a key, set it to null");
  return edited(std::make_shared<Arena>(arena_), entry.key, entry, entry.key_offset);
}

Document Document::with_item(std::string_view list, const Value& map, Value entry) const {
  auto arena = std::make_shared<Arena>(arena_);
  entry.text = arena->keep(entry.text);
  std::vector<Value> entries(map.children().begin(), map.children().end());
  entries.push_back(entry);
  const Value* items = root_->find(list);
  const std::string_view path =
      arena->keep(fmt::format("{}.{}", list, items != nullptr ? items->count : 0));
  const Value item = arena->refilled(map, entries);
  return edited(std::move(arena), path, item, map.key_offset);
}

Document Document::edited(std::shared_ptr<Arena> arena, std::string_view path, const Value& value,
                          std::uint32_t written_at) const {
  if (same_word(path.substr(0, path.find('.')), "network")) {
    refuse({value.source, written_at},
           "the network is read before any override applies; change it in the case");
  }
  Document copy = *this;
  copy.root_ = &arena->keep(with_value(*arena, *root_, path, value, written_at));
  copy.arena_ = std::move(arena);
  return copy;
}

const std::string& Document::text() const { return root_->source->text; }

const Remarks& Document::remarks() const { return inputs_->remarks; }

std::vector<std::filesystem::path> Document::files() const {
  const std::scoped_lock lock(inputs_->mutex);
  return inputs_->files;
}

void Document::read_all_tables() const {
  // A study's values stand apart from the path that says they are files.
  const auto visit = [&](const auto& self, const Value& value, bool names_file) -> void {
    const std::string key = folded(trimmed(value.key));
    if (key == "network") return;
    names_file = names_file || key == "file" || key.ends_with(".file");
    for (const Value& child : value.children())
      names_file = names_file || (child.is_text() && folded(child.text).ends_with(".file"));
    for (const Value& child : value.children()) self(self, child, names_file);
    try {
      if (names_file && value.is_text()) static_cast<void>(csv(value.text, value.place()));
    } catch (const InputError&) {
      return;
    }
  };
  visit(visit, *root_, false);
}

const CsvTable& Document::csv(std::string_view name, Place named_at) const {
  const std::scoped_lock lock(inputs_->mutex);
  if (const auto known = inputs_->tables.find(name); known != inputs_->tables.end()) {
    return known->second;
  }
  const std::filesystem::path file = file_named(inputs_->folder, name);
  const Source& source = inputs_->arena.keep(read_source(file, Source::Kind::table_file, named_at));
  if (std::ranges::find(inputs_->files, file) == inputs_->files.end())
    inputs_->files.push_back(file);
  return inputs_->tables.emplace(name, parse_csv(inputs_->arena, source)).first->second;
}

}  // namespace pipewave::io
