#pragma once

#include <vector>

#include "solver/plant/plant.h"
#include "solver/run/observer.h"

namespace pipewave::solver {

/// The demands that have gone short.
class Shortages final : public Observer {
 public:
  Shortages(const Plant& plant, Journal& journal) : plant_(plant), journal_(journal) {}

  void see(double time, Instant instant) override;
  void finish(RunResult& /*result*/) override { warn(); }
  void warn() const;
  void forget() { shortages_.clear(); }

 private:
  struct Shortage {
    Element valve;
    double time = 0;
    double most = 0;  // m³/s
    std::vector<Element> nodes;
  };

  const Plant& plant_;
  Journal& journal_;
  std::vector<Shortage> shortages_;
};

}  // namespace pipewave::solver
