#include <utility>
#include <vector>

#include "solver/observers/observers.h"
#include "solver/observers/range_observer.h"

namespace pipewave::solver {
namespace {

struct Watched {
  const Component* device;
  const Reading* reading;
};

class DeviceRanges final : public RangeObserver {
 public:
  explicit DeviceRanges(std::vector<Watched> watched) : watched_(std::move(watched)) {}

  void finish(RunResult& result) override {
    for (std::size_t i = 0; i < watched_.size(); ++i)
      result.ranges.push_back({watched_[i].device->element, watched_[i].reading, ranges()[i]});
  }

 private:
  void read(std::vector<double>& values) const override {
    for (const auto [device, reading] : watched_)
      values.push_back(device->measure(reading->quantity).value());
  }

  std::vector<Watched> watched_;
};

}  // namespace

std::unique_ptr<Observer> device_ranges(const Plant& plant) {
  std::vector<Watched> watched;
  const auto add = [&](const Component& device) {
    const Readings* readings = device.gauges().readings();
    if (device.law->state_count() > 0 && readings != nullptr && !readings->series.empty())
      watched.push_back({&device, readings->series.data()});
  };
  for (const Component& link : plant.links) add(link);
  for (const Component& attachment : plant.attachments) add(attachment);
  return watched.empty() ? nullptr : std::make_unique<DeviceRanges>(std::move(watched));
}

}  // namespace pipewave::solver
