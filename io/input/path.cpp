#include "io/input/path.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <memory>
#include <vector>

#include "io/input/yaml.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

/// Whether the keys of the map at this path are ids, which keep their case and may hold dots.
bool holds_ids(std::string_view path) {
  return std::ranges::any_of(std::array{"nodes", "links", "patterns", "rules", "controllers",
                                        "designs", "scenarios", "screen", "sweep.vary", "measured",
                                        "calibrate.vary", "output.probes", "output.forces"},
                             [&](std::string_view known) { return same_word(path, known); });
}

/// The child that the next part of a path names. One past the last child is a new one.
struct Step {
  std::string_view name;
  std::size_t index = 0;
};

class Editor {
 public:
  Editor(Arena& arena, std::string_view path, const Value& value, std::uint32_t written_at)
      : arena_(arena), path_(path), value_(value), written_at_(written_at) {}

  /// `parent` is the value of the path before `start`.
  Value edit(Value parent, std::size_t start, std::size_t depth) {
    if (depth == kDeepestNesting) refuse(at(start), "the path is nested too deep");
    if (word(start).empty()) {
      refuse(at(start), "the path lacks a name here; a path reads like links.main.diameter");
    }
    parent = as_collection(parent, start);
    const bool holds_paths =
        depth == 2 && (same_word(word(0), "designs") || same_word(word(0), "scenarios"));
    const Step step = parent.is_list()          ? by_index(parent, start)
                      : holds_paths             ? by_path(parent, start)
                      : holds_ids(trail(start)) ? by_id(parent, start)
                                                : by_key(parent, start);
    std::vector<Value> children(parent.children().begin(), parent.children().end());
    const auto key_offset = at(start).offset;
    const std::string_view key = parent.is_map() ? step.name : "";
    if (step.index == children.size()) {
      if (value_.is_null()) refuse_missing(parent, start, step.name);
      children.push_back(Value::null_at(at(start)).keyed(key, key_offset));
    }
    if (!is_last(start, step.name)) {
      children[step.index] = edit(children[step.index], start + step.name.size() + 1, depth + 1);
    } else if (value_.is_null()) {
      children.erase(children.begin() + static_cast<std::ptrdiff_t>(step.index));
    } else {
      children[step.index] = value_.keyed(key, key_offset);
    }
    return arena_.refilled(parent, children);
  }

 private:
  [[nodiscard]] Place at(std::size_t start) const {
    return {value_.source,
            static_cast<std::uint32_t>(std::min(written_at_ + start, value_.source->text.size()))};
  }
  [[nodiscard]] std::string_view trail(std::size_t start) const {
    return start == 0 ? "the case" : path_.substr(0, start - 1);
  }
  [[nodiscard]] std::string_view word(std::size_t start) const {
    return path_.substr(start, path_.find('.', start) - start);
  }
  [[nodiscard]] bool is_last(std::size_t start, std::string_view name) const {
    return start + name.size() == path_.size();
  }

  Value as_collection(const Value& parent, std::size_t start) {
    if (parent.is_list() || parent.is_map()) return parent;
    Value made;
    if (parent.is_null()) {
      const bool list = is_digit(path_[start]) && !holds_ids(trail(start));
      made = list ? arena_.list({}, parent.place()) : arena_.map({}, parent.place());
    } else if (same_word(trail(start), "fluid")) {  // `fluid: water` is short for `{name: water}`
      const Value name = parent.keyed("name", parent.offset);
      made = arena_.map({&name, 1}, parent.place());
    } else {
      refuse(at(start), fmt::format("{} is a single value, with no {} inside it",
                                    printable(trail(start)), in_quotes(word(start))));
    }
    return made.keyed(parent.key, parent.key_offset);
  }

  [[nodiscard]] Step by_index(const Value& list, std::size_t start) const {
    Step step{word(start)};
    const auto [stop, error] =
        std::from_chars(step.name.data(), step.name.data() + step.name.size(), step.index);
    const std::size_t limit = list.count + (is_last(start, step.name) ? 1 : 0);
    if (stop != std::to_address(step.name.end()) || error != std::errc() || step.index >= limit) {
      refuse_missing(list, start, step.name);
    }
    return step;
  }

  [[nodiscard]] Step by_key(const Value& map, std::size_t start) const {
    const Value* found = map.find(word(start));
    return {word(start), found ? static_cast<std::size_t>(found - map.first_child) : map.count};
  }

  /// The rest of the path is one key.
  [[nodiscard]] Step by_path(const Value& map, std::size_t start) const {
    const Value* found = map.find_id(path_.substr(start));
    return {path_.substr(start),
            found ? static_cast<std::size_t>(found - map.first_child) : map.count};
  }

  /// The longest id that the rest of the path begins with.
  [[nodiscard]] Step by_id(const Value& map, std::size_t start) const {
    const std::string_view rest = path_.substr(start);
    Step step{{}, map.count};
    for (std::size_t i = 0; i < map.count; ++i) {
      const std::string_view id = map.children()[i].key;
      const bool fits =
          rest.starts_with(id) && (rest.size() == id.size() || rest[id.size()] == '.');
      if (fits && id.size() > step.name.size()) step = {id, i};
    }
    if (!step.name.empty()) return step;
    if (!is_last(start, word(start)) || !value_.is_map()) refuse_missing(map, start, word(start));
    return {rest, map.count};
  }

  [[noreturn]] void refuse_missing(const Value& parent, std::size_t start,
                                   std::string_view name) const {
    const std::string owner = printable(trail(start));
    if (parent.is_list()) {
      refuse(at(start), fmt::format("{} has no item {}; {}", owner, in_quotes(name),
                                    parent.count == 0 ? "it is empty"
                                    : parent.count == 1
                                        ? "its only item is 0"
                                        : fmt::format("its items are 0 to {}", parent.count - 1)));
    }
    // An id may run over several parts of the path.
    const std::string_view rest = path_.substr(start);
    NearestWord dotted(rest.substr(0, rest.rfind('.')));
    NearestWord plain(name);
    for (const Value& child : parent.children()) {
      dotted.consider(child.key);
      plain.consider(child.key);
    }
    const std::string_view what = holds_ids(trail(start)) ? "id" : "key";
    const std::string example =
        parent.count == 0 ? ""
                          : fmt::format("; its first is {}", in_quotes(parent.children()[0].key));
    refuse(at(start), fmt::format("{} has no {} {}{}", owner, what, in_quotes(name),
                                  dotted.hint(plain.hint(example))));
  }

  Arena& arena_;
  std::string_view path_;
  const Value& value_;
  std::uint32_t written_at_;
};

}  // namespace

std::size_t end_of_path(const Value& root, std::string_view assignment) {
  const Value* parent = &root;
  std::size_t start = 0;
  for (std::size_t dot = assignment.find('.'); parent != nullptr && dot < assignment.find('=');
       dot = assignment.find('.', start)) {
    parent = parent->find(assignment.substr(start, dot - start));
    start = dot + 1;
    if (parent == nullptr || !holds_ids(assignment.substr(0, dot))) continue;
    const std::string_view rest = assignment.substr(start);
    std::size_t longest = 0;
    for (const Value& child : parent->children()) {
      const std::size_t size = child.key.size();
      const bool fits = rest.starts_with(child.key) && rest.find_first_of(".=", size) == size &&
                        rest.find('=', size) != std::string_view::npos;
      if (fits) longest = std::max(longest, size);
    }
    return assignment.find('=', start + longest);
  }
  return assignment.find('=');
}

Value with_value(Arena& arena, const Value& root, std::string_view path, const Value& value,
                 std::uint32_t written_at) {
  return Editor(arena, path, value, written_at).edit(root, 0, 0);
}

}  // namespace pipewave::io
