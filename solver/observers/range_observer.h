#pragma once

#include <cstddef>
#include <vector>

#include "solver/plant/plant.h"
#include "solver/run/observer.h"

namespace pipewave::solver {

/// Keeps the ranges of some values of the plant, with the peaks that lie between the ends of a
/// step.
class RangeObserver : public Observer {
 public:
  void see(double time, Instant instant) final;

 protected:
  /// Appends the present values, always the same ones in the same order.
  virtual void read(std::vector<double>& values) const = 0;
  /// Hears of each value that is the lowest so far.
  virtual void fell(double /*time*/, std::size_t /*index*/) {}
  [[nodiscard]] const std::vector<Extreme>& ranges() const { return ranges_; }

 private:
  void include(double time, std::size_t index, double value);
  void include_peaks(double end_time);

  std::vector<Extreme> ranges_;
  std::vector<double> start_, middle_, now_;
  double middle_time_ = 0;
};

}  // namespace pipewave::solver
