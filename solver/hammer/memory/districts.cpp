#include "solver/hammer/memory/districts.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "models/math/disjoint_sets.h"
#include "solver/hammer/memory/bundling.h"

namespace pipewave::solver {
namespace {

// The bytes that a step touches. Of a long line, it touches only the caps.
constexpr double kPointBytes = 40;
constexpr double kEndsBytes = 300;
constexpr double kJointBytes = 120;
constexpr double kCouplingBytes = 600;
constexpr std::size_t kMostTouchedPoints = 64;
/// What a byte costs beyond the second cache, as a multiple of its cost within it.
constexpr double kMissCost = 3;
constexpr double kEarlyShare = 0.05;  // of the duration
constexpr double kManyShare = 0.01;   // of the joints
constexpr int kMostRounds = 24;

double bytes_of(std::size_t reaches) {
  return kEndsBytes + kPointBytes * static_cast<double>(std::min(reaches, kMostTouchedPoints));
}

double end_of(const Event& event) { return event.at + event.delay + event.change.duration(); }

/// A change in what a junction draws, which is over soon after the start.
bool is_early_draw(const LineNetwork& graph, const Network& network, const Event& event) {
  return !event.when && !event.change.repeats &&
         (event.quantity == Quantity::demand || event.quantity == Quantity::leak) &&
         graph.joints[event.subject.index].admittance > 0 &&
         end_of(event) <= kEarlyShare * network.analysis.duration;
}

/// When early draws change all over a network, leading them all would cut it to shreds. It is
/// cheaper that all districts keep in step until then. Negative if it is not.
double time_together(const LineNetwork& graph, const Network& network) {
  double count = 0;
  double last = 0;
  for (const Event& event : network.events) {
    if (!is_early_draw(graph, network, event)) continue;
    ++count;
    last = std::max(last, end_of(event));
  }
  return count > kManyShare * static_cast<double>(graph.joints.size()) ? last : -1;
}

/// The nodes and links that events, controllers, probes, chosen series or the log can concern.
std::vector<Element> watched_elements(const LineNetwork& graph, const Plant& plant,
                                      double together) {
  const Network& network = plant.network;
  std::vector<Element> watched;
  for (const Event& event : network.events) {
    if (together < 0 || !is_early_draw(graph, network, event)) watched.push_back(event.subject);
    if (event.when) watched.push_back(event.when->subject);
  }
  for (const Controller& controller : network.controllers)
    watched.insert(watched.end(), {controller.measured.subject, controller.driven.subject});
  if (network.analysis.stop_when) watched.push_back(network.analysis.stop_when->subject);
  for (const Measurement& measured : network.measured) watched.push_back(measured.subject);
  for (const Probe& probe : network.output.probes) {
    watched.push_back({Element::Kind::link, probe.link});
  }
  const auto add_listed = [&](const auto& listed, Element::Kind kind) {
    if (!listed) return;
    for (const std::size_t index : *listed) watched.push_back({kind, index});
  };
  add_listed(network.output.nodes, Element::Kind::node);
  add_listed(network.output.links, Element::Kind::link);
  const auto eventful = [](const Branch& branch) {
    return branch.law->state_count() > 0 ||
           (branch.law->guard_count() > 0 && !branch.law->resistance());
  };
  for (const Component& link : plant.links) {
    if (eventful(link) || link.one_way() || link.lifts_once || link.gauges().can_doubt() ||
        network.nodes[link.from].free_jet || network.nodes[link.to].free_jet)
      watched.push_back(link.element);
  }
  for (const auto* kind : {&plant.attachments, &plant.outflows}) {
    for (const Branch& branch : *kind) {
      if (eventful(branch)) watched.push_back(branch.element);
    }
  }
  for (const Slope& slope : graph.slopes) watched.push_back({Element::Kind::link, slope.link});
  // A fixed flow that is cut off stops with a warning, which only a joint without pipes can come
  // to.
  for (std::size_t node = 0; node < plant.sites.size(); ++node) {
    const Joint& joint = graph.joints[node];
    if (plant.draw(node).fixed != 0 && joint.admittance + joint.storage == 0) {
      watched.push_back(joint.element);
    }
  }
  return watched;
}

/// Groups of joints, which grow by merging. The datum's group leads.
class Grouping {
 public:
  Grouping(const LineNetwork& graph, const Plant& plant, double together)
      : graph_(graph), sets_(graph.joints.size()), bytes_(graph.joints.size(), kJointBytes) {
    for (const Line& line : graph.lines) {
      bytes_[line.from] += bytes_of(line.reaches) / 2;
      bytes_[line.to] += bytes_of(line.reaches) / 2;
    }
    for (const Circuit::Link& link : graph.couplings) {
      if (link.to == graph.datum()) continue;
      bytes_[sets_.find(link.from)] += kCouplingBytes;
      merge(link.from, link.to);
    }
    for (const auto [kind, index] : watched_elements(graph, plant, together)) {
      const bool node = kind == Element::Kind::node;
      merge(graph.datum(), node ? index : plant.links[index].from);
      merge(graph.datum(), node ? index : plant.links[index].to);
    }
  }

  [[nodiscard]] std::size_t root(std::size_t joint) { return sets_.find(joint); }
  [[nodiscard]] double bytes(std::size_t joint) { return bytes_[root(joint)]; }
  [[nodiscard]] double total() const { return std::accumulate(bytes_.begin(), bytes_.end(), 0.0); }

  void merge(std::size_t first, std::size_t second) {
    const double sum =
        std::exchange(bytes_[root(first)], 0) + std::exchange(bytes_[root(second)], 0);
    sets_.join(first, second);
    bytes_[root(first)] = sum;
  }

  /// A halo copies waves and cavities only, so a line that remembers more is not cut.
  void join_what_cannot_be_cut(int span) {
    for (const Line& line : graph_.lines) {
      const Features features = features_of(line);
      if (std::cmp_less(line.reaches, span) || features.memory() + features.convolution > 0) {
        merge(line.from, line.to);
      }
    }
  }

  /// Merges neighbours in twos, up to this size; first those with most lines between them for their
  /// size. Groups that grow by halves stay compact. Returns how many it merged.
  std::size_t pair_off(double most) {
    std::vector<std::pair<std::size_t, std::size_t>> pairs;
    for (const Line& line : graph_.lines) {
      const std::size_t from = root(line.from);
      const std::size_t to = root(line.to);
      if (from != to && bytes_[from] + bytes_[to] <= most)
        pairs.emplace_back(std::minmax(from, to));
    }
    std::ranges::sort(pairs);
    std::vector<std::pair<double, std::size_t>> order;
    for (std::size_t first = 0, last = 0; first < pairs.size(); first = last) {
      while (last < pairs.size() && pairs[last] == pairs[first]) ++last;
      const double sum = bytes_[pairs[first].first] + bytes_[pairs[first].second];
      order.emplace_back(sum / static_cast<double>(last - first), first);
    }
    std::ranges::sort(order);
    std::vector<bool> paired(bytes_.size());
    std::size_t count = 0;
    for (const auto& [looseness, index] : order) {
      const auto [from, to] = pairs[index];
      if (paired[from] || paired[to]) continue;
      paired[from] = paired[to] = true;
      merge(from, to);
      ++count;
    }
    return count;
  }

 private:
  const LineNetwork& graph_;
  DisjointSets sets_;
  std::vector<double> bytes_;  // by root; 0 elsewhere
};

struct Split {
  Districts districts;
  double cost = 0;  // of a step, in bytes within the cache
};

Split split(const LineNetwork& graph, Grouping groups, int span, double most) {
  groups.join_what_cannot_be_cut(span);
  for (int round = 0; round < kMostRounds && groups.pair_off(most) > 0;) ++round;
  Split result{{.span = span, .of_joint = std::vector(graph.joints.size(), kDatum)}};
  Districts& districts = result.districts;
  std::vector<double> sizes{groups.bytes(graph.datum())};
  districts.of_joint[groups.root(graph.datum())] = 0;
  for (std::size_t joint = 0; joint < graph.joints.size(); ++joint) {
    std::size_t& district = districts.of_joint[groups.root(joint)];
    if (district == kDatum) {
      const double bytes = groups.bytes(joint);
      const auto room =
          std::ranges::find_if(sizes, [&](double size) { return size + bytes <= most; });
      district = room - sizes.begin();
      (room == sizes.end() ? sizes.emplace_back() : *room) += bytes;
    }
    districts.of_joint[joint] = district;
  }
  districts.count = districts.parts = sizes.size();
  for (const double size : sizes)
    result.cost += size * (1 + kMissCost / (size > 2 * most ? 1 : span));
  double border = HUGE_VAL;
  districts.of_line.reserve(graph.lines.size());
  for (const Line& line : graph.lines) {
    std::size_t part = districts.of_joint[line.from];
    if (part != districts.of_joint[line.to]) {
      if (border > most) {
        border = 0;
        ++districts.parts;
      }
      part = districts.parts - 1;
      border += bytes_of(line.reaches);
      result.cost += 3 * bytes_of(span);  // two halos, and their renewal
    }
    districts.of_line.push_back(part);
  }
  return result;
}

}  // namespace

Districts make_districts(const LineNetwork& graph, const Plant& plant,
                         const DistrictOptions& options) {
  const double together = time_together(graph, plant.network);
  const Grouping groups(graph, plant, together);
  const auto split_at = [&](int span) {
    Split result = split(graph, groups, span, options.bytes);
    result.districts.together = together;
    return result;
  };
  if (options.span > 0) return split_at(options.span).districts;
  const double total = groups.total();
  Split best{{.of_joint = std::vector<std::size_t>(graph.joints.size()),
              .of_line = std::vector<std::size_t>(graph.lines.size())},
             total * (1 + kMissCost)};
  for (int span = 4; span <= kLongestBlock && total > 2 * options.bytes; span *= 2) {
    Split next = split_at(span);
    if (next.cost >= best.cost) break;
    best = std::move(next);
  }
  return std::move(best.districts);
}

}  // namespace pipewave::solver
