#include "io/summary/first_row.h"

namespace pipewave::io {

void FirstRow::begin(const Layout& layout) {
  layout_ = layout;
  if (next_ != nullptr) next_->begin(layout);
}

void FirstRow::record(double time, std::span<const double> row) {
  if (rows_seen_++ == 0) row_.assign(row.begin(), row.end());
  if (next_ != nullptr) next_->record(time, row);
}

std::vector<FirstRow::Value> FirstRow::values(std::string_view series) const {
  std::vector<Value> found;
  if (row_.empty()) return found;
  std::size_t column = 0;
  for (const Series& one : layout_.series) {
    for (const std::string& id : layout_.axes[one.axis].ids) {
      if (one.name == series) found.push_back({id, row_[column]});
      ++column;
    }
  }
  return found;
}

}  // namespace pipewave::io
