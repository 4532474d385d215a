#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <memory>
#include <vector>

#include "solver/hammer/grid/grid.h"
#include "solver/hammer/grid/line.h"
#include "solver/newton/circuit.h"
#include "solver/plant/plant.h"

namespace pipewave::solver {

/// Where lines end: a node of the model, or a hidden place in a pipe, behind its gate or between
/// its pieces.
struct Joint {
  Element element;  // a hidden joint belongs to its pipe
  double initial_head = 0;
  double elevation = 0;
  bool fixed = false;
  double admittance = 0;  // Σ 1/B of its lines
  double storage = 0;     // m²: half the elasticity of each lumped pipe, as a tank's area
  double floor = kNoFloor;
  double gas = 0;  // m³·m
};

/// A law with a further fall of head, in the direction of its link.
class Falling final : public Law {
 public:
  Falling(const Law& inner, double first_fall) : fall(first_fall), inner_(&inner) {}

  [[nodiscard]] Dual balance(const Point& point) const override {
    return inner_->balance(point) - fall;
  }
  [[nodiscard]] bool is_linear() const override { return inner_->is_linear(); }
  [[nodiscard]] double typical_flow() const override { return inner_->typical_flow(); }

  double fall;

 private:
  const Law* inner_;
};

/// A pipe that goes down from an air valve, so that the pocket there can run down it.
struct Slope {
  std::size_t link;
  int end;               // at which the air valve is; 0 is `from`
  const Branch* branch;  // which carries the flow at that end
  Falling* law;
};

/// A plant as water hammer sees it: lines, the joints at their ends, and couplings between joints.
class LineNetwork {
 public:
  LineNetwork(Plant& plant, const Grid& grid);

  /// Passes a change of a pipe's status on to its gates.
  void refresh(std::size_t link);
  /// The joint that stands for kDatum. It is the last one.
  [[nodiscard]] std::size_t datum() const { return joints.size() - 1; }

  std::vector<Line> lines;
  std::vector<Joint> joints;  // the model's nodes come first, in order
  std::vector<Circuit::Link> couplings;
  /// By link, for a pipe that is lumped in several pieces: they, and the joints at their ends.
  std::map<std::size_t, std::vector<Circuit::Link>> pieces;
  std::vector<Slope> slopes;
  std::vector<std::size_t> line_of;  // by link; kDatum if it is no line
  bool small_solvers;

 private:
  void add_line(const PipeFit& fit, const Grid& grid);
  void add_lumped(const PipeFit& fit);
  [[nodiscard]] std::size_t add_gate(const Branch& link, std::size_t node, double head, bool seat);
  [[nodiscard]] bool is_slope(const Component& link, int end) const;
  void add_slope(const Component& link, int end, Branch& branch);
  void add_gas(std::size_t joint, double volume);

  Plant& plant_;
  std::vector<std::unique_ptr<Law>> laws_;  // of gates and lumped pipes
  std::deque<Branch> gates_;
  std::deque<Branch> later_pieces_;
};

}  // namespace pipewave::solver
