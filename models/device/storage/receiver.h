// A vessel of gas: p/ρⁿ is constant. Its state is its mass, as a share of that at the start.
#pragma once

#include "models/device/device.h"
#include "models/fluid/fluid.h"

namespace pipewave {

struct ReceiverData {
  double volume = 0;
  double head = 0;  // at the start
  double elevation = 0;
  double exponent = 1;
};

class Receiver final : public Cloned<Receiver> {
 public:
  Receiver(const ReceiverData& data, const Medium& medium);

  [[nodiscard]] Dual balance(const Point& point) const override;
  [[nodiscard]] bool sets_head() const override { return true; }
  void initialise(Point& point) override { point.state[0] = 1; }
  [[nodiscard]] int state_count() const override { return 1; }
  [[nodiscard]] Dual rate(int /*state*/, const Point& point) const override {
    return (1 / free_volume_) * point.q();
  }
  [[nodiscard]] const Readings* readings() const override;
  [[nodiscard]] std::optional<double> measure(Quantity quantity, const Point& point) const override;

  [[nodiscard]] const ReceiverData& data() const { return data_; }

 private:
  ReceiverData data_;
  double scale_height_;
  double free_volume_;  // of its first gas, at atmospheric pressure
  double mass_;
  double temperature_;
};

}  // namespace pipewave
