#include <fmt/format.h>

#include <cmath>
#include <vector>

#include "solver/checks/gas_checks.h"
#include "solver/observers/observers.h"

namespace pipewave::solver {
namespace {

/// The square of this share of √(RT) is the part of the pressure's fall that accelerates the gas.
constexpr double kNoticeableMach = 0.25;

class FastGas final : public Observer {
 public:
  FastGas(const Plant& plant, Journal& journal)
      : plant_(plant), journal_(journal), fast_(plant.links.size()) {}

  void see(double time, Instant /*instant*/) override {
    if (time > 0) check_gas_lines(plant_, time);
    for (const Component& link : plant_.links) {
      if (mach_number(plant_, link) > kNoticeableMach) fast_[link.element.index] = true;
    }
  }

  void finish(RunResult& /*result*/) override {
    std::vector<Element> pipes;
    for (const Component& link : plant_.links) {
      if (fast_[link.element.index]) pipes.push_back(link.element);
    }
    if (pipes.empty()) return;
    journal_.warn(fmt::format(
        "the gas runs faster than {:.0f} m/s in {}; the pressure that accelerates it is left out, "
        "so the loss there is too low by 6 % or more",
        kNoticeableMach * std::sqrt(plant_.network.medium.fluid.gas.value().pressure_per_density()),
        journal_.list(pipes)));
  }

 private:
  const Plant& plant_;
  Journal& journal_;
  std::vector<bool> fast_;  // by link
};

}  // namespace

std::unique_ptr<Observer> fast_gas(const Plant& plant, Journal& journal) {
  return plant.network.medium.fluid.gas ? std::make_unique<FastGas>(plant, journal) : nullptr;
}

}  // namespace pipewave::solver
