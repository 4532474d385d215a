#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "models/results/run_result.h"
#include "solver/hammer/nodes/device_cluster.h"
#include "solver/hammer/nodes/junctions.h"
#include "solver/hammer/nodes/quick_cluster.h"
#include "solver/newton/circuit.h"

namespace pipewave::solver {

/// The joints that devices or lumped pipes tie together. Each such group is one small circuit.
class Clusters {
 public:
  Clusters(const LineNetwork& graph, const Plant& plant, const Incidence& incidence,
           const Districts& districts, const Slots& slots, const PackedGrid& packed, double step,
           Journal& journal, const BoilingLog& boiling);

  /// Takes in a change of a joint's demand or leak.
  void refresh_joint(std::size_t joint);
  /// Takes in a change of a link's settings.
  void refresh_link(std::size_t link);
  /// The heads of fixed joints must already be in `values`. Only district 0 has devices that write
  /// in the journal. Throws SolveError.
  void solve(std::size_t district, double time, double* values, BoilingChanges& changes);

  void count_paths(Paths& paths) const;
  [[nodiscard]] double cavity_volume(std::size_t joint) const;
  /// The largest volume that it had while it boiled.
  [[nodiscard]] double largest_cavity(std::size_t joint) const {
    return members_[member_of_[joint]].largest_cavity;
  }
  [[nodiscard]] const Extreme& extreme(std::size_t joint) const {
    return members_[member_of_[joint]].extreme;
  }

 private:
  struct End {
    std::size_t port;
    double weight;  // 2/B
  };

  /// A joint of a cluster. Of a fixed one, only the joint and the slot are used.
  struct Member {
    std::size_t joint = 0;
    std::size_t slot = 0;
    std::size_t first_end = 0;
    std::size_t last_end = 0;
    double demand = 0;
    double storage = 0;  // per step
    double alarm = 0;
    double largest_cavity = 0;
    bool boiling = false;
    bool blocked = false;  // its inflow has nowhere to go
    bool was_cut_off = false;
    Extreme extreme;
  };

  struct Cluster {
    std::size_t first_member = 0;
    std::size_t free_count = 0;  // the free members come first
    std::size_t member_count = 0;
    std::size_t first_link = 0;
    std::size_t link_count = 0;
    bool simple = false;  // whether its shape suits solve_quickly()
    bool quick = false;   // whether its present modes do too
    bool circuit_is_behind = false;
    bool devices_are_behind = true;
    std::size_t first_device = 0;
    std::size_t device_count = 0;
    bool small = false;  // whether its shape suits solve_devices()
    int failures = 0;    // of that, in a row
    int pause = 0;       // steps until it is tried again
    bool boiling = false;
    std::size_t quick_solves = 0;
    std::size_t device_solves = 0;
    std::size_t general_solves = 0;
  };

  void add_member(std::size_t index, const Incidence& incidence, const Slots& slots,
                  const PackedGrid& packed);
  void add_cluster(const std::vector<std::size_t>& joints, std::vector<Circuit::Link> links,
                   const Incidence& incidence, const Slots& slots, const PackedGrid& packed);
  void review(std::size_t index);
  void update_circuit(std::size_t index);
  void tell_of_cut_off(std::size_t index, double time);
  bool solve_small(Cluster& cluster);
  void solve_generally(std::size_t index, double time);

  const LineNetwork& graph_;
  const Plant& plant_;
  double step_;
  Journal& journal_;
  const BoilingLog& boiling_;
  std::vector<Cluster> clusters_;
  std::vector<Circuit> circuits_;  // by cluster
  std::vector<Member> members_;
  std::vector<QuickNode> nodes_;  // by member
  std::vector<QuickLink> links_;
  std::vector<DeviceLink> devices_;
  std::vector<End> ends_;
  std::vector<std::size_t> first_cluster_;                    // by district
  std::vector<std::size_t> member_of_;                        // by free joint
  std::vector<std::size_t> cluster_of_;                       // by member
  std::multimap<std::size_t, std::size_t> clusters_of_link_;  // a line has a gate at each end
};

}  // namespace pipewave::solver
