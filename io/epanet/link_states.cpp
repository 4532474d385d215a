#include "io/epanet/link_states.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <functional>

namespace pipewave::io::epanet {
namespace {

long long leading_number(std::string_view id) {
  long long number = 0;
  std::from_chars(id.data(), id.data() + id.size(), number);
  return number;
}

/// A range is of numbers if both its ends begin with one, and else of text.
bool in_range(std::string_view id, std::string_view first, std::string_view last) {
  const long long low = leading_number(first);
  const long long high = leading_number(last);
  if (low <= 0 || high <= 0) return first <= id && id <= last;
  return low <= leading_number(id) && leading_number(id) <= high;
}

std::optional<Value> efficiency_curve(Network& network, const Row& row) {
  const std::span<const Point> points = network.series.curve(row.back());
  if (points.empty()) return std::nullopt;
  const auto is_sound = [](const Point& p) { return p.x >= 0 && p.y >= 0 && p.y <= 100; };
  const auto both_idle = [](const Point& a, const Point& b) { return a.y == 0 && b.y == 0; };
  const bool usable =
      std::ranges::all_of(points, is_sound) &&
      std::ranges::adjacent_find(points, both_idle) == points.end() &&
      (points.size() > 1 || points[0].y > 0) &&
      std::ranges::adjacent_find(points, std::greater_equal{}, &Point::x) == points.end();
  if (!usable) {
    network.file.warn(row.back(),
                      fmt::format("the efficiency curve {} of pump {} is skipped; it needs rising "
                                  "flows, and efficiencies up to 100 % that do not stay at 0",
                                  in_quotes(row.back()), in_quotes(row[1])));
    return std::nullopt;
  }
  if (points.size() == 1) return network.file.quantity(points[0].y, kPercent, points[0].y_word);
  return network.series.table(points, network.options.flow, kPercent, row.back());
}

}  // namespace

std::map<std::size_t, StatusWords> read_statuses(Network& network) {
  File& file = network.file;
  std::map<std::size_t, StatusWords> statuses;
  file.each_row(Section::status, [&](const Row& row) {
    if (!file.require(row, "the status of", {"link", "status or setting"})) return;
    const std::string_view word = row.back();
    const bool is_status = !status_named(word).empty();
    if (!is_status && parse_number(word).fault == Number::Fault::missing) {
      file.reject(word, "a status", "OPEN, CLOSED or a number");
      return;
    }
    const auto set = [&](std::size_t link) {
      StatusWords& words = statuses[link];
      words = {is_status ? word : "", is_status ? words.setting : word, row.size() > 2};
    };
    if (row.size() == 2) {
      if (const auto link = network.links.require(row[0])) set(*link);
      return;
    }
    bool any = false;
    for (std::size_t link = 0; link < network.links.size(); ++link) {
      if (!in_range(network.links.id(link), row[0], row[1])) continue;
      set(link);
      any = true;
    }
    if (!any) {
      file.warn(row[0], fmt::format("no link has an id from {} to {}", in_quotes(row[0]),
                                    in_quotes(row[1])));
    }
  });
  return statuses;
}

Efficiencies read_efficiencies(Network& network) {
  File& file = network.file;
  Efficiencies efficiencies;
  file.each_row(Section::energy, [&](const Row& row) {
    // The other rows are about prices.
    if (row.size() < 3 || !matches(row[row.size() - 2], "EFFI")) return;
    if (matches(row[0], "GLOB")) {
      const double percent = file.number(row.back(), "the efficiency");
      if (percent > 0 && percent <= 100) {
        efficiencies.global = file.quantity(percent, kPercent, row.back());
      } else {
        file.warn(row.back(), "the efficiency is skipped; it must be above 0 and at most 100 %");
      }
    } else if (!matches(row[0], "PUMP")) {
      file.reject(row[0], "the owner of an efficiency", "GLOBAL or PUMP");
    } else if (const auto link = row.size() > 3 ? network.links.require(row[1]) : std::nullopt) {
      if (network.links.section(*link) != Section::pumps) {
        file.error(row[1], fmt::format("link {} is not a pump", in_quotes(row[1])));
      } else if (const std::optional<Value> curve = efficiency_curve(network, row)) {
        efficiencies.by_pump[*link] = *curve;
      }
    }
  });
  return efficiencies;
}

}  // namespace pipewave::io::epanet
