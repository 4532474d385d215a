// A relief valve whose disc takes time to travel, and may reseat below its set pressure. Its state
// is τ. In the steady state it is a plain relief valve.
#pragma once

#include "models/device/valves/relief_valve.h"

namespace pipewave {

struct ReliefTravel {
  double opening_time = 0;
  double closing_time = 0;
  double blowdown = 0;  // set less reseat pressure, as a share of full less set pressure
};

class MovingReliefValve final : public Cloned<MovingReliefValve> {
 public:
  MovingReliefValve(ReliefValve plain, ReliefTravel travel);

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] double typical_flow() const override { return plain_.typical_flow(); }
  [[nodiscard]] int direction() const override { return 1; }
  [[nodiscard]] std::optional<double> kink() const override { return plain_.kink(); }
  void place(const Surroundings& surroundings) override { plain_.place(surroundings); }
  [[nodiscard]] bool relieves() const override { return true; }
  void start(Point& point, Remarks& remarks) override;

  [[nodiscard]] int state_count() const override { return 1; }
  [[nodiscard]] Dual rate(int state, const Point& point) const override;
  [[nodiscard]] bool stiff() const override { return true; }

  [[nodiscard]] int guard_count() const override { return 3; }
  [[nodiscard]] double guard(int index, const Point& point) const override;
  void cross(int index, Point& point) override;
  [[nodiscard]] int mode() const override { return mode_; }
  [[nodiscard]] Notice notice(int previous_mode) const override;

  [[nodiscard]] const Readings* readings() const override { return plain_.readings(); }
  [[nodiscard]] std::optional<double> measure(Quantity quantity, const Point& point) const override;

 private:
  enum Mode : int { kShut, kFollowing, kOpening, kClosing };  // the last two at their full rates

  /// The τ that it moves toward once it has lifted; negative below the reseat pressure.
  [[nodiscard]] Dual aim(const Point& point) const;

  ReliefValve plain_;
  ReliefTravel travel_;
  double blowdown_ = 0;  // none for as long as it has stood open since the start
  bool started_ = false;
  Mode mode_ = kShut;
};

}  // namespace pipewave
