#include "io/summary/first_row.h"

#include <algorithm>

namespace pipewave::io {

void FirstRow::begin(const Layout& layout) {
  if (next_ != nullptr) next_->begin(layout);
  layout_ = layout;
  rows_seen_ = 0;
}

void FirstRow::record(double time, std::span<const double> row) {
  if (rows_seen_++ == 0) row_.assign(row.begin(), row.end());
  if (next_ != nullptr) next_->record(time, row);
}

std::vector<FirstRow::Value> FirstRow::values(std::string_view series, std::size_t most) const {
  std::vector<Value> found;
  if (row_.empty()) return found;
  std::size_t column = 0;
  for (const Series& one : layout_.series) {
    const std::vector<std::string>& ids = layout_.axes[one.axis].ids;
    for (std::size_t i = 0; one.name == series && i < std::min(most, ids.size()); ++i)
      found.push_back({ids[i], row_[column + i]});
    column += ids.size();
  }
  return found;
}

}  // namespace pipewave::io
