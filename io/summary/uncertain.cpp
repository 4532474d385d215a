#include "io/summary/uncertain.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/summary/steady_listing.h"

namespace pipewave::io {
namespace {

double rounded_up(double error, int decimals) {
  const double unit = std::pow(10, -decimals);
  return std::max(1.0, std::ceil(error / unit - 1e-9)) * unit;
}

}  // namespace

Uncertain::Uncertain(double exact, double bound, int most_decimals) {
  int decimals = most_decimals;
  while (decimals > 0 && rounded_up(bound, decimals) > 9.5 * std::pow(10, -decimals)) --decimals;
  value = fmt::format("{:.{}f}", tidy(exact, decimals), decimals);
  error = fmt::format("{:.{}f}", rounded_up(bound, decimals), decimals);
}

}  // namespace pipewave::io
