// The forms of a value differ in their JSON type, and a constraint binds only the type that it
// suits. So they share one schema, and an editor can name the fault; with `anyOf` it could not.
#include "io/case/schema.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "io/case/registry.h"
#include "io/case/sections.h"

namespace pipewave::io {

extern const KeyTable kTableFileKeys, kSweepAxisKeys;

namespace {

using Schema = nlohmann::ordered_json;

/// Units are spelt too freely for a pattern, so only the start of the number is checked.
constexpr const char* kStartOfNumber = R"(^\s*[-+−–]?[.,]?[0-9])";

Schema schema_of_type(const char* type) { return {{"type", Schema::array({type})}}; }

/// Lets `schema` take `form` too, whose types it must not have yet.
void admit_form(Schema& schema, const Schema& form) {
  for (const auto& [word, value] : form.items()) {
    if (word != "type") {
      schema[word] = value;
    } else {
      for (const Schema& type : value) schema["type"].push_back(type);
    }
  }
}

Schema or_null(Schema schema) {
  schema["type"].push_back("null");
  return schema;
}

Schema array_schema(Schema items) {
  Schema schema = schema_of_type("array");
  schema["items"] = std::move(items);
  return schema;
}

Schema tuple_schema(const Schema& items) {
  Schema schema = array_schema(items);
  schema["minItems"] = items.size();
  schema["maxItems"] = items.size();
  return schema;
}

/// To YAML, the ids `10` and `true` are not strings.
Schema text_schema() { return {{"type", {"string", "number", "boolean"}}}; }

Schema quantity_schema(const Key& key) {
  Schema schema = schema_of_type("string");
  schema["pattern"] = kStartOfNumber;
  if (key.measure->rule == Measure::Rule::needs_unit) return schema;
  schema["type"].push_back("number");
  if (key.range.low != -kUnbounded)
    schema[key.range.excludes_low ? "exclusiveMinimum" : "minimum"] = key.range.low;
  if (key.range.high != kUnbounded) schema["maximum"] = key.range.high;
  return schema;
}

Schema keyword_list(const Key& key) {
  if (key.keywords == words<kFlags>) return Schema::array({true, false, "yes", "no", "on", "off"});
  Schema list = Schema::array();
  for (const std::string_view word : key.keywords()) list.push_back(word);
  return list;
}

std::span<const Key* const> columns_in(const Key& key) {
  return {key.columns.begin(), std::ranges::find(key.columns, nullptr)};
}

std::string help_for(const Key& key) {
  std::string help = fmt::format("{}.", key.about);
  if (const Measure* measure = key.measure) {
    help += fmt::format("\nQuantity: {}", measure->name);
    if (measure->si.empty()) {
      help += fmt::format(", with {}.", measure->units);
    } else if (measure->rule == Measure::Rule::needs_unit) {
      help += fmt::format(" (SI: {}). It needs a unit, such as {}.", measure->si, measure->units);
    } else {
      help +=
          fmt::format(", in {} if bare, or with a unit such as {}.", measure->si, measure->units);
    }
  }
  std::vector<std::string_view> names;
  for (const Key* column : columns_in(key)) names.push_back(column->name);
  if (!names.empty())
    help += fmt::format("\nTable: rows of [{}], or {{file: name.csv}}.", fmt::join(names, ", "));
  return help;
}

template <class Part>
std::vector<const KeyTable*> key_tables_of(std::span<const ElementType<Part>* const> types) {
  std::vector<const KeyTable*> tables;
  for (const ElementType<Part>* type : types) tables.push_back(&type->keys);
  return tables;
}

/// Describes either a case that stands alone, or an overlay on a `network`. In an overlay, null
/// removes any imported key, and an element without a `type` may have imported one.
class SchemaWriter {
 public:
  explicit SchemaWriter(bool overlay) : overlay_(overlay) {}

  /// Adds the case and each type of element to `definitions`, and returns a reference to the case.
  Schema define(Schema& definitions) const {
    Schema top = map(kCaseKeys);
    if (!overlay_) top["required"] = Schema::array({kNodes.name, kLinks.name});
    definitions[name_for(kCaseKeys)] = std::move(top);
    for (const Tables* family : {&nodes_, &links_}) {
      for (const KeyTable* type : *family) definitions[name_for(*type)] = or_null(map(*type));
    }
    return reference(kCaseKeys);
  }

 private:
  using Tables = std::vector<const KeyTable*>;

  [[nodiscard]] std::string name_for(const KeyTable& table) const {
    return fmt::format("{}{}", table.name, overlay_ ? "_in_overlay" : "");
  }

  [[nodiscard]] Schema reference(const KeyTable& table) const {
    return {{"$ref", "#/definitions/" + name_for(table)}};
  }

  [[nodiscard]] Schema map(const KeyTable& table) const {
    Schema schema = schema_of_type("object");
    for (const Key* key : table.keys) schema["properties"][std::string(key->name)] = entry(*key);
    schema["additionalProperties"] = false;
    return schema;
  }

  [[nodiscard]] Schema entry(const Key& key) const {
    // An empty section, list or text is an absent one.
    const bool nullable = overlay_ || key.section != nullptr ||
                          (key.shape != Key::Shape::single && key.shape != Key::Shape::pair);
    Schema schema = forms(key);
    if (key.keywords != nullptr && key.shape == Key::Shape::list && key.section != nullptr) {
      Schema item;
      item["anyOf"][0]["enum"] = keyword_list(key);
      item["anyOf"][1] = map(*key.section);
      schema = or_null(array_schema(std::move(item)));
    } else if (key.keywords != nullptr) {
      Schema keywords{{"enum", keyword_list(key)}};
      if (nullable) keywords["enum"].push_back(nullptr);
      schema = schema.empty() ? keywords : Schema{{"anyOf", Schema::array({keywords, schema})}};
    } else if (nullable) {
      schema = or_null(std::move(schema));
    }
    schema["description"] = help_for(key);
    return schema;
  }

  /// Every form but a keyword.
  [[nodiscard]] Schema forms(const Key& key) const {
    Schema schema = Schema::object();
    switch (key.shape) {
      case Key::Shape::single:
        if (key.measure != nullptr) schema = quantity_schema(key);
        if (key.section != nullptr) admit_form(schema, map(*key.section));
        break;
      case Key::Shape::text:
        schema = text_schema();
        if (key.section != nullptr) admit_form(schema, map(*key.section));
        break;
      case Key::Shape::pair:
        return tuple_schema(Schema::array({quantity_schema(key), quantity_schema(key)}));
      case Key::Shape::list:
        return key.section != nullptr ? array_schema(map(*key.section)) : schema_of_type("array");
      case Key::Shape::one_or_list:
        schema = key.section != nullptr ? map(*key.section) : quantity_schema(key);
        admit_form(schema, array_schema(schema));
        return schema;
      case Key::Shape::selection:
        schema = map(*key.section);
        admit_form(schema, schema_of_type("array"));
        return schema;
      case Key::Shape::by_id:
        schema = schema_of_type("object");
        schema["additionalProperties"] = member(key);
        return schema;
      case Key::Shape::by_type:
        return defaults();
    }
    if (key.columns[0] != nullptr) admit_form(schema, table(key));
    return schema;
  }

  [[nodiscard]] Schema table(const Key& key) const {
    Schema cells = Schema::array();
    for (const Key* column : columns_in(key)) {
      cells.push_back(forms(*column));
      cells.back()["description"] = help_for(*column);
    }
    Schema schema = array_schema(tuple_schema(cells));
    schema["minItems"] = 1;
    admit_form(schema, map(kTableFileKeys));
    schema["required"] = Schema::array({kTableFileKeys.keys.front()->name});
    return schema;
  }

  /// What one id of a map holds.
  [[nodiscard]] Schema member(const Key& key) const {
    if (&key == &kNodes) return element(nodes_);
    if (&key == &kLinks) return element(links_);
    if (&key == &kScenarios || &key == &kDesigns) return or_null(schema_of_type("object"));
    Schema schema = key.section != nullptr   ? map(*key.section)
                    : key.measure != nullptr ? array_schema(quantity_schema(key))
                                             : schema_of_type("array");
    if (key.section == &kSweepAxisKeys) admit_form(schema, schema_of_type("array"));
    return overlay_ ? or_null(schema) : schema;
  }

  [[nodiscard]] Schema element(const Tables& types) const {
    const auto if_type = [](Schema test) {
      Schema branch;
      branch["if"]["required"].push_back(kType.name);
      branch["if"]["properties"][std::string(kType.name)] = std::move(test);
      return branch;
    };
    Schema schema = or_null(schema_of_type("object"));
    Schema names;
    Schema untyped = if_type(schema_of_type("string"));
    if (!overlay_) untyped["else"] = reference(*types.front());
    for (const KeyTable* type : types) {
      names.push_back(type->name);
      Schema typed = if_type({{"const", type->name}});
      typed["then"] = reference(*type);
      schema["allOf"].push_back(std::move(typed));
      if (overlay_) untyped["else"]["anyOf"].push_back(reference(*type));
    }
    schema["allOf"].push_back(std::move(untyped));
    if (overlay_) names.push_back(nullptr);
    schema["properties"][std::string(kType.name)] = {
        {"enum", names},
        {"description", fmt::format("If absent: {}{}.", overlay_ ? "as in the network, or " : "",
                                    types.front()->name)}};
    return schema;
  }

  [[nodiscard]] Schema defaults() const {
    Schema schema = schema_of_type("object");
    for (const Tables* family : {&nodes_, &links_}) {
      for (const KeyTable* type : *family) {
        Schema& keys = schema["properties"][std::string(type->name)];
        keys["description"] = fmt::format("Keys for every {} that lacks them.", type->name);
        keys["allOf"].push_back(reference(*type));
        keys["properties"][std::string(kType.name)] = false;
      }
    }
    schema["additionalProperties"] = false;
    return schema;
  }

  bool overlay_;
  Tables nodes_ = key_tables_of(node_types());
  Tables links_ = key_tables_of(link_types());
};

}  // namespace

std::string json_schema() {
  Schema definitions;
  Schema schema{{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", "pipewave case"}};
  schema["if"]["required"].push_back("network");
  schema["then"] = SchemaWriter(true).define(definitions);
  schema["else"] = SchemaWriter(false).define(definitions);
  schema["definitions"] = std::move(definitions);
  return schema.dump(1) + '\n';
}

}  // namespace pipewave::io
