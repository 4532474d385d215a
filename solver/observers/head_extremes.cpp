#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "models/pipe/pipe.h"
#include "solver/observers/observers.h"
#include "solver/observers/range_observer.h"

namespace pipewave::solver {
namespace {

/// The corners of a profile, and points between them if the pressure does not run straight.
std::vector<Curve::Knot> places_along(const Curve& profile, bool curved) {
  constexpr int kParts = 16;
  std::vector<Curve::Knot> places = profile.knots();
  const double length = places.back().x;
  for (int part = 1; curved && part < kParts; ++part) {
    const double distance = length * part / kParts;
    const auto next = std::ranges::lower_bound(places, distance, {}, &Curve::Knot::x);
    if (next->x != distance) places.insert(next, {distance, profile(distance)});
  }
  return places;
}

class HeadExtremes final : public RangeObserver {
 public:
  HeadExtremes(const Plant& plant, Journal& journal) : plant_(plant), journal_(journal) {
    const Network& network = plant.network;
    const bool follows_static = network.analysis.type != Analysis::Type::extended_period;
    stations_.reserve(follows_static ? 2 * plant.links.size() : 0);
    for (const Component& link : plant.links) {
      const Pipe* pipe = link.pipe();
      if (pipe == nullptr) continue;
      const bool curved = pipe->data().draw_off != 0 || network.medium.fluid.gas;
      const std::size_t index = link.element.index;
      const Link& drawn = network.links[index];
      if (pipe->data().profile.empty() && !curved) {
        if (!follows_static) continue;
        stations_.push_back({index, {0, network.end_elevation(drawn, drawn.from)}});
        stations_.push_back({index, {pipe->data().length, network.end_elevation(drawn, drawn.to)}});
        continue;
      }
      for (const Curve::Knot& knot : places_along(network.profile(drawn), curved)) {
        corners_.push_back({index, knot});
        if (follows_static) stations_.push_back({index, knot});
      }
    }
  }

  void finish(RunResult& result) override {
    if (onset_) warn_of_boiling(*onset_);
    const std::size_t nodes = plant_.sites.size();
    result.heads.assign(ranges().begin(), ranges().begin() + static_cast<std::ptrdiff_t>(nodes));
    result.static_lows.reserve(stations_.size());
    for (std::size_t i = 0; PipeResult & pipe : result.pipes) {
      for (pipe.first_static = i; i < stations_.size() && stations_[i].link == pipe.link; ++i)
        result.static_lows.push_back(ranges()[nodes + corners_.size() + i].lowest);
    }
    if (corners_.empty()) return;
    Envelope& envelope = result.envelope.emplace();
    for (std::size_t i = 0; PipeResult & pipe : result.pipes) {
      for (pipe.first_point = i; i < corners_.size() && corners_[i].link == pipe.link; ++i) {
        envelope.distance.push_back(corners_[i].place.x);
        envelope.elevation.push_back(corners_[i].place.y);
        envelope.initial.push_back(ranges()[nodes + i].initial);
        envelope.highest.push_back(ranges()[nodes + i].highest);
        envelope.lowest.push_back(ranges()[nodes + i].lowest);
      }
      pipe.points = i - pipe.first_point;
    }
  }

 private:
  struct Corner {
    std::size_t link;
    Curve::Knot place;
  };
  struct Onset {
    double time;
    std::size_t index;
  };

  void read(std::vector<double>& values) const override {
    values.reserve(plant_.sites.size() + corners_.size() + stations_.size());
    for (const Site& site : plant_.sites) values.push_back(site.head);
    for (const Corner& corner : corners_)
      values.push_back(plant_.links[corner.link].head_along(corner.place));
    for (const Corner& station : stations_) values.push_back(static_pressure(station));
  }

  [[nodiscard]] double static_pressure(const Corner& station) const {
    const Network& network = plant_.network;
    const Component& link = plant_.links[station.link];
    const Pipe& pipe = *link.pipe();
    const auto [distance, elevation] = station.place;
    const double share = distance / pipe.data().length;
    const bool at_end = distance == 0 || share == 1;
    const double head = at_end ? plant_.sites[distance == 0 ? link.from : link.to].head
                               : link.head_along(station.place);
    const double speed = link.is_part_full_at(distance)
                             ? 0
                             : (link.point.flow - share * pipe.data().draw_off) / pipe.area();
    // A free jet's velocity head is among the pipe's losses, so the heads toward it are rid of it.
    const double left = 1 - (network.nodes[link.to].free_jet ? share : 0) -
                        (network.nodes[link.from].free_jet ? 1 - share : 0);
    return network.medium.pressure(head, elevation) - left * network.medium.fluid.density *
                                                          network.medium.swelling(head, elevation) *
                                                          speed * speed / 2;
  }

  // A place that starts below vapour pressure has had its warning.
  void fell(double time, std::size_t index) override {
    const std::size_t nodes = plant_.sites.size();
    if (index >= nodes + corners_.size()) return;
    const double floor =
        (index < nodes ? plant_.sites[index].elevation : corners_[index - nodes].place.y) +
        plant_.network.medium.vapour_head();
    const Extreme& head = ranges()[index];
    if (head.lowest < floor && head.initial >= floor && (!onset_ || time < onset_->time))
      onset_ = {time, index};
  }

  void warn_of_boiling(Onset onset) const {
    const Network& network = plant_.network;
    std::string place;
    std::string_view advice =
        "no cavity is modelled in this analysis, so use water_hammer for what follows";
    if (onset.index < network.nodes.size()) {
      place = "at " + network.label({Element::Kind::node, onset.index});
      if (network.nodes[onset.index].device) {
        advice =
            "if it has run empty, air would enter and drain the pipe, which is taken to stay full";
      }
    } else {
      const Corner& corner = corners_[onset.index - network.nodes.size()];
      place =
          fmt::format("in {}, {:.6g} m along", network.label({Element::Kind::link, corner.link}),
                      network.links[corner.link].chainage + corner.place.x);
    }
    journal_.warn(
        fmt::format("cavitation: by t = {:.6g} s the pressure is below vapour pressure {}; {}",
                    onset.time, place, advice));
  }

  const Plant& plant_;
  Journal& journal_;
  std::vector<Corner> corners_;
  std::vector<Corner> stations_;  // at which the static pressure is followed
  std::optional<Onset> onset_;
};

}  // namespace

std::unique_ptr<Observer> head_extremes(const Plant& plant, Journal& journal) {
  return std::make_unique<HeadExtremes>(plant, journal);
}

}  // namespace pipewave::solver
