#include "solver/observers/observers.h"

#include <fmt/format.h>

#include <utility>
#include <vector>

#include "models/results/misfit.h"

namespace pipewave::solver {
namespace {

class Traces final : public Observer {
 public:
  Traces(const Plant& plant, Journal& journal)
      : plant_(plant), journal_(journal), rows_(plant.network.measured.size()) {
    for (const Measurement& measured : plant.network.measured) subjects.push_back(measured.subject);
  }

  void see(double time, Instant /*instant*/) override {
    if (!rows_[0].empty() && time <= rows_[0].back().x) return;
    for (std::size_t i = 0; i < rows_.size(); ++i)
      rows_[i].push_back({time, plant_.measure(plant_.network.measured[i])});
  }

  void finish(RunResult& result) override {
    for (std::size_t i = 0; i < rows_.size() && !rows_[i].empty(); ++i) {
      const Measurement& measured = plant_.network.measured[i];
      if (!reaches(result.traces.emplace_back(std::move(rows_[i])),
                   measured.readings.knots().front().x + measured.time_offset))
        journal_.warn(fmt::format(
            "the readings of \"{}\" begin after the run has ended; give it a time_offset",
            measured.id));
    }
  }

 private:
  const Plant& plant_;
  Journal& journal_;
  std::vector<std::vector<Curve::Knot>> rows_;
};

}  // namespace

std::unique_ptr<Observer> traces(const Plant& plant, Journal& journal) {
  return plant.network.measured.empty() ? nullptr : std::make_unique<Traces>(plant, journal);
}

}  // namespace pipewave::solver
