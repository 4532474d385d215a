#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "io/report/contents.h"
#include "io/report/packing.h"
#include "io/report/thinning.h"

namespace pipewave::io {
namespace {

constexpr double kPageSamples = 2e6;       // about four letters each
constexpr double kWorkingSamples = 2.4e7;  // in memory, before they are ranked
constexpr double kMostStretches = 20000;
constexpr long kTopLevel = 65535;

struct ThinnedSeries {
  Outline outline;
  std::vector<std::vector<Sample>> histories;
};

std::pair<double, double> bounds_of(const std::vector<Sample>& history) {
  if (history.empty()) return {std::nan(""), std::nan("")};
  const auto [low, high] = std::ranges::minmax(history, {}, &Sample::value);
  return {low.value, high.value};
}

/// Detail goes by a history's own range, but one that barely moves beside its fellows gets less.
void rank_series(ThinnedSeries& series, std::span<const double> times) {
  double widest = 0;
  for (const auto& history : series.histories) {
    const auto [low, high] = bounds_of(history);
    widest = std::fmax(widest, high - low);
  }
  for (auto& history : series.histories) {
    const auto [low, high] = bounds_of(history);
    rank_samples(history, times, high - low + 0.01 * widest + 1e-9 * std::abs(high) + 1e-300);
  }
}

/// The prominence that a sample must pass, for no more than `room` to do so.
float threshold_for(const std::vector<ThinnedSeries>& all, std::size_t room) {
  std::vector<float> prominences;
  for (const ThinnedSeries& series : all) {
    for (const auto& history : series.histories) {
      for (const Sample& sample : history) {
        if (sample.prominence > 0 && std::isfinite(sample.prominence))
          prominences.push_back(sample.prominence);
      }
    }
  }
  if (prominences.size() <= room) return 0;
  const auto cut = prominences.end() - static_cast<std::ptrdiff_t>(room) - 1;
  std::ranges::nth_element(prominences, cut);
  return *cut;
}

void append_varint(std::string& bytes, std::size_t number) {
  for (; number >= 128; number /= 128) bytes += static_cast<char>(number % 128 + 128);
  bytes += static_cast<char>(number);
}

/// Only the bounds themselves get the outermost levels, so that the page finds their true times.
long level_of(double value, double low, double high) {
  if (value <= low) return 0;
  if (value >= high) return kTopLevel;
  return std::clamp(std::lround(kTopLevel * (value - low) / (high - low)), 1L, kTopLevel - 1);
}

/// Each history is its count, then for each sample the rows since the last and a level of 16 bits
/// between the history's exact bounds.
nlohmann::json packed_series(const ThinnedSeries& series, float threshold) {
  std::vector<double> lows;
  std::vector<double> highs;
  std::string bytes;
  const auto kept = [&](const Sample& sample) { return sample.prominence > threshold; };
  for (const auto& history : series.histories) {
    const auto [low, high] = bounds_of(history);
    lows.push_back(low);
    highs.push_back(high);
    append_varint(bytes, std::ranges::count_if(history, kept));
    std::uint32_t row = 0;
    for (const Sample& sample : history) {
      if (!kept(sample)) continue;
      append_varint(bytes, sample.row - std::exchange(row, sample.row));
      const long level = level_of(sample.value, low, high);
      bytes += static_cast<char>(level % 256);
      bytes += static_cast<char>(level / 256);
    }
  }
  return {{"name", series.outline.name},    {"units", series.outline.units},
          {"axis", series.outline.axes[1]}, {"low", packed(lows)},
          {"high", packed(highs)},          {"samples", base64(bytes)}};
}

/// The rows at which the spacing of the times changes.
nlohmann::json packed_times(const std::vector<double>& times) {
  std::vector<double> rows;
  std::vector<double> corners;
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (i > 0 && i + 1 < times.size() &&
        std::abs(times[i + 1] - 2 * times[i] + times[i - 1]) <= 1e-14 * times[i + 1])
      continue;
    rows.push_back(static_cast<double>(i));
    corners.push_back(times[i]);
  }
  return {{"rows", packed(rows)}, {"values", packed(corners)}};
}

}  // namespace

void add_histories(const ResultsView& file, double share, nlohmann::json& run) {
  if (!file.has("time")) return;
  const std::vector<double> times = file.numbers("time");
  std::vector<ThinnedSeries> all;
  double count = 1;
  const bool gas = run["about"].contains("scale_height");
  for (Outline& outline : file.datasets()) {
    // The page derives a liquid's pressure from the head, and a gas's head tells a reader nothing.
    if (outline.axes.size() != 2 || outline.axes[0] != "time" ||
        outline.name == (gas ? "head" : "pressure"))
      continue;
    if (outline.rows != times.size())
      throw std::out_of_range(outline.name + " does not fit the times");
    run["axes"][outline.axes[1]] = file.texts(outline.axes[1]);
    count += static_cast<double>(outline.columns);
    all.push_back({std::move(outline)});
  }
  const auto stretches =
      static_cast<std::size_t>(std::clamp(kWorkingSamples / 2 / count, 8.0, kMostStretches));
  for (ThinnedSeries& series : all) {
    PeakKeeper keeper(times.size(), series.outline.columns, stretches);
    file.scan(series.outline, [&](std::size_t row, auto values) { keeper.add(row, values); });
    series.histories = std::move(keeper).finish();
    rank_series(series, times);
  }
  const float threshold = threshold_for(all, static_cast<std::size_t>(share * kPageSamples));
  run["time"] = packed_times(times);
  run["thinning"] = {{"rows", (times.size() + stretches - 1) / stretches},
                     {"tolerance", threshold}};
  for (const ThinnedSeries& series : all) run["series"].push_back(packed_series(series, threshold));
}

}  // namespace pipewave::io
