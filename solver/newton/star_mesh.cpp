#include "solver/newton/star_mesh.h"

#include <algorithm>
#include <memory_resource>
#include <ranges>

namespace pipewave::solver {
namespace {

/// Beyond this many arms, a general sparse factorisation orders the rest better.
constexpr std::size_t kMostArms = 8;

}  // namespace

class StarMesh::Graph {
 public:
  explicit Graph(std::size_t size) : arms(size, &memory_) {
    for (auto& some : arms) some.reserve(4);
  }

  /// The tie between two nodes, which is made if there is none.
  std::uint32_t tie(std::uint32_t first, std::uint32_t second) {
    if (arms[first].size() > arms[second].size()) std::swap(first, second);
    const auto found = std::ranges::find(arms[first], second, &Arm::node);
    if (found != arms[first].end()) return found->tie;
    arms[first].push_back({second, ties});
    arms[second].push_back({first, ties});
    return ties++;
  }

  void cut(std::uint32_t node, std::uint32_t from) {
    *std::ranges::find(arms[from], node, &Arm::node) = arms[from].back();
    arms[from].pop_back();
  }

 private:
  std::pmr::monotonic_buffer_resource memory_;

 public:
  std::pmr::vector<std::pmr::vector<Arm>> arms;
  std::uint32_t ties = 0;
};

StarMesh::StarMesh(std::size_t size, const std::vector<Edge>& edges) {
  Graph graph(size);
  tie_of_.reserve(edges.size());
  for (const auto& [first, second] : edges) tie_of_.push_back(graph.tie(first, second));
  core_.resize(size);
  for (std::size_t node = 0; node < size; ++node) core_[node] = node;
  for (std::size_t most = 2; most <= kMostArms && !core_.empty();) {
    const std::size_t gone = std::erase_if(core_, [&](std::size_t index) {
      const auto node = static_cast<std::uint32_t>(index);
      const auto& star = graph.arms[node];
      if (star.size() > most) return false;
      stars_.push_back({node, static_cast<std::uint32_t>(star.size())});
      for (auto arm = star.begin(); arm != star.end(); ++arm) {
        arms_.push_back(*arm);
        graph.cut(node, arm->node);
        for (auto other = star.begin(); other != arm; ++other)
          meshes_.push_back(graph.tie(arm->node, other->node));
      }
      return true;
    });
    if (gone * 16 <= core_.size()) ++most;
  }
  shares_.resize(arms_.size());
  weights_.resize(graph.ties);
  for (std::size_t place = 0; place < core_.size(); ++place) {
    for (const Arm& arm : graph.arms[core_[place]]) {
      if (arm.node < core_[place]) continue;
      core_edges_.emplace_back(place, std::ranges::lower_bound(core_, arm.node) - core_.begin());
      core_ties_.push_back(arm.tie);
    }
  }
}

bool StarMesh::reduce(std::span<double> ground, std::span<const double> weight) {
  std::ranges::fill(weights_, 0.0);
  for (std::size_t edge = 0; edge < weight.size(); ++edge) weights_[tie_of_[edge]] += weight[edge];
  const Arm* arms = arms_.data();
  double* shares = shares_.data();
  const std::uint32_t* mesh = meshes_.data();
  for (Star& star : stars_) {
    const double own = ground[star.node];
    double pivot = own;
    for (std::uint32_t i = 0; i < star.arms; ++i) pivot += weights_[arms[i].tie];
    if (pivot == 0) return false;
    star.reciprocal = 1 / pivot;
    for (std::uint32_t i = 0; i < star.arms; ++i) {
      const double tie = weights_[arms[i].tie];
      shares[i] = tie * star.reciprocal;
      ground[arms[i].node] += shares[i] * own;
      for (std::uint32_t j = 0; j < i; ++j) weights_[*mesh++] += tie * shares[j];
    }
    arms += star.arms;
    shares += star.arms;
  }
  return true;
}

void StarMesh::forward(std::span<double> values) const {
  std::size_t arm = 0;
  for (const Star& star : stars_) {
    const double value = values[star.node];
    for (const std::size_t end = arm + star.arms; arm < end; ++arm)
      values[arms_[arm].node] += shares_[arm] * value;
  }
}

void StarMesh::backward(std::span<double> values) const {
  std::size_t arm = arms_.size();
  for (const Star& star : std::views::reverse(stars_)) {
    double sum = values[star.node] * star.reciprocal;
    arm -= star.arms;
    for (std::size_t i = arm; i < arm + star.arms; ++i) sum += shares_[i] * values[arms_[i].node];
    values[star.node] = sum;
  }
}

}  // namespace pipewave::solver
