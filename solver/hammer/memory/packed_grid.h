#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solver/hammer/kernel/kernels.h"
#include "solver/hammer/memory/bundling.h"
#include "solver/system/aligned_array.h"
#include "solver/system/thread_pool.h"

namespace pipewave::solver {

/// Where in PackedGrid::values() the two invariants arrive at a cut.
struct Crossing {
  std::size_t forward = 0;
  std::size_t backward = 0;
  double unscale = 1;  // makes metres of them
};

/// The first place inside a line to reach vapour pressure.
struct LineOnset {
  std::size_t step = 0;
  std::size_t line = 0;
  std::size_t point = 0;
};

/// The grid points of all lines. Each step, the joints read what arrives from values() and write
/// their heads there; then the bundles advance.
class PackedGrid {
 public:
  /// `slots` gives each joint's place in values(); they are below `slot_count`.
  PackedGrid(const std::vector<Line>& lines, const Cuts& cuts,
             const std::vector<std::size_t>& slots, std::size_t slot_count,
             const Districts& districts, const Kernels& kernels, bool clamp, ThreadPool& workers);

  [[nodiscard]] double* values(std::size_t step) const { return values_[step % 2].data(); }
  /// Where in values() the arrival at a line's `from` (0) or `to` (1) end is.
  [[nodiscard]] std::size_t arrival(std::size_t line, int side) const { return ends_[line][side]; }
  [[nodiscard]] Crossing crossing(std::size_t line, std::size_t point) const;

  /// Takes one part through a step. Different parts write to different places. A border must follow
  /// the districts, by at most the span.
  void advance(std::size_t part, std::size_t step);
  /// The same, with the part's bundles shared out in the steps in which that pays.
  void advance(std::size_t part, std::size_t step, ThreadPool& workers);
  /// The mean work of one step of these parts, in updates of a plain point.
  [[nodiscard]] double work(std::size_t first_part, std::size_t last_part) const;
  /// At a multiple of the span, which the borders must have reached.
  void renew_halos(std::size_t district, std::size_t step);
  /// Lets a line boil only between these two distances. The rest of it holds air.
  void confine_floors(std::size_t line, double first, double last);
  /// Once the districts have caught up, every point is up to date at each multiple of this many
  /// steps.
  [[nodiscard]] std::size_t period() const;
  /// The head at an inner point, at such a step.
  [[nodiscard]] double head(std::size_t line, std::size_t point) const;
  /// Brings every point up to the last step taken, which the functions below need.
  void finish(std::size_t step, ThreadPool& workers);

  /// Writes the range of head at each point of a line.
  void envelope(std::size_t line, std::span<double> highest, std::span<double> lowest) const;
  /// Writes the largest cavity at each point, as the line counts it.
  void largest_cavities(std::size_t line, std::span<double> cavities) const;
  [[nodiscard]] std::optional<LineOnset> first_onset() const;
  /// A line that holds something other than a number, if there is one.
  [[nodiscard]] std::optional<std::size_t> broken_line(std::size_t step) const;
  void count_paths(Paths& paths) const;

 private:
  struct Halo {
    std::size_t stretch = 0;
    std::size_t original = 0;  // the stretch that it copies
    std::size_t slot = 0;      // of its joint
    std::size_t relay = 0;     // which carries that joint's head to the border
  };

  struct Part {
    std::size_t first_bundle = 0;
    std::size_t bundles = 0;
    std::vector<Halo> halos;      // of a district
    std::size_t first_relay = 0;  // of a border
    std::size_t relays = 0;
    double mean_work = 0;
    std::array<double, kLongestBlock> work{};  // by step, which blocks make uneven
  };

  void shape_bundles();
  void weigh_bundles();
  void allocate();
  void fill_lane(std::size_t index);
  void fill_law(const Line& line, int reaches, Bundle& bundle, int lane) const;
  void fill_block_floors(int reaches, Bundle& bundle, int lane) const;
  void connect(const std::vector<std::size_t>& slots);
  void connect_end(std::size_t stretch, int side, std::size_t slot);
  void connect_halos(const std::vector<std::size_t>& slots);
  void relay_heads(const Part& part, std::size_t step);
  [[nodiscard]] Place& source(std::size_t stretch, int side) {
    return sources_[port(stretch, side) - first_port_];
  }
  [[nodiscard]] std::size_t port(std::size_t stretch, int side) const;
  [[nodiscard]] double unscale(std::size_t stretch) const;
  [[nodiscard]] Exchange exchange(std::size_t step) const;

  const std::vector<Line>& lines_;
  const Districts& districts_;
  Kernels kernels_;
  std::size_t lanes_;
  bool clamp_;
  std::size_t first_port_;
  std::vector<Stretch> stretches_;
  std::size_t first_relay_;  // in values(), after the ports; then comes a constant for each halo
  std::size_t relays_ = 0;
  std::vector<double> history_;  // by step of the span, then by relay
  std::vector<Part> parts_;
  std::vector<std::size_t> along_;          // the real stretches, by line and then by first point
  std::vector<std::size_t> first_stretch_;  // by line, into along_
  std::vector<std::array<std::size_t, 2>> ends_;
  std::vector<Bundle> bundles_;
  std::vector<Place> sources_;
  std::array<AlignedArray, 2> values_;
  AlignedArray every_step_;   // what each step touches, in the order that it does
  AlignedArray ranges_;       // of short plain bundles
  AlignedArray every_block_;  // the points of blocked bundles, and floors that are seldom read
  AlignedArray cavities_;
};

}  // namespace pipewave::solver
