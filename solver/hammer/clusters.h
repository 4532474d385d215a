#pragma once

#include <cstddef>
#include <vector>

#include "solver/core/circuit.h"
#include "solver/core/tables.h"
#include "solver/hammer/junctions.h"

namespace pipewave::solver {

/// The joints that devices or lumped pipes tie together. Each such group is one small circuit.
class Clusters {
 public:
  Clusters(const Network& network, const Plant& plant, const Incidence& incidence,
           const Slots& slots, const Lattice& lattice, double step, Journal& journal,
           BoilingLog& boiling);

  /// Takes in a change of a joint's demand.
  void refresh(std::size_t joint);
  /// The heads of fixed joints must already be in `values`. Throws SolveError.
  void solve(double time, double* values);

  [[nodiscard]] double cavity_volume(std::size_t joint) const { return node_of(joint).cavity; }
  [[nodiscard]] const Extreme& extreme(std::size_t joint) const {
    return members_[member_of_[joint]].extreme;
  }

 private:
  struct End {
    std::size_t port;
    double weight;  // 2/B
  };

  /// A free joint of a cluster.
  struct Member {
    std::size_t joint = 0;
    std::size_t slot = 0;
    std::size_t cluster = 0;
    std::size_t first_end = 0;
    std::size_t last_end = 0;
    double demand = 0;
    double storage = 0;  // per step
    double alarm = 0;
    bool boiling = false;
    Extreme extreme;
  };

  struct Cluster {
    Circuit circuit;
    std::size_t first_member = 0;
    std::size_t member_count = 0;
    std::vector<std::size_t> fixed_slots;
    Circuit::Link only_link;  // has no branch unless solve_directly() may apply
  };

  void add_cluster(const std::vector<std::size_t>& joints, std::vector<Circuit::Link> links,
                   const Incidence& incidence, const Slots& slots, const Lattice& lattice);
  [[nodiscard]] bool solve_directly(Cluster& cluster) const;
  void solve_generally(Cluster& cluster, double time);
  [[nodiscard]] const Circuit::Node& node_of(std::size_t joint) const {
    const Cluster& cluster = clusters_[members_[member_of_[joint]].cluster];
    return cluster.circuit.nodes[member_of_[joint] - cluster.first_member];
  }

  const Network& network_;
  const Plant& plant_;
  double step_;
  Journal& journal_;
  BoilingLog& boiling_;
  std::vector<Cluster> clusters_;
  std::vector<Member> members_;
  std::vector<End> ends_;
  std::vector<std::size_t> member_of_;  // by joint
};

}  // namespace pipewave::solver
