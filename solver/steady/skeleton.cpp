#include "solver/steady/skeleton.h"

#include <algorithm>
#include <memory>
#include <numeric>
#include <ranges>
#include <span>

#include "models/pipe/pipe.h"

namespace pipewave::solver {
namespace {

/// Pipes in series, as one law whose flow is that of the first.
class Series final : public Law {
 public:
  Series(std::span<const Skeleton::Segment> pipes, double typical_flow)
      : pipes_(pipes), typical_flow_(typical_flow) {}

  [[nodiscard]] Dual balance(const Point& point) const override {
    Tangent total;
    for (const Skeleton::Segment& pipe : pipes_) {
      const Tangent loss = pipe.loss.at(point.flow - pipe.drawn);
      total = {total.value + loss.value, total.slope + loss.slope};
    }
    // From its first guess, a linear law gives each flow its direction and about its size.
    if (std::abs(point.flow) == typical_flow_) total.slope /= 1.852;
    return point.losing(total);
  }
  [[nodiscard]] double typical_flow() const override { return typical_flow_; }

 private:
  std::span<const Skeleton::Segment> pipes_;
  double typical_flow_;
};

}  // namespace

/// The plain pipes that are not yet in a tree or a chain.
struct Skeleton::Graph {
  explicit Graph(Plant& plant)
      : core(plant.sites.size()),
        degree(plant.sites.size()),
        first(plant.sites.size() + 1),
        left(plant.links.size()) {
    const std::vector<bool> commanded = commanded_links(plant.network);
    for (std::size_t node = 0; node < core.size(); ++node) core[node] = plant.sites[node].fixed;
    for (Branch* branch : plant.branches()) {
      const std::size_t link = branch->element.index;
      // A tank may shut its links.
      const bool plain =
          branch->to != kDatum && !commanded[link] && !branch->closed && !branch->one_way() &&
          plant.links[link].pipe() != nullptr && plant.links[link].pipe()->data().draw_off == 0 &&
          branch->law->is_plain_loss() && plant.sites[branch->from].store == nullptr &&
          plant.sites[branch->to].store == nullptr;
      if (plain) {
        left[link] = true;
        ++degree[branch->from];
        ++degree[branch->to];
        continue;
      }
      others.push_back(branch);
      core[branch->from] = true;
      if (branch->to != kDatum) core[branch->to] = true;
    }
    std::partial_sum(degree.begin(), degree.end(), first.begin());
    first.back() = degree.empty() ? 0 : first[degree.size() - 1];
    incident.resize(first.back());
    for (std::size_t link = 0; link < left.size(); ++link) {
      if (!left[link]) continue;
      for (const std::size_t end : {plant.links[link].from, plant.links[link].to})
        incident[--first[end]] = link;
    }
  }

  /// Removes one of a node's pipes, and returns it.
  std::optional<std::size_t> take(std::size_t node) {
    for (std::size_t i = first[node]; i < first[node + 1]; ++i) {
      if (!left[incident[i]]) continue;
      left[incident[i]] = false;
      return incident[i];
    }
    return std::nullopt;
  }

  std::vector<bool> core;
  std::vector<std::uint32_t> degree;
  std::vector<std::uint32_t> first;  // of each node's pipes in `incident`
  std::vector<std::uint32_t> incident;
  std::vector<bool> left;
  std::vector<Branch*> others;
};

Skeleton::Skeleton(Plant& plant) : plant_(plant), demands_(plant.sites.size()) {
  Graph graph(plant);
  peel_trees(graph);
  trace_chains(graph);
  build_circuit(graph);
}

Skeleton::Segment Skeleton::segment(std::size_t link, std::size_t near) const {
  const Component& branch = plant_.links[link];
  const bool reversed = branch.from != near;
  return {.loss = branch.pipe()->loss(),
          .link = static_cast<std::uint32_t>(link),
          .near = static_cast<std::uint32_t>(near),
          .far = static_cast<std::uint32_t>(reversed ? branch.from : branch.to),
          .reversed = reversed};
}

void Skeleton::peel_trees(Graph& graph) {
  twigs_.reserve(graph.core.size());
  for (std::size_t start = 0; start < graph.core.size(); ++start) {
    for (std::size_t leaf = start; !graph.core[leaf] && graph.degree[leaf] == 1;) {
      const Branch& link = plant_.links[graph.take(leaf).value()];
      graph.degree[leaf] = 0;
      leaf = link.from == leaf ? link.to : link.from;
      --graph.degree[leaf];
      twigs_.push_back(segment(link.element.index, leaf));
    }
  }
  for (std::size_t node = 0; node < graph.core.size(); ++node) {
    if (graph.degree[node] > 2) graph.core[node] = true;
  }
}

void Skeleton::trace_chains(Graph& graph) {
  links_.reserve(plant_.links.size() - twigs_.size());
  for (std::size_t start = 0; start < graph.core.size(); ++start) {
    while (graph.core[start]) {
      const std::optional<std::size_t> link = graph.take(start);
      if (!link) break;
      const std::size_t begin = links_.size();
      links_.push_back(segment(*link, start));
      while (!graph.core[links_.back().far]) {
        const std::size_t node = links_.back().far;
        links_.push_back(segment(graph.take(node).value(), node));
      }
      // A link needs two nodes, so a ring is cut before its last pipe.
      const std::size_t cut = links_.size() - (links_.back().far == start ? 1 : 0);
      chains_.push_back({begin, cut});
      if (cut == links_.size()) continue;
      graph.core[links_.back().near] = true;
      chains_.push_back({cut, links_.size()});
    }
  }
}

void Skeleton::build_circuit(const Graph& graph) {
  for (std::size_t node = 0; node < graph.core.size(); ++node) {
    if (graph.core[node]) core_.push_back(node);
  }
  const auto fixed = std::ranges::stable_partition(
      core_, [&](std::size_t node) { return !plant_.sites[node].fixed; });
  std::vector<std::size_t> place(graph.core.size());
  for (std::size_t i = 0; i < core_.size(); ++i) place[core_[i]] = i;
  std::vector<Circuit::Link> links;
  links.reserve(chains_.size() + graph.others.size());
  for (Chain& chain : chains_) {
    const std::span<const Segment> pipes(&links_[chain.begin], chain.end - chain.begin);
    const Branch& first = plant_.links[pipes.front().link];
    Branch& branch = chain.branch;
    branch.element = first.element;
    branch.from = pipes.front().near;
    branch.to = pipes.back().far;
    chain.law = std::make_unique<Series>(pipes, first.law->typical_flow());
    branch.law = chain.law.get();
    branch.point.flow = pipes.front().reversed ? -first.point.flow : first.point.flow;
    links.push_back({&branch, place[branch.from], place[branch.to]});
  }
  for (Branch* branch : graph.others) {
    links.push_back(
        {branch, place[branch->from], branch->to == kDatum ? core_.size() : place[branch->to]});
  }
  circuit_.emplace(std::vector<Circuit::Node>(core_.size() + 1), core_.size() - fixed.size(),
                   links);
}

// What a chain gives up on its way counts as a demand at its far end.
void Skeleton::gather_demands() {
  for (std::size_t node = 0; node < demands_.size(); ++node)
    demands_[node] = plant_.draw(node).fixed;
  for (const Segment& twig : twigs_) demands_[twig.near] += demands_[twig.far];
  for (const Chain& chain : chains_) {
    for (std::size_t i = chain.begin + 1; i < chain.end; ++i)
      links_[i].drawn = links_[i - 1].drawn + demands_[links_[i].near];
    demands_[chain.branch.to] += links_[chain.end - 1].drawn;
  }
}

void Skeleton::settle(const Segment& pipe, double flow, bool set_head) {
  const double near = plant_.sites[pipe.near].head;
  double& far = plant_.sites[pipe.far].head;
  if (set_head) far = near - pipe.loss.at(flow).value;
  plant_.links[pipe.link].point =
      pipe.reversed ? Point{0 - flow, far, near} : Point{flow, near, far};
}

void Skeleton::spread() {
  for (std::size_t i = 0; i < core_.size(); ++i)
    plant_.sites[core_[i]].head = circuit_->nodes[i].head;
  for (const Chain& chain : chains_) {
    for (std::size_t i = chain.begin; i < chain.end; ++i) {
      settle(links_[i], chain.branch.point.flow - links_[i].drawn, i + 1 < chain.end);
    }
  }
  for (const Segment& twig : std::views::reverse(twigs_)) settle(twig, demands_[twig.far], true);
}

Circuit::Result Skeleton::solve() {
  gather_demands();
  for (std::size_t i = 0; i < core_.size(); ++i) {
    circuit_->nodes[i] = {.head = plant_.sites[core_[i]].head, .supply = -demands_[core_[i]]};
  }
  const Circuit::Result result = circuit_->solve(0);
  if (result == Circuit::Result::solved) spread();
  return result;
}

std::vector<Element> Skeleton::starved() const {
  const std::vector<std::size_t> in_core = circuit_->starved();
  if (in_core.empty()) return {};
  std::vector<bool> starved(plant_.sites.size());
  for (const std::size_t i : in_core) starved[core_[i]] = true;
  for (const Segment& pipe : links_) starved[pipe.far] = starved[pipe.far] || starved[pipe.near];
  for (const Segment& twig : std::views::reverse(twigs_)) starved[twig.far] = starved[twig.near];
  std::vector<std::size_t> nodes;
  for (std::size_t node = 0; node < starved.size(); ++node) {
    if (starved[node]) nodes.push_back(node);
  }
  return plant_.thirsty_among(nodes);
}

}  // namespace pipewave::solver
