#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <vector>

#include "io/epanet/network.h"

namespace pipewave::io::epanet {
namespace {

/// EPANET's discharge coefficient of a crack, times m² per mm², over its 100 units of length.
constexpr double kLeakScale = 0.6 * 1e-6 / 100;

struct Demand {
  std::size_t node;
  double amount;
  std::string_view word;
  std::string_view pattern;
};

struct Leak {
  double area = 0;
  double growth = 0;
  std::string_view word;
};

class NodeReader {
 public:
  explicit NodeReader(Network& network)
      : network_(network),
        file_(network.file),
        options_(network.options),
        nodes_(network.nodes),
        has_default_pattern_(network.series.has_pattern(options_.default_pattern)) {}

  void read() {
    read_demands();
    read_emitters();
    read_leakage();
    read_coordinates();
    network_.node_kinds.reserve(nodes_.size());
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      row_.read(nodes_.line(node));
      network_.node_kinds.push_back(is_junction(node) ? read_junction(node) : read_storage());
      if (!coordinates_[node].x.empty()) add_position(coordinates_[node]);
      nodes_.define(node, keys_);
    }
  }

 private:
  struct Position {
    std::string_view x;
    std::string_view y;
  };

  [[nodiscard]] bool is_junction(std::size_t node) const {
    return nodes_.section(node) == Section::junctions;
  }

  /// The junction that a row of a side section is about.
  std::optional<std::size_t> junction_of(const Row& row, std::string_view what) {
    const std::optional<std::size_t> node = nodes_.require(row[0]);
    if (!node || is_junction(*node)) return node;
    file_.warn(row[0], fmt::format("node {} is not a junction, so its {} is skipped",
                                   in_quotes(row[0]), what));
    return std::nullopt;
  }

  void read_demands() {
    file_.each_row(Section::demands, [&](const Row& row) {
      if (!file_.require(row, "the demand of", {"junction", "base demand"})) return;
      const double amount = file_.number(row[1], "the demand");
      if (const auto node = junction_of(row, "demand")) {
        demands_.push_back({*node, amount, row[1], row[2]});
      }
    });
    if (!std::ranges::is_sorted(demands_, {}, &Demand::node)) {
      std::ranges::stable_sort(demands_, {}, &Demand::node);
    }
  }

  void read_emitters() {
    file_.each_row(Section::emitters, [&](const Row& row) {
      if (!file_.require(row, "the emitter of", {"junction", "coefficient"})) return;
      const double flow = file_.not_negative(row[1], "the emitter's coefficient");
      const auto node = junction_of(row, "emitter");
      if (!node) return;
      emitters_.erase(*node);
      if (flow == 0) return;
      keys_.add("flow", file_.quantity(flow, options_.flow, row[1]));
      keys_.add("pressure", file_.quantity(1, options_.emitter_pressure, row[1]));
      if (options_.emitter_exponent != Options().emitter_exponent) {
        keys_.add("exponent", file_.quantity(options_.emitter_exponent, {}, row[1]));
      }
      if (options_.emitter_backflow) keys_.add("backflow", file_.text("true", row[1]));
      emitters_[*node] = keys_.map(row[0]);
    });
  }

  void read_leakage() {
    std::map<std::size_t, Leak> by_pipe;
    file_.each_row(Section::leakage, [&](const Row& row) {
      if (!file_.require(row, "the leakage of", {"pipe", "leak area", "expansion"})) return;
      const Leak leak{file_.not_negative(row[1], "the leak area"),
                      file_.not_negative(row[2], "the leak's expansion"), row[1]};
      const auto link = network_.links.require(row[0]);
      if (link && network_.links.section(*link) == Section::pipes) {
        by_pipe[*link] = leak;
      } else if (link) {
        file_.warn(row[0], fmt::format("link {} is not a pipe, so its leakage is skipped",
                                       in_quotes(row[0])));
      }
    });
    for (const auto& [pipe, leak] : by_pipe) share_leak(pipe, leak);
  }

  /// A pipe leaks through those of its ends that are junctions.
  void share_leak(std::size_t pipe, const Leak& leak) {
    row_.read(network_.links.line(pipe));
    if (row_.size() < 4) return;
    std::vector<std::size_t> ends;
    for (const std::string_view id : {row_[1], row_[2]}) {
      if (const auto node = nodes_.find(id); node && is_junction(*node)) ends.push_back(*node);
    }
    for (const std::size_t node : ends) {
      const double share =
          kLeakScale * file_.positive(row_[3], "the length") / static_cast<double>(ends.size());
      Leak& total = leaks_[node];
      total = {total.area + share * leak.area, total.growth + share * leak.growth, leak.word};
    }
  }

  /// Like EPANET, this passes over the rows of nodes that have been deleted.
  void read_coordinates() {
    coordinates_.resize(nodes_.size());
    file_.each_row(Section::coordinates, [&](const Row& row) {
      if (row.size() < 3) return;
      if (const auto node = nodes_.find(row[0])) coordinates_[*node] = {row[1], row[2]};
    });
  }

  void add_position(const Position& position) {
    const auto coordinate = [&](std::string_view word) {
      return file_.quantity(file_.number(word, "a coordinate"), {}, word);
    };
    keys_.add("position", file_.pair(coordinate(position.x), coordinate(position.y)));
  }

  void add_length(std::string_view key, double amount, std::string_view word) {
    keys_.add(key, file_.quantity(amount, options_.length, word));
  }

  NodeKind read_junction(std::size_t node) {
    const double elevation = row_.size() > 1 ? file_.number(row_[1], "the elevation") : 0;
    add_length("elevation", elevation, row_[1]);
    const Demand own{node, row_.size() > 2 ? file_.number(row_[2], "the demand") : 0, row_[2],
                     row_[3]};
    file_.ignore_after(row_, 4);
    const std::size_t first = next_demand_;
    while (next_demand_ < demands_.size() && demands_[next_demand_].node == node) ++next_demand_;
    add_demands(next_demand_ == first ? std::span(&own, 1)
                                      : std::span(demands_).subspan(first, next_demand_ - first));
    if (const auto emitter = emitters_.find(node); emitter != emitters_.end()) {
      keys_.add("emitter", emitter->second);
    }
    if (const auto found = leaks_.find(node); found != leaks_.end()) {
      const auto& [area, growth, word] = found->second;
      if (area > 0) keys_.add("leak", file_.quantity(area, {"mm2"}, word));
      if (growth > 0) keys_.add("leak_growth", file_.quantity(growth, {"mm"}, word));
    }
    return NodeKind::junction;
  }

  void add_demands(std::span<const Demand> demands) {
    const bool several =
        std::ranges::count_if(demands, [](const Demand& demand) { return demand.amount != 0; }) > 1;
    Children& keys = several ? category_ : keys_;
    for (const Demand& demand : demands) {
      const Value pattern = demand.pattern.empty()
                                ? file_.text(options_.default_pattern, demand.word)
                                : network_.series.pattern(demand.pattern);
      if (demand.amount == 0) continue;
      keys.add("demand", file_.quantity(demand.amount, options_.flow, demand.word));
      if (has_default_pattern_ || !demand.pattern.empty()) keys.add("pattern", pattern);
      if (several) categories_.add(category_.map(demand.word));
    }
    if (several) keys_.add("demands", categories_.list(demands.front().word));
  }

  /// Either section may hold either kind; the number of columns tells them apart.
  NodeKind read_storage() {
    if (row_.size() > 3) return read_tank();
    if (!file_.require(row_, "reservoir", {"id", "head"})) return NodeKind::reservoir;
    add_reservoir(file_.number(row_[1], "the head"));
    if (!row_[2].empty()) keys_.add("pattern", network_.series.pattern(row_[2]));
    return NodeKind::reservoir;
  }

  void add_reservoir(double head) {
    keys_.add("type", file_.text("reservoir", row_[0]));
    add_length("head", head, row_[1]);
  }

  NodeKind read_tank() {
    if (!file_.require(
            row_, "tank",
            {"id", "elevation", "initial level", "minimum level", "maximum level", "diameter"})) {
      return NodeKind::tank;
    }
    const double elevation = file_.number(row_[1], "the elevation");
    const double level = file_.not_negative(row_[2], "the initial level");
    const double lowest = file_.not_negative(row_[3], "the minimum level");
    const double highest = file_.not_negative(row_[4], "the maximum level");
    const double diameter = file_.not_negative(row_[5], "the diameter");
    // It only matters to water quality, but a word here means that the columns have slipped.
    if (row_.size() > 6) static_cast<void>(file_.not_negative(row_[6], "the minimum volume"));
    const std::string_view curve = row_[7].starts_with('*') ? "" : row_[7];
    file_.ignore_after(row_, 9);
    if (diameter == 0) {
      if (!curve.empty()) {
        file_.warn(row_[5], fmt::format("tank {} has no diameter, so it is a reservoir, as in "
                                        "EPANET; give it any diameter to use its volume curve",
                                        in_quotes(row_[0])));
      }
      add_reservoir(elevation + level);
      return NodeKind::reservoir;
    }
    keys_.add("type", file_.text("tank", row_[0]));
    add_length("elevation", elevation, row_[1]);
    add_length("level", level, row_[2]);
    if (lowest != 0) add_length("min_level", lowest, row_[3]);
    add_length("max_level", highest, row_[4]);
    if (curve.empty()) {
      add_length("diameter", diameter, row_[5]);
    } else {
      const Series& series = network_.series;
      keys_.add("volume_curve",
                series.table(series.curve(curve), options_.length, options_.volume, curve));
    }
    if (matches(row_[8], "YES")) {
      keys_.add("overflow", file_.text("true", row_[8]));
    } else if (!row_[8].empty() && !matches(row_[8], "NO")) {
      file_.reject(row_[8], "a tank's overflow", "YES or NO");
    }
    return NodeKind::tank;
  }

  Network& network_;
  File& file_;
  const Options& options_;
  ElementIds& nodes_;
  bool has_default_pattern_;
  std::vector<Demand> demands_;  // by node
  std::size_t next_demand_ = 0;
  std::map<std::size_t, Value> emitters_;
  std::map<std::size_t, Leak> leaks_;
  std::vector<Position> coordinates_;
  Row row_;
  Children keys_{file_};
  Children category_{file_};
  Children categories_{file_};
};

}  // namespace

void read_nodes(Network& network) { NodeReader(network).read(); }

double reservoir_head(const Network& network, std::size_t node) {
  const Value* head = network.nodes.element(node).find("head");
  return head == nullptr ? 0 : head->number / network.options.length.factor;
}

}  // namespace pipewave::io::epanet
