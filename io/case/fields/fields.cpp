// Which keys a map gives. fields_values.cpp reads their values.
#include "io/case/fields/fields.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "io/input/yaml_printer.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

/// Whether a value may be left empty, as a section may.
bool may_be_empty(const Key& key) {
  return key.section != nullptr ||
         (key.shape != Key::Shape::single && key.shape != Key::Shape::pair);
}

/// Whether the entry is the tail of a number such as 25,5 that braces have cut at its comma.
bool is_cut_at_comma(const Value& entry) {
  const std::string_view text = entry.source->text;
  const std::size_t at = entry.key_offset;
  return entry.is_null() && at >= 2 && is_digit(text[at]) && text[at - 1] == ',' &&
         is_digit(text[at - 2]);
}

std::string names_of(std::span<const Key* const> keys, std::string_view conjunction) {
  std::vector<std::string_view> names;
  for (const Key* key : keys) names.push_back(key->name);
  return listed(names, conjunction);
}

std::string first_given(const Value& first) {
  if (first.source->kind == Source::Kind::override) return "";
  return fmt::format("; the first is on line {}", first.key_place().line());
}

}  // namespace

std::string Subject::text() const {
  std::string result(kind);
  if (entry != nullptr) result += ' ' + in_quotes(entry->key);
  if (index) result += fmt::format(".{}", *index);
  return owner == nullptr ? result : result + " of " + owner->text();
}

std::string described(const Value& value) {
  if (value.is_list()) return "a list";
  if (value.is_map()) return "a map";
  if (value.kind == Value::Kind::number) {
    return value.text.empty() ? fmt::format("{:g}", value.number) : number_as_written(value);
  }
  return value.is_null() ? "empty" : in_quotes(value.text);
}

void check_ids(Context& context, const IdIndex& ids, std::string_view kind) {
  for (const std::size_t repeat : ids.repeats()) {
    const Value& entry = ids.entries()[repeat];
    const std::string first =
        context.errors.crowded() ? "" : first_given(ids.entries()[*ids.find(entry.key)]);
    context.errors.add(entry.key_place(), kind,
                       fmt::format(" id {} is repeated{}", in_quotes(entry.key), first));
  }
  const auto is_control = [](unsigned char c) { return c < 0x20 || c == 0x7F; };
  for (const Value& entry : ids.entries()) {
    if (entry.key.empty() || std::ranges::any_of(entry.key, is_control)) {
      context.errors.add(entry.key_place(), kind,
                         fmt::format(" id {} must be printable text", in_quotes(entry.key)));
    }
  }
}

Fields::Fields(Context& context, const Value* map, const KeyTable& table, Subject subject,
               const Fields* defaults)
    : context_(context),
      table_(table),
      subject_(subject),
      place_(map != nullptr ? map->key_place() : context.document.root().place()),
      defaults_(defaults) {
  if (defaults != nullptr) {
    values_ = defaults->values_;
    excused_ = defaults->excused_;
  }
  if (map != nullptr) bind(*map);
}

void Fields::bind(const Value& map) {
  if (map.is_null()) return;
  if (!map.is_map()) {
    error(map.place(), fmt::format(" must be a map of keys, such as {{{}: ...}}, not {}",
                                   table_.keys.back()->name, described(map)));
    excused_ = ~Mask{0};
    return;
  }
  for (const Value& entry : map.children()) {
    const auto found = std::ranges::find_if(
        table_.keys, [&](const Key* key) { return same_word(key->name, entry.key); });
    if (found == table_.keys.end()) {
      if (!entry.merged || entry.source->kind != Source::Kind::network_file) report_unknown(entry);
    } else {
      bind(entry, static_cast<std::size_t>(found - table_.keys.begin()));
    }
  }
}

void Fields::bind(const Value& entry, std::size_t index) {
  const Key& key = *table_.keys[index];
  const Mask mask = Mask{1} << index;
  if ((own_ & mask) != 0) {
    if (entry.merged) return;
    const std::string first = context_.errors.crowded() ? "" : first_given(*values_[index]);
    error(entry.key_place(), fmt::format(" repeats the key {}{}", in_quotes(entry.key), first));
  } else if (!entry.is_null() || (key.shape == Key::Shape::text && !entry.text.empty())) {
    values_[index] = &entry;
    own_ |= mask;
  } else if (!may_be_empty(key)) {
    error(entry.key_place(), key, "has no value");
    excused_ |= mask;
  }
}

void Fields::report_unknown(const Value& entry) {
  const Place at = entry.key_place();
  if (is_cut_at_comma(entry)) {
    error({at.source, at.offset - 1},
          ": inside braces a comma ends the value; write this number with a decimal point, or put "
          "it in quotes");
    return;
  }
  const std::string_view name = entry.key.substr(0, entry.key.find_first_of(":="));
  NearestWord nearest(name);
  for (const Key* key : table_.keys) nearest.consider(key->name);
  for (const Key* key : table_.keys) {
    if (key->name == nearest.best()) excused_ |= bit(*key);
  }
  const std::string hint = name.size() < entry.key.size()
                               ? "; a key needs a colon and a space after it"
                               : nearest.hint("; its keys are " + names_of(table_.keys, "and"));
  error(at, fmt::format(" has no key {}{}", in_quotes(entry.key), hint));
}

std::uint8_t Fields::find_slot(const Key& key) const {
  const auto found = std::ranges::find(table_.keys, &key);
  if (found != table_.keys.end()) return static_cast<std::uint8_t>(found - table_.keys.begin());
  throw std::logic_error(fmt::format("the table of {} lacks the key {}", table_.name, key.name));
}

Place Fields::place(const Key& key) const { return has(key) ? peek(key)->place() : place_; }

const Value* Fields::value(const Key& key) {
  const std::size_t index = slot(key);
  used_ |= Mask{1} << index;
  return values_[index];
}

int Fields::rank(const Key& key) const {
  const std::size_t index = slot(key);
  if (values_[index] == nullptr) return 0;
  return ((own_ >> index & 1U) != 0 ? 4 : 2) - (values_[index]->merged ? 1 : 0);
}

const Key* Fields::choose(std::span<const Key* const> keys) {
  const Key* best = nullptr;
  const Key* rival = nullptr;
  int best_rank = 0;
  for (const Key* key : keys) {
    const int standing = rank(*key);
    if (standing > best_rank) {
      best = key;
      best_rank = standing;
      rival = nullptr;
    } else if (standing > 0 && standing == best_rank) {
      rival = key;
    }
  }
  if (rival != nullptr) {
    // An override is the likelier cause, and can be mended on the command line.
    if (place(*best).source->kind == Source::Kind::override) std::swap(best, rival);
    const bool overridden = place(*rival).source->kind == Source::Kind::override;
    error(peek(*rival)->key_place(), *rival,
          fmt::format("cannot be given with {}; {}", best->name,
                      overridden ? fmt::format("set {} to null to remove it", best->name)
                                 : "keep one of them"));
  }
  return best;
}

bool Fields::require_any(std::span<const Key* const> keys, std::string_view why) {
  if (std::ranges::any_of(keys, [&](const Key* key) { return has(*key); })) return true;
  ok_ = false;
  if (std::ranges::none_of(keys, [&](const Key* key) { return (excused_ & bit(*key)) != 0; })) {
    error(place_, fmt::format(" needs {}{}{}", names_of(keys, "or"), why.empty() ? "" : " ", why));
  }
  return false;
}

void Fields::reject(const Key& key, std::string_view why) {
  if (value(key) == nullptr || (own_ & bit(key)) == 0 || peek(key)->merged) return;
  error(peek(key)->key_place(), key, fmt::format("has no effect {}; remove it", why));
}

void Fields::finish() {
  if (!ok_ || (own_ & ~used_) == 0) return;
  for (const Key* key : table_.keys) {
    if ((used_ & bit(*key)) == 0) reject(*key, "here");
  }
}

Fields Fields::section(const Key& key) {
  const Value* own = (own_ & bit(key)) != 0 ? peek(key) : nullptr;
  const bool top = table_.name == "case";
  Fields nested(context_, nullptr, *key.section,
                {.kind = key.name, .owner = top ? nullptr : &subject_});
  if (const Value* shared = defaults_ != nullptr ? defaults_->peek(key) : nullptr) {
    nested.bind(*shared);
    nested.own_ = 0;
  }
  if (own != nullptr) nested.bind(*own);
  nested.place_ = value(key) != nullptr ? peek(key)->key_place() : place_;
  return nested;
}

void Fields::error(Place at, std::string_view cause) {
  ok_ = false;
  context_.errors.add(at, subject_.text(), cause);
}

void Fields::error(Place at, const Key& key, std::string_view cause) {
  error(at, fmt::format(": {} {}", key.name, cause));
}

void Fields::unreadable(Place at, const Key& key, std::string_view cause) {
  ok_ = false;
  context_.errors.add_root_cause(at, subject_.text(), fmt::format(": {} {}", key.name, cause));
}

void Fields::warn(Place at, const Key& key, std::string_view cause) {
  context_.warnings.add(at, subject_.text(), fmt::format(": {} {}", key.name, cause));
}

void Fields::note(Place at, const Key& key, std::string_view cause) {
  context_.notes.add(at, subject_.text(), fmt::format(": {} {}", key.name, cause));
}

}  // namespace pipewave::io
