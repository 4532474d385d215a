#include "io/report/packing.h"

#include <bit>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <nlohmann/json.hpp>
#include <type_traits>
#include <vector>

#include "io/view/stored_file.h"

namespace pipewave::io {
namespace {

static_assert(std::endian::native == std::endian::little, "the page reads little-endian numbers");

template <class Number>
std::string encoded_as(std::span<const double> numbers) {
  const std::vector<Number> stored(numbers.begin(), numbers.end());
  return base64({reinterpret_cast<const char*>(stored.data()), stored.size() * sizeof(Number)});
}

}  // namespace

std::string base64(std::string_view bytes) {
  namespace iterators = boost::archive::iterators;
  using Letters =
      iterators::base64_from_binary<iterators::transform_width<std::string_view::iterator, 6, 8>>;
  // Browsers need no padding.
  return {Letters(bytes.begin()), Letters(bytes.end())};
}

nlohmann::json packed(std::span<const double> numbers, bool brief) {
  if (brief) return {{"f32", encoded_as<float>(numbers)}};
  return {{"f64", encoded_as<double>(numbers)}};
}

nlohmann::json packed(const Table& table, std::span<const std::size_t> rows) {
  // Seven digits are more than a page shows, but map coordinates and times need more.
  constexpr std::size_t kLongTable = 2000;
  const bool brief =
      rows.size() > kLongTable && table.name != "positions" && table.name != "events";
  nlohmann::json columns = nlohmann::json::array();
  for (const Column& column : table.columns) {
    const auto pack = [&]<class Cell>(const std::vector<Cell>& cells) -> nlohmann::json {
      std::vector<std::conditional_t<std::is_arithmetic_v<Cell>, double, Cell>> chosen;
      chosen.reserve(rows.size());
      for (const std::size_t row : rows) chosen.push_back(cells.at(row));
      if constexpr (std::is_arithmetic_v<Cell>) {
        return packed(chosen, brief && (std::is_floating_point_v<Cell> || column.name != "run"));
      } else {
        return chosen;
      }
    };
    columns.push_back({{"name", column.name},
                       {"units", column.units},
                       {"values", std::visit(pack, column.values)}});
  }
  return {{"rows", table.columns.empty() ? 0 : rows_of(table.columns[0])},
          {"columns", std::move(columns)}};
}

}  // namespace pipewave::io
