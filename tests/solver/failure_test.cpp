#include <gmock/gmock.h>

#include "tests/support/simulation.h"

namespace pipewave::testing {
namespace {

/// Once it is moved, no flow satisfies it.
class Impossible final : public Cloned<Impossible> {
 public:
  [[nodiscard]] Dual balance(const Point& point) const override {
    return moved_ ? point.q() * point.q() + 1 : point.carrying(0.1);
  }
  [[nodiscard]] std::optional<double> get(Quantity /*setting*/,
                                          const Point& /*point*/) const override {
    return 1;
  }
  void set(Quantity /*setting*/, double /*value*/, Point& /*point*/) override { moved_ = true; }

 private:
  bool moved_ = false;
};

TEST(Failure, NamesTheDeviceAndTheTimeAndKeepsTheRows) {
  Model model = model_of(R"(
nodes: {lake: {type: reservoir, head: 120}, end: {}, tail: {type: reservoir, head: 0}}
links:
  main: {from: lake, to: end, length: 400, diameter: 0.5, friction_factor: 0, wave_speed: 1000}
  gate: {type: valve, from: end, to: tail, kv: 100}
events: [{at: 1, link: gate, opening: 0}]
analysis: {type: water_hammer, duration: 2, time_step: 0.1}
)");
  model.links[1].device = std::make_unique<Impossible>();
  const Simulation run(model);
  EXPECT_EQ(run.outcome.status, Status::failed);
  EXPECT_THAT(run.outcome.failure, ::testing::HasSubstr("at t = 1.1 s, valve \"gate\""));
  EXPECT_EQ(run.time.size(), 11);
}

}  // namespace
}  // namespace pipewave::testing
