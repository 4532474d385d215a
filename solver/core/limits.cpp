#include "solver/core/limits.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "models/pipe.h"
#include "solver/core/table_builder.h"

namespace pipewave::solver {
namespace {

enum Limit : std::size_t { kMaxPressure, kRating, kMinPressure, kMaxVelocity };
constexpr std::array<const char*, 4> kNames{"max_pressure", "rating", "min_pressure",
                                            "max_velocity"};

struct Finding {
  Element place;
  Limit limit;
  double allowed;
  double reached;

  [[nodiscard]] double margin() const {
    return limit == kMinPressure ? reached - allowed : allowed - reached;
  }
  /// Rounding error is no violation, but a value that is not a number is one.
  [[nodiscard]] bool violates() const {
    return !(margin() >= -1e-9 * (std::abs(allowed) + (limit == kMaxVelocity ? 1 : 1e5)));
  }
};

struct Span {
  double highest;  // Pa
  double lowest;
};

/// The pressure at a free surface is given, not found, so no demand on it can be meant.
bool has_free_surface(const Node& node) {
  return node.level_with_links || node.free_jet || node.type == "tank";
}

class Judge {
 public:
  Judge(const Model& model, const Outcome& outcome)
      : model_(model),
        extremes_(*outcome.table("extremes")),
        pipes_(*outcome.table("pipes")),
        envelope_(outcome.table("envelope")),
        rated_(model.nodes.size()),
        unrated_(model.nodes.size()) {}

  std::vector<Finding> find() && {
    std::int64_t row = 0;
    for (std::size_t link = 0; link < model_.links.size(); ++link) {
      if (model_.links[link].device->pipe() != nullptr) judge_pipe(link, row++);
    }
    const auto& highest = extremes_.numbers("pressure_max");
    const auto& lowest = extremes_.numbers("pressure_min");
    for (std::size_t node = 0; node < model_.nodes.size(); ++node) {
      const Element place{Element::Kind::node, node};
      if (!rated_[node] || unrated_[node])
        add(place, kMaxPressure, model_.limits.max_pressure, highest[node]);
      if (!has_free_surface(model_.nodes[node]))
        add(place, kMinPressure, model_.limits.min_pressure, lowest[node]);
    }
    return std::move(findings_);
  }

 private:
  void add(Element place, Limit limit, std::optional<double> allowed, double reached) {
    if (allowed) findings_.push_back({place, limit, *allowed, reached});
  }

  /// The pipe's points in the envelope, or else its two ends.
  std::vector<Span> spans_of(const Link& link, std::int64_t row) {
    std::vector<Span> spans;
    const auto add_span = [&](const Table& table, std::size_t i, double elevation) {
      spans.push_back({model_.medium.pressure(table.numbers("head_max")[i], elevation),
                       model_.medium.pressure(table.numbers("head_min")[i], elevation)});
    };
    if (envelope_ != nullptr) {
      const auto& rows = envelope_->integers("link");
      const auto& elevations = envelope_->numbers("elevation");
      for (; point_ < rows.size() && rows[point_] == row; ++point_)
        add_span(*envelope_, point_, elevations[point_]);
    }
    if (!spans.empty()) return spans;
    for (const std::size_t end : {link.from, link.to})
      add_span(extremes_, end, model_.end_elevation(link, end));
    return spans;
  }

  void judge_pipe(std::size_t index, std::int64_t row) {
    const Link& link = model_.links[index];
    const Element place{Element::Kind::link, index};
    const std::optional<double> rating = link.device->pipe()->data().rating;
    for (const std::size_t end : {link.from, link.to}) (rating ? rated_ : unrated_)[end] = true;
    const std::vector<Span> spans = spans_of(link, row);
    add(place, rating ? kRating : kMaxPressure, rating ? rating : model_.limits.max_pressure,
        std::ranges::max(spans, {}, &Span::highest).highest);
    // The steady fall toward a free surface counts only where it is negative.
    const auto falls = [&](std::size_t end, std::size_t inner) {
      return spans[end].lowest > -1 && spans[end].lowest <= spans[inner].lowest;
    };
    std::size_t first = 0;
    std::size_t last = spans.size() - 1;
    while (has_free_surface(model_.nodes[link.from]) && first < last && falls(first, first + 1))
      ++first;
    while (has_free_surface(model_.nodes[link.to]) && first < last && falls(last, last - 1)) --last;
    const double lowest =
        std::ranges::min(std::span(spans).subspan(first, last - first + 1), {}, &Span::lowest)
            .lowest;
    const bool at_surface =
        first == last && ((first == 0 && has_free_surface(model_.nodes[link.from])) ||
                          (last == spans.size() - 1 && has_free_surface(model_.nodes[link.to])));
    if (!at_surface || lowest <= -1) add(place, kMinPressure, model_.limits.min_pressure, lowest);
    if (model_.limits.max_velocity)
      add(place, kMaxVelocity, model_.limits.max_velocity, pipes_.numbers("velocity_max")[row]);
  }

  const Model& model_;
  const Table& extremes_;
  const Table& pipes_;
  const Table* envelope_;
  std::vector<bool> rated_;  // by node, whether such a pipe meets it
  std::vector<bool> unrated_;
  std::vector<Finding> findings_;
  std::size_t point_ = 0;
};

void add_table(const char* name, const Model& model, const std::vector<Finding>& rows,
               Outcome& outcome) {
  const TableBuilder columns(outcome.tables.emplace_back(Table{name}), rows.size());
  columns.add("id", "", "node or pipe", [&](auto i) { return model.id_of(rows[i].place); });
  columns.add("kind", "", "node or pipe", [&](auto i) {
    return std::string(rows[i].place.kind == Element::Kind::node ? "node" : "pipe");
  });
  columns.add("limit", "", "the key of the limit",
              [&](auto i) { return std::string(kNames.at(rows[i].limit)); });
  columns.add("allowed", "1", "the limit, in Pa or m/s", [&](auto i) { return rows[i].allowed; });
  columns.add("reached", "1", "the worst value, in Pa or m/s",
              [&](auto i) { return rows[i].reached; });
}

}  // namespace

void judge_limits(const Model& model, Outcome& outcome) {
  if (!model.has_limits()) return;
  std::vector<Finding> findings = Judge(model, outcome).find();
  std::ranges::stable_sort(findings, {}, [](const Finding& finding) {
    return std::pair(finding.limit, std::isnan(finding.margin()) ? -HUGE_VAL : finding.margin());
  });
  std::vector<Finding> worst;
  for (const Finding& finding : findings) {
    if (worst.empty() || worst.back().limit != finding.limit) worst.push_back(finding);
  }
  add_table("margins", model, worst, outcome);
  std::erase_if(findings, [](const Finding& finding) { return !finding.violates(); });
  add_table("violations", model, findings, outcome);
}

}  // namespace pipewave::solver
