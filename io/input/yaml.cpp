#include "io/input/yaml.h"

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <optional>
#include <sstream>
#include <string>
#include <unordered_set>
#include <vector>

#include "io/input/yaml_escapes.h"
#include "io/input/yaml_faults.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

/// yaml-cpp marks a value at its anchor or tag, if it has one.
std::size_t past_properties(std::string_view text, std::size_t at) {
  while (at < text.size() && (text[at] == '&' || text[at] == '!' || text[at] == '#')) {
    at = text.find_first_not_of(" \t\n",
                                text.find_first_of(text[at] == '#' ? "\n" : " \t\n,]}", at));
  }
  return at;
}

/// A value, with its size and height once its aliases are spelled out.
struct Subtree {
  Value value;
  std::size_t size = 1;
  std::size_t height = 0;
};

class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(Arena& arena, const Source& source, std::size_t start, bool disguised)
      : arena_(arena),
        source_(source),
        text_(source.text),
        start_(start),
        disguised_(disguised),
        last_value_(start) {
    root_ = Value::null_at({&source, static_cast<std::uint32_t>(start)});
  }

  [[nodiscard]] const Value& root() const { return root_; }
  [[nodiscard]] std::size_t last_value() const { return last_value_; }
  [[nodiscard]] Place place(const YAML::Mark& mark) const {
    const std::size_t offset = start_ + static_cast<std::size_t>(std::max(mark.pos, 0));
    return {&source_, static_cast<std::uint32_t>(std::min(offset, text_.size() - 1))};
  }

  void OnDocumentStart(const YAML::Mark& mark) override {
    const Place at = place(mark);
    const bool marked = text_.substr(at.offset).starts_with("---");
    if (++documents_ > 1 && !marked) refuse_syntax(at, last_value_, "end of map");
    // Empty documents are harmless, but a stray comma yields them without end.
    if (documents_ > 100) refuse(at, "this is not valid YAML");
    document_ = at;
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    Value value = Value::null_at(place(mark));
    // `null` is also an id. An empty value is marked at the next token, which may be such a key.
    const std::string_view rest = text_.substr(value.offset);
    const std::string_view word = rest.substr(0, rest.starts_with('~') ? 1 : 4);
    const std::string_view next = rest.substr(word.size(), 1);
    const bool ends = next.find_first_of(expects_key() ? " :" : " \t\n,]}") != kNone;
    if ((word == "~" || same_word(word, "null")) && ends) value.text = word;
    add({value}, anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& scalar) override {
    const Place at = place(mark);
    check_tag(at, tag);
    last_value_ = at.offset;
    const std::size_t body = past_properties(text_, at.offset);
    const char first = body < text_.size() ? text_[body] : ' ';
    if ((first == '"' || first == '\'') && closing_quote(text_, body) == kNone) {
      refuse_open_quote({&source_, static_cast<std::uint32_t>(body)});
    }
    if (expects_key() && open_.back().block) check_indentation(at);
    const std::string_view in_source = text_.substr(at.offset, scalar.size());
    if (in_source == scalar) return add({Value::of_text(in_source, at)}, anchor);
    const std::string text = with_whole_characters(scalar);
    add({Value::of_text(arena_.keep(disguised_ ? undisguised(text, first == '"') : text), at)},
        anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (anchor >= anchors_.size() || !anchors_[anchor]) {
      refuse(place(mark), "this alias lies inside the value that it names");
    }
    const Subtree& named = *anchors_[anchor];
    aliased_ += named.size;
    if (aliased_ > kMostAliasedValues) {
      refuse(place(mark), fmt::format("aliases repeat more than {} values, which is the limit",
                                      kMostAliasedValues));
    }
    if (open_.size() + named.height > kDeepestNesting) refuse_nesting(place(mark));
    add(named, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value style) override {
    check_tag(place(mark), tag);
    open(arena_.list({}, place(mark)), anchor, style);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value style) override {
    check_tag(place(mark), tag);
    open(arena_.map({}, place(mark)), anchor, style);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  /// A list or a map whose end is yet to come.
  struct Open {
    Subtree tree;
    std::size_t first_child = 0;  // in children_
    YAML::anchor_t anchor = YAML::NullAnchor;
    bool block = false;
    std::optional<Value> key;  // awaits its value
    std::vector<Value> merges;
  };

  [[nodiscard]] bool expects_key() const {
    return !open_.empty() && open_.back().tree.value.is_map() && !open_.back().key;
  }

  void open(const Value& empty, YAML::anchor_t anchor, YAML::EmitterStyle::value style) {
    if (open_.size() == kDeepestNesting) refuse_nesting(empty.place());
    open_.push_back({{empty, 1, 1}, children_.size(), anchor, style != YAML::EmitterStyle::Flow});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    if (!done.merges.empty()) merge(done);
    done.tree.value =
        arena_.refilled(done.tree.value, std::span(children_).subspan(done.first_child));
    children_.resize(done.first_child);
    add(done.tree, done.anchor);
  }

  /// A map's own keys win over merged ones, and an earlier merge wins over a later one.
  void merge(const Open& map) {
    std::unordered_set<std::string_view> keys;
    for (const Value& own : std::span(children_).subspan(map.first_child)) keys.insert(own.key);
    for (const Value& other : map.merges) {
      for (const Value& entry : other.children()) {
        if (keys.insert(entry.key).second) children_.emplace_back(entry).merged = true;
      }
    }
  }

  void add(Subtree tree, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      anchors_.resize(std::max(anchors_.size(), anchor + 1));
      anchors_[anchor] = tree;
    }
    if (open_.empty()) {
      finish(tree.value);
      return;
    }
    Open& parent = open_.back();
    parent.tree.size += tree.size;
    parent.tree.height = std::max(parent.tree.height, tree.height + 1);
    if (parent.tree.value.is_list()) {
      children_.push_back(tree.value);
    } else if (parent.key) {
      add_entry(parent, tree.value);
    } else if (tree.value.is_list() || tree.value.is_map()) {
      refuse(tree.value.place(), "a key must be plain text; put it in quotes if it has brackets");
    } else {
      parent.key = tree.value;
    }
  }

  void add_entry(Open& map, Value value) {
    const Value key = *map.key;
    map.key.reset();
    if (key.text != "<<" || text_[key.offset] != '<') {
      if (value.is_null() && value.text.empty()) value.offset = key.offset;
      children_.push_back(value.keyed(key.text, key.offset));
      return;
    }
    for (const Value& other :
         value.is_list() ? value.children() : std::span(&std::as_const(value), 1)) {
      if (!other.is_map()) refuse(key.place(), "\"<<\" merges maps, as in \"<<: *name\"");
      map.merges.push_back(other);
    }
  }

  void finish(const Value& root) {
    if (root.is_null()) return;
    if (!root_.is_null()) {
      refuse(document_,
             "a second YAML document starts here; a file holds one case, so remove "
             "the \"---\" or split the file");
    }
    root_ = root;
  }

  Arena& arena_;
  const Source& source_;
  std::string_view text_;
  std::size_t start_;
  bool disguised_;
  std::size_t last_value_;
  std::size_t documents_ = 0;
  std::size_t aliased_ = 0;
  Place document_;
  Value root_;
  std::vector<Open> open_;
  std::vector<Value> children_;  // of all that is open
  std::vector<std::optional<Subtree>> anchors_;
};

/// yaml-cpp holds all tokens up to a closing bracket, so a flood of opening ones must not reach it.
void check_brackets(const Source& source) {
  constexpr std::size_t kFlood = 100'000;
  std::size_t depth = 0;
  for (std::uint32_t i = 0; i < source.text.size(); ++i) {
    const char c = source.text[i];
    if ((c == '[' || c == '{') && ++depth > kFlood) refuse_nesting({&source, i});
    if ((c == ']' || c == '}') && depth > 0) --depth;
  }
}

/// Plain spaces, byte for byte, for the harmless white space that yaml-cpp trips on: a no-break
/// space after a colon, and tabs before a comment or the end of a line.
std::string with_plain_spaces(std::string text) {
  constexpr std::string_view kGap = ":\u00A0";
  for (std::size_t gap = text.find(kGap); gap != kNone; gap = text.find(kGap, gap)) {
    text.replace(gap, kGap.size(), ":  ");
  }
  for (std::size_t tab = text.find('\t'); tab != kNone; tab = text.find('\t', tab)) {
    const std::size_t end = std::min(text.find_first_not_of(" \t", tab), text.size());
    if (text[end] == '\n' || text[end] == '#') text.replace(tab, end - tab, end - tab, ' ');
    tab = end;
  }
  return text;
}

}  // namespace

Value parse_yaml(Arena& arena, const Source& source, std::size_t start) {
  check_brackets(source);
  std::string text = with_plain_spaces(source.text.substr(start));
  TreeBuilder builder(arena, source, start, disguise_surrogates(text));
  std::istringstream stream(std::move(text));
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    refuse_syntax(builder.place(error.mark), builder.last_value(), error.msg);
  }
  return builder.root();
}

}  // namespace pipewave::io
