// The data that the vector kernels work on. Every array is made of vectors of `lanes` doubles.
//
// A lane of a bundle holds one stretch of one pipe, so moving an invariant along its pipe is a step
// to the next vector and never a shuffle. A stretch takes one value in at each end, each step; the
// end point is then updated like any other. Two stretches of a pipe share the point between them.
//
// A plain bundle holds its heads multiplied by each lane's resistance, which leaves friction one
// multiplication fewer. What passes to or from a joint is in metres.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solver/hammer/friction/friction_fit.h"

namespace pipewave::solver {

/// An index into an array of doubles.
using Place = std::uint32_t;

inline constexpr int kMostLanes = 8;
/// The most reaches in a stretch that is not plain, so that its passes share the first cache.
inline constexpr int kLongestGeneral = 127;
/// Friction is worked out for this many points at a time.
inline constexpr int kGroup = 4;
[[nodiscard]] constexpr int whole_groups(int points) {
  return (points + kGroup - 1) / kGroup * kGroup;
}
/// A blocked bundle catches up a tile of this many points at a time, which stays in the first
/// cache.
inline constexpr int kTilePoints = 64;
inline constexpr int kLongestBlock = kTilePoints / 2;
/// How many vectors ahead a short bundle prefetches, often into the next bundle.
inline constexpr std::ptrdiff_t kLookAhead = 24;
/// With free gas, a place counts as boiling within this many metres of vapour pressure.
inline constexpr double kGasMargin = 0.1;

/// In metres, and in rounds: when the head of a place with gas and a spout counts as found.
inline constexpr double kGasTolerance = 1e-12;
inline constexpr int kMostGasRounds = 40;

/// The vectors of one grid point.
enum Wave : int { kForward, kBackward };
enum Range : int { kHighest, kLowest };

/// The vectors of one tile: the heads between which it sets no record, its highest floor, and
/// whether it has an open cavity.
enum Tile : int { kQuietBelow, kQuietAbove, kHighestFloor, kOpenCavity, kTileSize };

/// The tiles of a stretch; the last takes the remainder.
[[nodiscard]] constexpr int tile_count(int reaches) {
  return reaches < kTilePoints ? 1 : (reaches + kTilePoints / 2) / kTilePoints;
}

/// The vectors of one end of a bundle.
enum Port : int { kLastRaw, kLag, kOwnShare, kOwed, kBias, kPortSize };

/// The vectors of a bundle's law. A plain bundle has only the first four.
enum LawField : int {
  kScale,    // what a metre of head is in the lane's waves, range, floors and cavities
  kUnscale,  // its reciprocal
  kReaches,
  kTopFloor,  // the highest of a lane's floors
  kPlainLawSize,
  kResistance = kPlainLawSize,
  kGas,
  kBrunone,
  kCreepDivisor,
  kTotalGain,  // of the convolution
  kFading,     // each convolution term, then (keep, gain) for each creep term
};

/// The vectors of a convolution term. They are of floats, with each lane twice.
enum TermField : int { kKeep, kGain, kKeptGain, kTermSize };
/// The vectors that a group of points needs for so many terms.
[[nodiscard]] constexpr std::ptrdiff_t convolution_size(std::ptrdiff_t terms) {
  return terms == 0 ? 0 : kGroup + 2 * terms;
}

/// The vectors of a bundle's FrictionFit.
enum FitField : int {
  kSquareLaw,  // the resistance that it corrects, if there is a period
  kAtRest,     // the correction at t = 0
  kLaminarEnd,
  kTurbulentStart,
  kLaminar,
  kLocal,
  kCubic,
  kNumerator = kCubic + 4,
  kDenominator = kNumerator + FrictionFit::kDegree + 1,
  kFitSize = kDenominator + FrictionFit::kDegree,
};

/// What a bundle's points do besides a square-law loss.
struct Features {
  bool fitted = false;  // at every step
  bool brunone = false;
  bool gas = false;
  bool capped = false;  // only bundles that are not plain hold friction to kMostFrictionShare
  int convolution = 0;  // terms
  int creep = 0;
  int period = 0;  // of the corrections to the fit, a power of two

  [[nodiscard]] bool plain() const {
    return !fitted && convolution == 0 && !gas && !capped && memory() == 0;
  }
  /// Vectors remembered at each point: Brunone's last swing and head, then each creep term's.
  [[nodiscard]] int history() const { return brunone ? 2 : 0; }
  [[nodiscard]] int memory() const { return history() + creep; }
};

/// When and where a bundle first reached vapour pressure; step 0 means never.
struct Onset {
  std::size_t step = 0;
  int point = 0;
  int lane = 0;
};

/// A row of grid points. `waves` and `range` have one spare point before it, and two after;
/// unless the bundle is plain, `waves` is first filled up to whole groups. A plain bundle that is
/// not blocked has only one spare point, after `waves`.
struct PointRow {
  double* waves = nullptr;
  double* range = nullptr;
  double* floor = nullptr;
  double* cavity = nullptr;
  double* largest = nullptr;  // of vapour cavities; not in a cap
};

struct Bundle {
  PointRow points;
  double* law = nullptr;
  double* fit = nullptr;
  double* ports = nullptr;  // two: the `from` side, then the `to` side
  double* memory = nullptr;
  double* convolution = nullptr;  // by group of points
  double* slots = nullptr;        // the convolution's, by point
  /// A blocked bundle falls `block` steps behind and then catches up while it is in cache. Copies
  /// of its ends, the caps, keep the nodes supplied meanwhile, and `inflow` keeps their answers.
  double* caps = nullptr;
  double* inflow = nullptr;
  double* tiles = nullptr;
  int block = 0;
  int behind = 0;
  int longest = 0;  // reaches
  int shortest = 0;
  Place last_places[kMostLanes] = {};  // where each lane's last point is in `waves`
  Features features;
  bool lags = false;             // whether any port has a lag
  bool is_cut = false;           // whether any port meets another stretch, and not a joint
  bool range_is_behind = false;  // whether it lacks the heads of the last step
  bool cavities = false;         // whether any is open now
  bool cap_cavities[2] = {};
  Onset onset;

  /// A cap has waves, a floor and a cavity at each of block + 1 points.
  [[nodiscard]] int cap_size() const { return 4 * (block + 1); }
  [[nodiscard]] PointRow cap(int side, std::ptrdiff_t lanes) const {
    double* start = caps + lanes * side * cap_size();
    return {start, nullptr, start + lanes * 2 * (block + 1), start + lanes * 3 * (block + 1)};
  }
};

/// One step's exchange between bundles and nodes. `values` holds the joints' heads, and from
/// `first_port` on what arrives at each port; `next` takes the arrivals of the coming step.
struct Exchange {
  const double* values = nullptr;
  double* next = nullptr;
  std::size_t first_port = 0;
  const Place* sources = nullptr;  // by port: where in `values` its neighbour is
  std::size_t step = 0;
  bool clamp = true;       // whether cavities form, or vapour pressure is only noted
  bool to_and_fro = true;  // whether the order of the bundles turns now and then
};

/// The vectors of a group of plain junctions.
enum JunctionField : int {
  kImpedance,  // 1/Σ(1/B)
  kDemand,
  kSpout,  // half the spout's coefficient, times the impedance
  kElevation,
  kFloor,
  kFreeGas,
  kCavity,     // its volume, times impedance/Δt
  kGasHeight,  // with free gas, its last head above the floor
  kAlarm,      // the head at and below which it is boiling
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
  const Place* ports = nullptr;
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
  /// Advances bundles one step.
  void (*advance)(Bundle* bundles, std::size_t first, std::size_t last, const Exchange& exchange);
  /// Brings a bundle and its range up to date.
  void (*finish)(Bundle& bundle, const Exchange& exchange);
  /// Solves groups of junctions, and lists those that start or stop boiling.
  void (*junctions)(const JunctionPass& pass, std::size_t first, std::size_t last,
                    std::vector<std::size_t>& changed);
};

/// The kernels that this processor runs, best first.
[[nodiscard]] std::vector<Kernels> runnable_kernels();
[[nodiscard]] Kernels best_kernels();
/// Makes best_kernels() pass over this many, so that one machine can test the others.
void skip_best_kernels(int count);

}  // namespace pipewave::solver
