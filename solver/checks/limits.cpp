#include "solver/checks/limits.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "models/pipe/pipe.h"

namespace pipewave::solver {
namespace {

using Limit = Finding::Limit;

double margin(const Finding& finding) {
  return finding.limit == Limit::min_pressure ? finding.reached - finding.allowed
                                              : finding.allowed - finding.reached;
}

/// Rounding error is no violation, but a value that is not a number is one.
bool violates(const Finding& finding) {
  return !(margin(finding) >=
           -1e-9 * (std::abs(finding.allowed) + (finding.limit == Limit::max_velocity ? 1 : 1e5)));
}

struct Span {
  double highest;  // Pa
  double lowest;
};

/// The pressure at a free surface is given, not found, so no demand on it can be meant.
bool has_free_surface(const Node& node) {
  return node.level_with_links || node.free_jet || (node.device && node.device->has_free_surface());
}

class Judge {
 public:
  Judge(const Network& network, const RunResult& result)
      : network_(network),
        result_(result),
        rated_(network.nodes.size()),
        unrated_(network.nodes.size()) {}

  std::vector<Finding> find() && {
    for (const PipeResult& pipe : result_.pipes) judge_pipe(pipe);
    for (std::size_t node = 0; node < network_.nodes.size(); ++node) {
      const Element place{Element::Kind::node, node};
      const Extreme& head = result_.heads[node];
      const Span span = span_at({network_.nodes[node].elevation, head.highest, head.lowest});
      if (!rated_[node] || unrated_[node])
        add(place, Limit::max_pressure, network_.limits.max_pressure, span.highest);
      if (!has_free_surface(network_.nodes[node]))
        add(place, Limit::min_pressure, network_.limits.min_pressure, span.lowest);
    }
    return std::move(findings_);
  }

 private:
  void add(Element place, Limit limit, std::optional<double> allowed, double reached) {
    if (allowed) findings_.push_back({place, limit, *allowed, reached});
  }

  [[nodiscard]] Span span_at(const Station& station) const {
    return {network_.medium.pressure(station.highest, station.elevation),
            network_.medium.pressure(station.lowest, station.elevation)};
  }

  void judge_pipe(const PipeResult& pipe) {
    const Link& link = network_.links[pipe.link];
    const Element place{Element::Kind::link, pipe.link};
    const std::optional<double> rating = link.device->pipe()->data().rating;
    for (const std::size_t end : {link.from, link.to}) (rating ? rated_ : unrated_)[end] = true;
    std::vector<Span> spans;
    for (const Station& station : stations_along(network_, result_, pipe.link))
      spans.push_back(span_at(station));
    add(place, rating ? Limit::rating : Limit::max_pressure,
        rating ? rating : network_.limits.max_pressure,
        std::ranges::max(spans, {}, &Span::highest).highest);
    // The steady fall toward a free surface counts only where it is negative.
    const auto falls = [&](std::size_t end, std::size_t inner) {
      return spans[end].lowest > -1 && spans[end].lowest <= spans[inner].lowest;
    };
    std::size_t first = 0;
    std::size_t last = spans.size() - 1;
    while (has_free_surface(network_.nodes[link.from]) && first < last && falls(first, first + 1))
      ++first;
    while (has_free_surface(network_.nodes[link.to]) && first < last && falls(last, last - 1))
      --last;
    const double lowest =
        std::ranges::min(std::span(spans).subspan(first, last - first + 1), {}, &Span::lowest)
            .lowest;
    const bool at_surface =
        first == last && ((first == 0 && has_free_surface(network_.nodes[link.from])) ||
                          (last == spans.size() - 1 && has_free_surface(network_.nodes[link.to])));
    if (!at_surface || lowest <= -1)
      add(place, Limit::min_pressure, network_.limits.min_pressure, lowest);
    add(place, Limit::max_velocity, network_.limits.max_velocity, pipe.velocity_max);
  }

  const Network& network_;
  const RunResult& result_;
  std::vector<bool> rated_;  // by node, whether such a pipe meets it
  std::vector<bool> unrated_;
  std::vector<Finding> findings_;
};

}  // namespace

void judge_limits(const Network& network, RunResult& result) {
  if (!network.has_limits()) return;
  std::vector<Finding> findings = Judge(network, result).find();
  std::ranges::stable_sort(findings, {}, [](const Finding& finding) {
    return std::pair(finding.limit, std::isnan(margin(finding)) ? -HUGE_VAL : margin(finding));
  });
  Verdict& verdict = result.verdict;
  verdict.judged = true;
  for (const Finding& finding : findings) {
    if (verdict.margins.empty() || verdict.margins.back().limit != finding.limit)
      verdict.margins.push_back(finding);
    if (violates(finding)) verdict.violations.push_back(finding);
  }
}

}  // namespace pipewave::solver
