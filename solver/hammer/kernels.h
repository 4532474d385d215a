// The data that the vector kernels work on. Every array is made of vectors of `lanes` doubles.
//
// A lane of a bundle holds one stretch of one pipe, so moving an invariant along its pipe is a step
// to the next vector and never a shuffle. A stretch takes one value in at each end, each step; the
// end point is then updated like any other. Two stretches of a pipe share the point between them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solver/hammer/friction_fit.h"

namespace pipewave::solver {

inline constexpr int kMostLanes = 8;
/// Steps that one pass through a blocked bundle advances.
inline constexpr int kLeap = 2;
/// Spare points at each end of a blocked bundle: a leap reads and writes this far.
inline constexpr int kSparePoints = 2 * kLeap;
/// With free gas, a place counts as boiling within this many metres of vapour pressure.
inline constexpr double kGasMargin = 0.1;

/// The vectors of one grid point. A cap has the floor and cavity in place of the envelope.
enum Cell : int { kForward, kBackward, kHighest, kLowest, kCellSize, kCapFloor = 2, kCapCavity };

/// The vectors of one end of a bundle.
enum Port : int { kLastRaw, kLag, kBias, kOwnShare, kPortSize };

/// The vectors of a bundle's law. A plain bundle has only the first two.
enum Law : int {
  kResistance,
  kReaches,
  kPlainLawSize,
  kGas = kPlainLawSize,
  kBrunone,
  kCreepDivisor,
  kLaminarEnd,
  kTurbulentStart,
  kLaminar,
  kLocal,
  kLogScale,
  kLogShift,
  kCubic,
  kPolynomial = kCubic + 4,
  kFading = kPolynomial + FrictionFit::kTerms,  // (keep, gain) for each convolution and creep term
};

/// What a bundle's points do besides a square-law loss.
struct Features {
  bool fitted = false;
  bool brunone = false;
  bool gas = false;
  int convolution = 0;  // terms
  int creep = 0;

  [[nodiscard]] bool plain() const { return !fitted && !gas && memory() == 0; }
  /// Vectors remembered at each point: the last swing, the last head, then one for each term.
  [[nodiscard]] int history() const { return brunone ? 2 : (convolution > 0 ? 1 : 0); }
  [[nodiscard]] int memory() const { return history() + convolution + creep; }
};

/// When and where a bundle first reached vapour pressure; step 0 means never.
struct Onset {
  std::size_t step = 0;
  int point = 0;
  int lane = 0;
};

struct Bundle {
  double* cells = nullptr;  // at point 0, with spare cells on both sides
  double* floor = nullptr;
  double* cavity = nullptr;
  double* law = nullptr;
  double* ports = nullptr;  // two: the `from` side, then the `to` side
  double* memory = nullptr;
  /// A blocked bundle falls `block` steps behind and then catches up while it is in cache. Copies
  /// of its ends, the caps, keep the nodes supplied meanwhile, and `inflow` keeps their answers.
  double* caps = nullptr;
  double* inflow = nullptr;
  int block = 0;
  int behind = 0;
  int longest = 0;  // reaches
  int shortest = 0;
  std::int32_t reaches[kMostLanes] = {};
  Features features;
  bool cavities = false;  // whether any is open now
  bool cap_cavities[2] = {};
  Onset onset;
};

/// One step's exchange between bundles and nodes. `values` holds the joints' heads, and from
/// `first_port` on what arrives at each port; `next` takes the arrivals of the coming step.
struct Exchange {
  const double* values = nullptr;
  double* next = nullptr;
  std::size_t first_port = 0;
  const std::int64_t* sources = nullptr;  // by port: where in `values` its neighbour is
  std::size_t step = 0;
  bool clamp = true;  // whether cavities form, or vapour pressure is only noted
};

/// The vectors of a group of plain junctions.
enum JunctionField : int {
  kImpedance,  // 1/Σ(1/B)
  kDemand,
  kSpout,  // half the spout's coefficient, times the impedance
  kElevation,
  kFloor,
  kFreeGas,
  kCavity,  // its volume, times impedance/Δt
  kAlarm,   // the head at and below which it is boiling
  kBoiling,
  kHighestHead,
  kLowestHead,
  kTimeOfHighest,
  kTimeOfLowest,
  kJunctionSize,
};

struct JunctionPass {
  double* fields = nullptr;
  const std::uint32_t* first_end = nullptr;  // by group, into ports and weights
  const std::int64_t* ports = nullptr;
  const double* weights = nullptr;  // 2/B
  double* values = nullptr;
  double time = 0;
  bool gas = false;
};

/// The kernels of one instruction set.
struct Kernels {
  const char* name;
  int lanes;
  /// Fills the caps and the first arrivals.
  void (*prime)(Bundle* bundles, std::size_t first, std::size_t last, const Exchange& exchange);
  /// Advances bundles one step. `scratch` has room for the cells of any blocked bundle.
  void (*advance)(Bundle* bundles, std::size_t first, std::size_t last, const Exchange& exchange,
                  double* scratch);
  /// Brings a blocked bundle up to date.
  void (*catch_up)(Bundle& bundle, const Exchange& exchange, double* scratch);
  /// Solves groups of junctions, and lists those that start or stop boiling.
  void (*junctions)(const JunctionPass& pass, std::size_t first, std::size_t last,
                    std::vector<std::size_t>& changed);
};

/// The best kernels that this processor runs.
[[nodiscard]] Kernels best_kernels();

}  // namespace pipewave::solver
