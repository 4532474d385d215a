#include "io/summary/steady_listing.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <vector>

#include "io/summary/event_lines.h"
#include "io/text/text.h"

namespace pipewave::io {
namespace {

constexpr double kLitresInCubicMetre = 1e3;

struct Listed {
  std::string title;
  std::vector<FirstRow::Value> values;
  double scale = 1;
  int width = 16;
  bool keeps_traces = false;  // whether a small value gets more decimals
};

std::string list(std::string_view kind, std::size_t width, const std::vector<Listed>& columns) {
  if (columns[0].values.empty()) return {};
  std::string text = fmt::format("\n{:<{}}", kind, width);
  for (const Listed& column : columns) text += fmt::format("{:>{}}", column.title, column.width);
  for (std::size_t i = 0; i < columns[0].values.size(); ++i) {
    text += fmt::format("\n{:<{}}", columns[0].values[i].id, width);
    for (const Listed& column : columns) {
      const double value =
          tidy(column.scale * column.values.at(i).value, column.keeps_traces ? 6 : 3);
      const int decimals = column.keeps_traces && value != 0 && std::abs(value) < 0.1 ? 6 : 3;
      text += fmt::format("{:{}.{}f}", value, column.width, decimals);
    }
  }
  return text + "\n";
}

}  // namespace

double tidy(double value, int decimals) {
  return std::abs(value) < 0.5 * std::pow(10.0, -decimals) ? 0 : value;
}

std::string steady_listing(const FirstRow& rows, const Medium& medium, const PressureUnit& unit,
                           const UnitSystem& units) {
  const auto column = [&](std::string_view title, const char* series, std::string_view own,
                          int width, bool keeps_traces = false) {
    const ShownUnit shown = units.shown(own);
    const std::string header = fmt::format("{}{}[{}]", title, title.empty() ? "" : " ", shown.name);
    return Listed{header, rows.values(series, kMostListed + 1), 1 / shown.size,
                  std::max(width, static_cast<int>(letters_in(header)) + 2), keeps_traces};
  };
  std::vector<Listed> nodes{{fmt::format("pressure [{}]", unit.name),
                             rows.values("pressure", kMostListed + 1), 1 / unit.size,
                             std::max(16, 13 + static_cast<int>(letters_in(unit.name)))}};
  std::vector<Listed> links{column("flow", "flow", "L/s", 12, true)};
  if (const auto& gas = medium.fluid.gas) {
    links = {column("flow", "mass_flow", "kg/s", 16, true), column("", "mass_flow", "Nm3/h", 16),
             column("at from", "flow", "m3/h", 16)};
    links[1].scale /= gas->normal_density();
  } else {
    nodes.insert(nodes.begin(), column("head", "head", "m", 12));
    if (Listed leaving = column("at to", "flow_to", "L/s", 16, true); !leaving.values.empty())
      links.push_back(std::move(leaving));
  }
  if (std::max(nodes[0].values.size(), links[0].values.size()) > kMostListed) return {};
  std::size_t width = 16;
  for (const auto& node : nodes[0].values) width = std::max(width, letters_in(node.id));
  for (const auto& link : links[0].values) width = std::max(width, letters_in(link.id));
  const std::string text = list("node", width, nodes) + list("link", width, links);
  return text.empty() ? text : text + "\n";
}

std::string pump_listing(const Network& network, const RunResult& result) {
  const auto is_pump = [](const DeviceFacts& facts) { return facts.readings->kind == "pump"; };
  if (std::ranges::count_if(result.facts, is_pump) > std::ptrdiff_t{kMostListed}) return {};
  const Medium& medium = network.medium;
  const bool fan = medium.fluid.gas.has_value();
  std::string text;
  for (const DeviceFacts& facts : result.facts) {
    if (!is_pump(facts)) continue;
    std::string content = fmt::format("\"{}\" ", network.id_of(facts.device));
    content += fan ? fmt::format("{:.5g} m3/h at {:.5g} Pa", tidy(3600 * facts[Quantity::flow], 6),
                                 facts[Quantity::head_rise] * medium.specific_weight())
                   : fmt::format("{:.5g} L/s at {:.5g} m",
                                 tidy(facts[Quantity::flow] * kLitresInCubicMetre, 6),
                                 facts[Quantity::head_rise]);
    if (facts[Quantity::efficiency] > 0) {
      content += fmt::format(", {:.4g} kW, {:.3g} % efficient", facts[Quantity::power] / 1e3,
                             100 * facts[Quantity::efficiency]);
    }
    if (!fan) content += fmt::format(", NPSH available {:.3g} m", facts[Quantity::npsh_available]);
    if (facts[Quantity::npsh_required] > 0)
      content += fmt::format(", required {:.3g} m", facts[Quantity::npsh_required]);
    text += line(fan ? "Fan" : "Pump", content);
  }
  return text;
}

}  // namespace pipewave::io
