#include "io/epanet/rule_condition.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace pipewave::io::epanet {
namespace {

constexpr double kHour = 3600;
constexpr double kSlack = 0.001;  // of EPANET's comparisons, in the file's units

struct Relation {
  std::string_view word;
  std::string_view name;
  int shift;  // of the threshold, in slacks: < and > hold early, <= and >= late
};

constexpr Relation kRelations[] = {
    {"=", "equal", 0},     {"IS", "equal", 0},    {"<>", "not", 0},   {"NOT", "not", 0},
    {"<", "below", 1},     {"BELOW", "below", 1}, {">", "above", -1}, {"ABOVE", "above", -1},
    {"<=", "at_most", -1}, {">=", "at_least", 1},
};

bool matches_any(std::string_view word, std::initializer_list<std::string_view> stems) {
  return std::ranges::any_of(stems, [&](std::string_view stem) { return matches(word, stem); });
}

class PremiseReader {
 public:
  PremiseReader(Network& network, const Row& row)
      : network_(network),
        file_(network.file),
        options_(network.options),
        row_(row),
        first_(matches(row[1], "SYSTEM") ? 2 : 3),
        attribute_(row[first_]),
        value_(row[first_ + 2]) {}

  Value read() {
    if (row_.size() < first_ + 3) {
      file_.error(row_[0],
                  "this condition is incomplete; write it like TANK 1 LEVEL ABOVE 5, or like "
                  "SYSTEM CLOCKTIME >= 8 AM");
    } else if (read_relation()) {
      if (first_ == 2) {
        read_system();
      } else if (matches_any(row_[1], {"NODE", "JUNC", "RESER", "TANK"})) {
        if (const auto node = network_.nodes.require(row_[2])) read_node(*node);
      } else if (matches_any(row_[1], {"LINK", "PIPE", "PUMP", "VALVE"})) {
        if (const auto link = network_.links.require(row_[2])) read_link(*link);
      } else {
        file_.reject(row_[1], "the subject of a condition",
                     "NODE, JUNCTION, RESERVOIR, TANK, LINK, PIPE, PUMP, VALVE or SYSTEM");
      }
    }
    return keys_.map(row_[0]);
  }

 private:
  bool read_relation() {
    const std::string_view word = row_[first_ + 1];
    relation_ = std::ranges::find_if(
        kRelations, [&](const Relation& relation) { return same_word(word, relation.word); });
    if (relation_ == std::end(kRelations)) {
      file_.reject(word, "a comparison", "=, <>, <, >, <=, >=, IS, NOT, BELOW or ABOVE");
      return false;
    }
    // EPANET would read "IS NOT OPEN" as "IS OPEN".
    const bool timed = first_ == 2 && !matches(attribute_, "DEMAND");
    if (row_.size() > first_ + (timed ? 4 : 3)) {
      file_.error(value_, "a condition ends with one comparison and one value");
      return false;
    }
    return true;
  }

  void add_exact(std::string_view key, const Value& threshold) {
    keys_.add(key, threshold);
    if (relation_->name != "equal") keys_.add("is", file_.text(relation_->name, row_[first_ + 1]));
  }

  /// The threshold is `scale` times the row's value, plus `datum`.
  void add_measured(std::string_view key, const FileUnit& unit, double datum = 0,
                    double scale = 1) {
    const double exact =
        file_.number(value_, "the condition's value") * scale + datum + relation_->shift * kSlack;
    // Without the noise of that sum, a converted case shows 4.999 and not 4.9990000000000006.
    const double threshold = parse_number(fmt::format("{:.14g}", exact)).value;
    add_exact(key, file_.quantity(threshold, unit, value_));
    if (relation_->shift == 0) keys_.add("within", file_.quantity(kSlack, unit, value_));
  }

  void read_system() {
    if (matches(attribute_, "DEMAND")) {
      add_measured("demand", options_.flow);
    } else if (matches_any(attribute_, {"TIME", "CLOCKTIME"})) {
      const double seconds = std::floor(kHour * file_.hours(value_, row_[first_ + 3]));
      add_exact(matches(attribute_, "TIME") ? "time" : "clock", file_.time(seconds, value_));
    } else {
      file_.reject(attribute_, "the system's attribute", "DEMAND, TIME or CLOCKTIME");
    }
  }

  void read_node(std::size_t node) {
    keys_.add("node", file_.text(row_[2], row_[2]));
    const NodeKind kind = network_.node_kinds[node];
    const bool level = matches(attribute_, "LEVEL");
    if (matches(attribute_, "DEMAND")) {
      add_measured("demand", options_.flow);
    } else if (matches_any(attribute_, {"HEAD", "GRADE"})) {
      add_measured("head", options_.length);
    } else if (level && kind == NodeKind::tank) {
      add_measured("level", options_.length);
    } else if (level && kind == NodeKind::reservoir) {
      add_measured("head", options_.length, reservoir_head(network_, node));
    } else if (matches(attribute_, "PRESSURE") && kind == NodeKind::reservoir) {
      add_measured("head", options_.length, reservoir_head(network_, node),
                   options_.length_per_pressure);
    } else if (level || matches(attribute_, "PRESSURE")) {
      add_measured("pressure", level ? options_.column : options_.pressure);
    } else if (kind == NodeKind::tank && matches_any(attribute_, {"FILLTIME", "DRAINTIME"})) {
      add_measured(matches(attribute_, "FILL") ? "fill_time" : "drain_time", {"s"}, 0, kHour);
    } else {
      file_.reject(attribute_, "this node's attribute",
                   kind == NodeKind::tank ? "LEVEL, HEAD, PRESSURE, DEMAND, FILLTIME or DRAINTIME"
                                          : "PRESSURE, HEAD, LEVEL or DEMAND");
    }
  }

  void read_link(std::size_t link) {
    keys_.add("link", file_.text(row_[2], row_[2]));
    const LinkKind kind = network_.link_kinds[link];
    const bool has_setting =
        kind != LinkKind::pipe && kind != LinkKind::checked_pipe && kind != LinkKind::curve_valve;
    const std::string_view status = status_named(value_);
    if (matches(attribute_, "FLOW")) {
      add_measured("flow", options_.flow);
    } else if (!status.empty() && matches_any(attribute_, {"STATUS", "SETTING"})) {
      add_exact("status", file_.text(status, value_));
    } else if (matches(attribute_, "STATUS")) {
      file_.reject(value_, "a status", "OPEN, CLOSED or ACTIVE");
    } else if (has_setting && matches(attribute_, "SETTING")) {
      add_measured(kind == LinkKind::pump ? "speed" : "setting", setting_unit(network_, kind));
    } else {
      file_.reject(attribute_, "this link's attribute",
                   has_setting ? "FLOW, STATUS or SETTING" : "FLOW or STATUS");
    }
  }

  Network& network_;
  File& file_;
  const Options& options_;
  const Row& row_;
  std::size_t first_;  // the column of the attribute
  std::string_view attribute_;
  std::string_view value_;
  const Relation* relation_ = nullptr;
  Children keys_{file_};
};

}  // namespace

Value read_premise(Network& network, const Row& row) { return PremiseReader(network, row).read(); }

}  // namespace pipewave::io::epanet
