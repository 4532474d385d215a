#include "solver/observers/observers.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "models/pipe/pipe.h"
#include "solver/observers/range_observer.h"
#include "solver/plant/legs.h"

namespace pipewave::solver {
namespace {

class Forces final : public RangeObserver {
 public:
  Forces(const Plant& plant, Journal& journal)
      : network_(plant.network),
        journal_(journal),
        legs_(plant),
        last_(network_.output.legs.size()),
        jumps_(last_.size()) {}

  void finish(RunResult& result) override {
    result.forces = ranges();
    for (std::size_t i = 0; result.grid && i < ranges().size(); ++i) {
      const Leg& leg = network_.output.legs[i];
      const double travel = std::abs(leg.to - leg.from) /
                            network_.links[leg.link].device->pipe()->data().wave_speed.value();
      const double greatest = std::max(ranges()[i].highest, -ranges()[i].lowest);
      if (travel >= 2 * result.grid->time_step * (1 - 1e-9) ||
          jumps_[i] <= std::max(greatest / 3, 1.0))
        continue;
      journal_.warn(fmt::format(
          "the force on leg \"{}\" may be too low: a front strikes it within a step, and a wave "
          "crosses it in {:.3g} ms; use a time_step of half that",
          leg.id, 1e3 * travel));
    }
  }

 private:
  void read(std::vector<double>& values) const override {
    legs_.read(values);
    for (std::size_t i = 0; i < values.size(); ++i)
      jumps_[i] = std::max(jumps_[i], std::abs(values[i] - last_[i]));
    last_ = values;
  }

  const Network& network_;
  Journal& journal_;
  Legs legs_;
  mutable std::vector<double> last_;
  mutable std::vector<double> jumps_;  // the greatest change in one step
};

}  // namespace

std::unique_ptr<Observer> forces(const Plant& plant, Journal& journal) {
  return plant.network.leg_parts.empty() ? nullptr : std::make_unique<Forces>(plant, journal);
}

}  // namespace pipewave::solver
