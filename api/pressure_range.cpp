#include "api/pressure_range.h"

#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "solver/core/table_builder.h"

namespace pipewave::api {
namespace {

// Heads closer than this are a tie, which goes to the node: it has a name and a time.
constexpr double kHeadTie = 1e-3;

enum class Side { highest, lowest };

double sign_of(Side side) { return side == Side::highest ? 1 : -1; }

/// The index of the most extreme finite head among those that count.
template <class HeadAt, class Counts>
std::optional<std::size_t> most_extreme(Side side, std::size_t size, const HeadAt& head_at,
                                        const Counts& counts) {
  std::optional<std::size_t> found;
  double record = -HUGE_VAL;
  for (std::size_t i = 0; i < size; ++i) {
    const double score = sign_of(side) * head_at(i);
    if (score > record && std::isfinite(score) && counts(i)) {
      record = score;
      found = i;
    }
  }
  return found;
}

std::optional<PressureExtreme> at_nodes(Side side, const Model& model, const Table& extremes) {
  const bool highest = side == Side::highest;
  const auto& pressure = extremes.numbers(highest ? "pressure_max" : "pressure_min");
  const auto head_at = [&](std::size_t i) { return pressure[i] / model.medium.specific_weight(); };
  auto found = most_extreme(side, pressure.size(), head_at, [&](std::size_t i) {
    return highest || model.medium.fluid.gas || !model.nodes[i].head || head_at(i) < -kHeadTie;
  });
  if (!found)
    found = most_extreme(side, pressure.size(), head_at, [](std::size_t) { return true; });
  if (!found) return std::nullopt;

  PressureExtreme extreme{pressure[*found], head_at(*found), extremes.texts("id")[*found]};
  if (model.analysis.type != Analysis::Type::steady) {
    extreme.time = extremes.numbers(highest ? "time_of_max" : "time_of_min")[*found];
  }
  return extreme;
}

std::optional<PressureExtreme> in_pipes(Side side, const Model& model, const Table& envelope,
                                        const Table& pipes) {
  const auto& pipe = envelope.integers("link");
  const auto& elevation = envelope.numbers("elevation");
  const auto& head = envelope.numbers(side == Side::highest ? "head_max" : "head_min");
  const auto head_at = [&](std::size_t i) {
    return model.medium.pressure(head[i], elevation[i]) / model.medium.specific_weight();
  };
  const auto is_dip = [&](std::size_t i) {
    return i > 0 && i + 1 < pipe.size() && pipe[i - 1] == pipe[i + 1] &&
           head_at(i) <= head_at(i - 1) && head_at(i) <= head_at(i + 1);
  };
  const auto found = most_extreme(side, pipe.size(), head_at, [&](std::size_t i) {
    return side == Side::highest || head_at(i) < -kHeadTie || is_dip(i);
  });
  if (!found) return std::nullopt;
  return PressureExtreme{head_at(*found) * model.medium.specific_weight(), head_at(*found),
                         pipes.texts("id")[pipe[*found]], envelope.numbers("distance")[*found]};
}

}  // namespace

PressureRange pressure_range(const Model& model, const Outcome& outcome) {
  const Table* extremes = outcome.table("extremes");
  if (extremes == nullptr) return {};
  PressureRange range{{at_nodes(Side::highest, model, *extremes)},
                      {at_nodes(Side::lowest, model, *extremes)}};
  const Table* pipes = outcome.table("pipes");
  const Table* envelope = outcome.table("envelope");
  if (pipes == nullptr || envelope == nullptr) return range;
  for (const Side side : {Side::highest, Side::lowest}) {
    PressureBound& bound = side == Side::highest ? range.highest : range.lowest;
    const auto found = in_pipes(side, model, *envelope, *pipes);
    if (found && bound.at_node &&
        sign_of(side) * (found->pressure_head - bound.at_node->pressure_head) > kHeadTie) {
      bound.in_pipe = found;
    }
  }
  return range;
}

Table peaks_table(const PressureRange& range) {
  std::vector<std::string> sides;
  std::vector<PressureExtreme> rows;
  for (const PressureBound* bound : {&range.highest, &range.lowest}) {
    if (bound->in_pipe) rows.push_back(*bound->in_pipe);
    if (bound->at_node) rows.push_back(*bound->at_node);
    sides.resize(rows.size(), bound == &range.highest ? "highest" : "lowest");
  }
  Table table{"peaks"};
  const solver::TableBuilder columns(table, rows.size());
  columns.add("side", "", "highest or lowest", [&](auto i) { return sides[i]; });
  columns.add("id", "", "a pipe if there is a distance, else a node",
              [&](auto i) { return rows[i].id; });
  columns.add("pressure", "Pa", "gauge pressure", [&](auto i) { return rows[i].pressure; });
  columns.add("distance", "m", "distance from the pipe's from node",
              [&](auto i) { return rows[i].distance.value_or(std::nan("")); });
  columns.add("time", "s", "time, at a node of a transient",
              [&](auto i) { return rows[i].time.value_or(std::nan("")); });
  return table;
}

}  // namespace pipewave::api
