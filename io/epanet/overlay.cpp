#include "io/epanet/overlay.h"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <unordered_set>
#include <vector>

#include "io/input/diagnostics.h"
#include "io/input/id_index.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

bool is_any(std::string_view key, std::initializer_list<std::string_view> names) {
  return std::ranges::any_of(names, [&](std::string_view name) { return same_word(key, name); });
}

/// Whether it is written as `null`. An empty section is an absent one, and removes nothing.
bool is_removal(const Value& value) { return value.is_null() && !value.text.empty(); }

bool is_empty(const Value& value) { return value.is_null() && value.text.empty(); }

bool gives(const Value& map, std::string_view key) {
  const Value* value = map.find(key);
  return value != nullptr && !value->is_null();
}

std::string_view type_of(const Value& element, std::string_view usual) {
  return gives(element, "type") ? trimmed(element.find("type")->text) : usual;
}

class Overlay {
 public:
  Overlay(Arena& arena, const Value& study) : arena_(arena), study_(study) {
    const Value* links = study.find("links");
    if (links == nullptr) return;
    for (const Value& link : links->children()) {
      for (const Value& entry : link.children()) {
        if (is_any(entry.key, {"from", "to"})) linked_.insert(entry.text);
      }
    }
  }

  Value onto(const Value& network) {
    std::vector<Value> entries;
    for (const Value& imported : network.children()) {
      if (study_.find(imported.key) == nullptr) entries.push_back(imported);
    }
    for (const Value& own : study_.children()) {
      const Value* imported = network.find(own.key);
      if (imported == nullptr) {
        if (!is_removal(own)) entries.push_back(own);
      } else if (is_empty(own)) {
        entries.push_back(*imported);
      } else if (!is_removal(own)) {
        entries.push_back(section(*imported, own));
      }
    }
    errors_.throw_if_any();
    return arena_.refilled(study_, entries);
  }

 private:
  Value section(const Value& imported, const Value& own) {
    if (!imported.is_map() || !own.is_map()) return own;
    if (is_any(own.key, {"nodes", "links", "patterns", "rules"})) return by_id(imported, own);
    const bool named =
        same_word(own.key, "fluid") && (gives(own, "name") || gives(own, "temperature"));
    return by_key(imported, own, [&](std::string_view) { return !named; });
  }

  /// The case's keys, and then those imported ones that it leaves alone and that `keeps` accepts.
  template <class Filter>
  Value by_key(const Value& imported, const Value& own, const Filter& keeps) {
    std::vector<Value> entries;
    for (const Value& entry : own.children()) {
      if (!is_removal(entry)) entries.push_back(entry);
    }
    for (const Value& entry : imported.children()) {
      if (own.find(entry.key) == nullptr && keeps(entry.key)) {
        entries.emplace_back(entry).merged = true;
      }
    }
    return arena_.refilled(own, entries);
  }

  /// The imported entries keep their order, and new ones follow.
  Value by_id(const Value& imported, const Value& own) {
    const IdIndex ids(imported.children());
    std::vector<Value> entries(imported.children().begin(), imported.children().end());
    for (const Value& entry : own.children()) {
      const auto index = ids.find(entry.key);
      if (!index) {
        check_new(imported.key, entry, ids);
        entries.push_back(entry);
      } else if (entries[*index].source == imported.source) {
        entries[*index] = changed(imported.key, entries[*index], entry);
      } else if (!entry.merged) {
        entries.push_back(entry);  // a repeated id, for the validator to report
      }
    }
    std::erase_if(entries, is_removal);
    return arena_.refilled(own, entries);
  }

  Value changed(std::string_view family, const Value& imported, const Value& own) {
    if (is_empty(own)) return imported;
    if (!own.is_map() || !is_any(family, {"nodes", "links"})) return own;
    const bool node = family == "nodes";
    const std::string_view usual = node ? "junction" : "pipe";
    const bool retyped =
        own.find("type") != nullptr && !same_word(type_of(own, usual), type_of(imported, usual));
    return by_key(imported, own, [&](std::string_view key) {
      if (!retyped) return key != "interpolation" || own.find("curve") == nullptr;
      if (!node) return is_any(key, {"from", "to", "status"});
      // A reservoir's pattern is of its head, and a junction's of its demand.
      if (key == "pattern") return gives(imported, "demand") && type_of(own, usual) != "reservoir";
      return is_any(
          key, {"elevation", "position", "demand", "demands", "emitter", "leak", "leak_growth"});
    });
  }

  /// An entry that cannot stand by itself was meant to change an imported one.
  void check_new(std::string_view family, const Value& entry, const IdIndex& ids) {
    std::string_view otherwise;
    if (family == "links" && entry.find("from") == nullptr && entry.find("to") == nullptr) {
      otherwise = "; a new link needs from and to";
    } else if (family == "nodes" && !linked_.contains(entry.key) &&
               entry.find("along") == nullptr) {
      otherwise = "; a new node needs a link to it";
    } else if (!is_removal(entry)) {
      return;
    }
    const std::string hint = errors_.crowded() ? "" : ids.hint(entry.key);
    errors_.add(entry.key_place(), "",
                fmt::format("the network has no {} {}{}", family.substr(0, family.size() - 1),
                            in_quotes(entry.key), hint.empty() ? otherwise : hint));
  }

  Arena& arena_;
  const Value& study_;
  std::unordered_set<std::string_view> linked_;  // the nodes that the case's links name
  Diagnostics errors_;
};

}  // namespace

Value overlay(Arena& arena, const Value& network, const Value& study) {
  return Overlay(arena, study).onto(network);
}

}  // namespace pipewave::io
