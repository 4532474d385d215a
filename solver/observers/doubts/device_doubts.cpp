#include <fmt/format.h>

#include <array>
#include <bit>
#include <utility>
#include <vector>

#include "solver/observers/observers.h"

namespace pipewave::solver {
namespace {

struct Watched {
  const Component* device;
  unsigned told = 0;
  unsigned present = 0;
  std::array<double, 4> due{};  // by bit: when its patience ends
};

class DeviceDoubts final : public Observer {
 public:
  DeviceDoubts(const Network& network, Journal& journal, std::vector<Watched> watched)
      : network_(network), journal_(journal), watched_(std::move(watched)) {}

  void see(double time, Instant instant) override {
    if (instant == Instant::survey) return;
    for (Watched& entry : watched_) {
      const unsigned now = entry.device->shut()
                               ? 0
                               : entry.device->gauges().doubts(entry.device->point) & ~entry.told;
      for (unsigned rest = now; rest != 0; rest &= rest - 1)
        weigh(entry, std::countr_zero(rest), time);
      entry.present = now;
    }
    started_ = true;
  }

 private:
  void weigh(Watched& entry, int index, double time) {
    const unsigned bit = 1U << static_cast<unsigned>(index);
    const auto explain = [&] { return entry.device->gauges().explain(bit, entry.device->point); };
    const Analysis& analysis = network_.analysis;
    const bool patient = analysis.transient() && (started_ || analysis.from_rest);
    if ((entry.present & bit) == 0) entry.due.at(index) = time + (patient ? explain().patience : 0);
    if (time < entry.due.at(index)) return;
    entry.told |= bit;
    journal_.warn(fmt::format("{}{} {}", started_ ? fmt::format("at t = {:.6g} s, ", time) : "",
                              network_.label(entry.device->element), explain().text));
  }

  const Network& network_;
  Journal& journal_;
  std::vector<Watched> watched_;
  bool started_ = false;
};

}  // namespace

std::unique_ptr<Observer> device_doubts(const Plant& plant, Journal& journal) {
  std::vector<Watched> watched;
  for (const Component& link : plant.links) {
    if (link.gauges().can_doubt()) watched.push_back({&link});
  }
  for (const Component& store : plant.attachments) {
    if (store.gauges().can_doubt()) watched.push_back({&store});
  }
  return watched.empty()
             ? nullptr
             : std::make_unique<DeviceDoubts>(plant.network, journal, std::move(watched));
}

}  // namespace pipewave::solver
