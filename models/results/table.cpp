#include "models/results/table.h"

#include <algorithm>
#include <stdexcept>

namespace pipewave {
namespace {

template <class Item>
const Item* named(const std::vector<Item>& items, std::string_view name) {
  const auto found = std::ranges::find(items, name, &Item::name);
  return found == items.end() ? nullptr : &*found;
}

template <class Value>
const std::vector<Value>& values_of(const Table& table, std::string_view name) {
  const Column* column = table.find(name);
  if (column == nullptr) throw std::out_of_range(table.name + " has no " + std::string(name));
  return std::get<std::vector<Value>>(column->values);
}

}  // namespace

const Column* Table::find(std::string_view column) const { return named(columns, column); }

const std::vector<double>& Table::numbers(std::string_view column) const {
  return values_of<double>(*this, column);
}

const std::vector<std::int64_t>& Table::integers(std::string_view column) const {
  return values_of<std::int64_t>(*this, column);
}

const std::vector<std::string>& Table::texts(std::string_view column) const {
  return values_of<std::string>(*this, column);
}

const Table* Outcome::table(std::string_view name) const { return named(tables, name); }

const Attribute* Outcome::attribute(std::string_view name) const { return named(attributes, name); }

}  // namespace pipewave
