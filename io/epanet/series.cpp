#include "io/epanet/series.h"

#include <fmt/format.h>

#include <utility>

namespace pipewave::io::epanet {
namespace {

template <class Map>
void report_unknown(File& file, std::string_view word, std::string_view kind, const Map& known) {
  NearestWord nearest(word);
  if (!file.errors().crowded()) {
    for (const auto& entry : known) nearest.consider(entry.first);
  }
  file.error(word, fmt::format("there is no {} {}{}", kind, in_quotes(word), nearest.hint()));
}

}  // namespace

Series::Series(File& file, Children& top) : file_(file) {
  read_patterns(top);
  file.each_row(Section::curves, [&](const Row& row) {
    std::vector<Point>& points = curves_[row[0]];
    if (!file.require(row, "curve", {"id", "x value", "y value"})) return;
    points.push_back({file.number(row[1], "the curve's x value"),
                      file.number(row[2], "the curve's y value"), row[1], row[2]});
    file.ignore_after(row, 4);  // the fourth is the kind of curve
  });
}

void Series::read_patterns(Children& top) {
  std::vector<std::pair<std::string_view, Children>> lists;
  file_.each_row(Section::patterns, [&](const Row& row) {
    const auto [entry, fresh] = patterns_.try_emplace(row[0], lists.size());
    if (fresh) lists.emplace_back(row[0], file_);
    constexpr std::size_t kMostWords = 40;
    if (row.size() > kMostWords)
      file_.warn(row[kMostWords],
                 "all multipliers on this line are used, but EPANET drops those after the 39th; "
                 "break the line to make the two agree");
    for (std::size_t i = 1; i < row.size(); ++i) {
      lists[entry->second].second.add(
          file_.quantity(file_.number(row[i], "a pattern's multiplier"), {}, row[i]));
    }
  });
  Children patterns(file_);
  for (auto& [id, multipliers] : lists) {
    if (multipliers.empty()) multipliers.add(file_.quantity(1, {}, id));
    patterns.add(id, multipliers.list(id));
  }
  if (!patterns.empty()) top.add("patterns", patterns.map(file_.heading(Section::patterns)));
}

Value Series::pattern(std::string_view word) const {
  if (!has_pattern(word)) report_unknown(file_, word, "pattern", patterns_);
  return file_.text(word, word);
}

std::span<const Point> Series::curve(std::string_view word) const {
  if (const auto found = curves_.find(word); found != curves_.end()) return found->second;
  report_unknown(file_, word, "curve", curves_);
  return {};
}

Value Series::table(std::span<const Point> points, const FileUnit& x, const FileUnit& y,
                    std::string_view word) const {
  Children rows(file_);
  for (const Point& point : points) {
    rows.add(file_.pair(file_.quantity(point.x, x, point.x_word),
                        file_.quantity(point.y, y, point.y_word)));
  }
  return rows.list(word);
}

}  // namespace pipewave::io::epanet
