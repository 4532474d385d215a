// Pipes that run part full below an air valve, which stands open above the grade line.
#pragma once

#include <cstddef>
#include <deque>
#include <vector>

#include "solver/plant/plant.h"

namespace pipewave::solver {

/// How far the water's surface lies below one end of a pipe (0 is `from`), by the length that is
/// empty. Air does not climb out of a dip, so it never rises again.
[[nodiscard]] Curve depth_below_end(const Network& network, std::size_t link, int end);

/// A pipe that takes no more from its air valve than reaches that at atmospheric pressure.
class PartFullPipe final : public Law {
 public:
  PartFullPipe(Component& pipe, int end, double crest)
      : link(&pipe), side(end), full_(pipe.law), crest_(crest) {}

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override { return full_->typical_flow(); }
  [[nodiscard]] int guard_count() const override { return 2; }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int index, Point& point) override;
  /// The fall that a full pipe would not need for this flow.
  [[nodiscard]] double spare_head(const Point& point) const {
    return sign() * full_->balance(point).value;
  }

  Component* link;
  int side;

 private:
  enum class Mode { full, part_full, dry };

  [[nodiscard]] double sign() const { return side == 0 ? 1 : -1; }

  const Law* full_;
  double crest_;
  Mode mode_ = Mode::part_full;
};

/// Brings a plant's air valves into its steady states.
class Crests {
 public:
  explicit Crests(Plant& plant);
  Crests(const Crests&) = delete;
  Crests& operator=(const Crests&) = delete;
  ~Crests() { give_up(); }

  /// After a solve: breaks the siphon at each air valve under suction. True if there was any.
  bool break_siphons();
  /// Lets every pipe run full again, for good. True if any did not.
  bool give_up();
  /// After the last solve: gives the pipes their air, and the air valves their pockets.
  void fill_pockets();

 private:
  struct Valve {
    std::size_t node;
    std::vector<Component*> links;
  };

  [[nodiscard]] double suction(const Valve& valve) const;

  Plant& plant_;
  std::vector<Valve> valves_;
  std::deque<PartFullPipe> pipes_;
  bool given_up_ = false;
};

}  // namespace pipewave::solver
