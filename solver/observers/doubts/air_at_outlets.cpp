#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "models/pipe/pipe.h"
#include "solver/observers/observers.h"
#include "solver/plant/part_full.h"

namespace pipewave::solver {
namespace {

/// In metres: of the suction behind an open valve, and of the fall of the water in an outfall.
constexpr double kNoticeableHead = 1;
constexpr double kNoticeableShare = 0.2;  // of a pipe's length
constexpr double kNoticeableTime = 0.1;   // s

class AirAtOutlets final : public Observer {
 public:
  AirAtOutlets(const Plant& plant, Journal& journal) : plant_(plant), journal_(journal) {
    for (const Component& link : plant.links) {
      const int end = plant.network.nodes[link.to].free_jet ? 1 : 0;
      if (!plant.network.nodes[end == 1 ? link.to : link.from].free_jet || link.check_valve ||
          link.law->direction() != 0)
        continue;
      if (link.pipe() != nullptr && !link.lifts_once) continue;
      subjects.push_back(link.element);
      ends_.push_back(
          {&link, end,
           link.lifts_once ? depth_below_end(plant.network, link.element.index, end) : Curve()});
    }
  }

  void see(double time, Instant instant) override {
    if (instant != Instant::step_end) return;
    const double seconds = time - std::exchange(time_, time);
    for (End& end : ends_) {
      if (!end.told) end.link->lifts_once ? watch_outfall(end, seconds) : watch_valve(end, seconds);
    }
  }

 private:
  struct End {
    const Component* link;
    int side;  // at which the outlet is
    Curve depth;
    double empty_length = 0;
    double sucked_for = 0;
    bool told = false;
  };

  void watch_outfall(End& end, double seconds) {
    const Pipe& pipe = *end.link->pipe();
    const double inflow =
        end.side == 0 ? end.link->point.flow : -plant_.flow_to[end.link->element.index];
    end.empty_length = std::max(0.0, end.empty_length + seconds * inflow / pipe.area());
    if (end.empty_length < kNoticeableShare * pipe.data().length &&
        end.depth(end.empty_length) < kNoticeableHead)
      return;
    end.told = true;
    journal_.warn(
        fmt::format("by t = {:.6g} s, air has followed the water {:.3g} m back from the outlet "
                    "into {}, but the head there stays that of the outlet; end the pipe in an "
                    "air_valve with a check_valve beyond it, to follow the surface",
                    time_, end.empty_length, plant_.network.label(end.link->element)));
  }

  void watch_valve(End& end, double seconds) {
    const Component& valve = *end.link;
    const std::size_t node = end.side == 1 ? valve.from : valve.to;
    const double suction = plant_.sites[node].elevation -
                           (end.side == 1 ? valve.point.head_from : valve.point.head_to);
    const bool sucks = valve.seated && !valve.closed && suction > kNoticeableHead &&
                       valve.law->balance(valve.point).by_from != 0;
    end.sucked_for = sucks ? end.sucked_for + seconds : 0;
    if (end.sucked_for < kNoticeableTime) return;
    end.told = true;
    journal_.warn(
        fmt::format("at t = {:.6g} s, air would enter through {}, which is open to an outlet under "
                    "a vacuum, but it is taken as shut; make {} an air_valve",
                    time_, plant_.network.label(valve.element),
                    plant_.network.label({Element::Kind::node, node})));
  }

  const Plant& plant_;
  Journal& journal_;
  std::vector<End> ends_;
  double time_ = 0;
};

}  // namespace

std::unique_ptr<Observer> air_at_outlets(const Plant& plant, Journal& journal) {
  auto observer = std::make_unique<AirAtOutlets>(plant, journal);
  return observer->subjects.empty() ? nullptr : std::move(observer);
}

}  // namespace pipewave::solver
