#include "io/report/thinning.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace pipewave::io {

PeakKeeper::PeakKeeper(std::size_t rows, std::size_t columns, std::size_t stretches)
    : rows_(rows),
      stretch_(std::max<std::size_t>(1, (rows + stretches - 1) / stretches)),
      highest_(columns),
      lowest_(columns),
      unknown_(columns),
      kept_(columns) {}

void PeakKeeper::add(std::size_t row, std::span<const double> values) {
  const bool opens = row % stretch_ == 0;
  const bool last = row + 1 == rows_;
  const bool closes = last || (row + 1) % stretch_ == 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Sample sample{static_cast<std::uint32_t>(row), 0, values[i]};
    const auto keep = [&](const Sample& one) {
      if (std::isfinite(one.value) && (kept_[i].empty() || one.row > kept_[i].back().row))
        kept_[i].push_back(one);
    };
    if (!last && !std::isfinite(sample.value)) unknown_[i] = 1;
    if (opens || sample.value > highest_[i].value) highest_[i] = sample;
    if (opens || sample.value < lowest_[i].value) lowest_[i] = sample;
    if (row == 0) keep(sample);
    if (!closes) continue;
    keep(highest_[i].row < lowest_[i].row ? highest_[i] : lowest_[i]);
    keep(highest_[i].row < lowest_[i].row ? lowest_[i] : highest_[i]);
    if (last) keep(sample);
  }
}

std::vector<std::vector<Sample>> PeakKeeper::finish() && {
  for (std::size_t i = 0; i < kept_.size(); ++i) {
    if (unknown_[i] != 0) kept_[i] = {};
  }
  return std::move(kept_);
}

void rank_samples(std::span<Sample> history, std::span<const double> times, double scale) {
  constexpr int kMostLopsided = 6;
  if (history.empty()) return;
  const auto [low, high] = std::ranges::minmax_element(history, {}, &Sample::value);
  std::array<std::size_t, 4> fixed{0, static_cast<std::size_t>(low - history.begin()),
                                   static_cast<std::size_t>(high - history.begin()),
                                   history.size() - 1};
  std::ranges::sort(fixed);
  for (const std::size_t i : fixed) history[i].prominence = HUGE_VALF;
  struct Gap {
    std::size_t first;
    std::size_t last;
    int lopsided = 0;  // how many splits in a row have left it nearly whole
  };
  std::vector<Gap> gaps{{fixed[0], fixed[1]}, {fixed[1], fixed[2]}, {fixed[2], fixed[3]}};
  while (!gaps.empty()) {
    const auto [first, last, lopsided] = gaps.back();
    gaps.pop_back();
    const Sample& a = history[first];
    const Sample& b = history[last];
    const double span = times[b.row] - times[a.row];
    const double slope = span > 0 ? (b.value - a.value) / span : 0;
    std::size_t farthest = first;
    double most = 1e-7 * scale;  // below this, the samples lie on the line
    for (std::size_t i = first + 1; i < last; ++i) {
      const double off =
          std::abs(history[i].value - a.value - slope * (times[history[i].row] - times[a.row]));
      if (off > most) {
        most = off;
        farthest = i;
      }
    }
    if (farthest == first) continue;
    // A long wave would be peeled one period at a time. Any sample may stand for the gap's error.
    const std::size_t quarter = (last - first) / 4;
    if (lopsided >= kMostLopsided && quarter > kMostLopsided) {
      const auto middle = history.subspan(first + quarter, 2 * quarter);
      farthest = static_cast<std::size_t>(&*std::ranges::max_element(middle, {}, &Sample::value) -
                                          history.data());
    }
    history[farthest].prominence =
        std::min({static_cast<float>(most / scale), a.prominence, b.prominence});
    const auto after = [&, count = lopsided](std::size_t size) {
      return size > 3 * quarter + 3 ? count + 1 : 0;
    };
    gaps.push_back({first, farthest, after(farthest - first)});
    gaps.push_back({farthest, last, after(last - farthest)});
  }
}

}  // namespace pipewave::io
