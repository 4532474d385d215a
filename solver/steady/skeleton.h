// Most of a water network is trees and chains of plain pipes, whose flows follow from the demands
// and from one flow in each chain. Newton's method needs only the rest.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "models/pipe/pipe_loss.h"
#include "solver/newton/circuit.h"
#include "solver/plant/plant.h"

namespace pipewave::solver {

/// A plant's steady state, solved on its core. Each solve starts from the last.
class Skeleton {
 public:
  /// A pipe, as met on the way out from the core.
  struct Segment {
    PipeLoss loss;
    double drawn = 0;  // in a chain: by the nodes before it
    std::uint32_t link = 0;
    std::uint32_t near = 0;
    std::uint32_t far = 0;
    bool reversed = false;
  };

  explicit Skeleton(Plant& plant);

  Circuit::Result solve();
  [[nodiscard]] const Circuit& circuit() const { return *circuit_; }
  /// The nodes whose fixed flow no open path can carry.
  [[nodiscard]] std::vector<Element> starved() const;

 private:
  struct Graph;
  struct Chain {
    std::size_t begin;  // in links_
    std::size_t end;
    Branch branch;
    std::unique_ptr<Law> law;
  };

  [[nodiscard]] Segment segment(std::size_t link, std::size_t near) const;
  void peel_trees(Graph& graph);
  void trace_chains(Graph& graph);
  void build_circuit(const Graph& graph);
  void gather_demands();
  void spread();
  void settle(const Segment& pipe, double flow, bool set_head);

  Plant& plant_;
  std::vector<Segment> twigs_;  // leaves first
  std::vector<Segment> links_;  // of the chains, one after another
  std::deque<Chain> chains_;
  std::vector<std::size_t> core_;  // the circuit's nodes
  std::vector<double> demands_;    // by node, with all that hangs from it
  std::optional<Circuit> circuit_;
};

}  // namespace pipewave::solver
