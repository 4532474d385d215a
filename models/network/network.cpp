#include "models/network/network.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/network/division.h"
#include "models/network/links_at.h"
#include "models/network/placeholder_pipes.h"
#include "models/pipe/pipe.h"

namespace pipewave {
namespace {

/// In water hammer, the velocity is watched at the ends of this many equal parts of each pipe.
constexpr int kVelocityParts = 8;
/// A pipe of fewer diameters than this only joins things, and its bore may be a placeholder too.
constexpr double kStubDiameters = 5;
/// In m². Nor does a pipe finer than a service pipe tell what a valve must pass.
constexpr double kLeastArea = 2e-3;
/// So many links beside a device set no limit to its flow.
constexpr std::size_t kMostLinksBeside = 100;

/// What lies on one side of a link, up to the first real pipes.
struct Side {
  double pipe_area = 0;  // their sum; endless if there is none, or a fixed head comes first
  bool store = false;    // whether a store comes before any pipe at all
};

/// Looks from devices along the links that are no real pipes.
class Lookout {
 public:
  explicit Lookout(const Network& network)
      : network_(network), links_at_(network), passed_in_(network.links.size()) {}

  Side look_from(std::size_t device, std::size_t start) {
    Side side;
    passed_in_[device] = ++search_;
    std::size_t passed = 0;
    for (ahead_ = {{start, false}}; !ahead_.empty();) {
      const auto [node, past_pipe] = ahead_.back();
      ahead_.pop_back();
      const Node& here = network_.nodes[node];
      if (here.head) {
        side.pipe_area = HUGE_VAL;
        continue;
      }
      side.store = side.store || (here.device && !past_pipe);
      for (const std::size_t index : links_at_[node]) {
        if (std::exchange(passed_in_[index], search_) == search_) continue;
        if (++passed > kMostLinksBeside) return {HUGE_VAL, side.store};
        const Link& link = network_.links[index];
        const Pipe* pipe = link.device->pipe();
        if (pipe != nullptr && pipe->data().length >= kStubDiameters * pipe->data().diameter) {
          side.pipe_area += pipe->area();
        } else {
          ahead_.push_back({link.from == node ? link.to : link.from, past_pipe || pipe != nullptr});
        }
      }
    }
    side.pipe_area = side.pipe_area == 0 ? HUGE_VAL : std::max(side.pipe_area, kLeastArea);
    return side;
  }

 private:
  struct Visit {
    std::size_t node;
    bool past_pipe;
  };

  const Network& network_;
  LinksAt links_at_;
  std::vector<std::size_t> passed_in_;  // by link: the last search that passed it
  std::size_t search_ = 0;
  std::vector<Visit> ahead_;
};

/// The mean of e^(z/S) along a profile, by which a gas's loss of head exceeds that at the datum.
double mean_growth(const Curve& profile, double scale_height) {
  const std::vector<Curve::Knot>& knots = profile.knots();
  double sum = 0;
  for (std::size_t i = 1; i < knots.size(); ++i) {
    const double rise = (knots[i].y - knots[i - 1].y) / scale_height;
    sum += (knots[i].x - knots[i - 1].x) * std::exp(knots[i - 1].y / scale_height) *
           (rise == 0 ? 1 : std::expm1(rise) / rise);
  }
  return sum / knots.back().x;
}

void level_reservoirs(Network& network) {
  for (Node& node : network.nodes) {
    if (node.level_with_links) node.elevation = *node.head;
  }
  for (const Link& link : network.links) {
    for (const std::size_t end : {link.from, link.to}) {
      Node& node = network.nodes[end];
      if (node.level_with_links)
        node.elevation = std::min(node.elevation, network.end_elevation(link, end));
    }
  }
}

void place_devices(Network& network) {
  const Medium& medium = network.medium;
  Lookout lookout(network);
  for (Link& link : network.links) {
    const Node& from = network.nodes[link.from];
    const Node& to = network.nodes[link.to];
    Surroundings surroundings{from.elevation, to.elevation, int{from.free_jet} + int{to.free_jet}};
    if (link.device->pipe() == nullptr) {
      const auto index = static_cast<std::size_t>(&link - network.links.data());
      const Side inlet = lookout.look_from(index, link.from);
      const Side outlet = lookout.look_from(index, link.to);
      const bool rigid = network.analysis.type == Analysis::Type::rigid_column;
      surroundings.pipe_area = std::min(inlet.pipe_area, outlet.pipe_area);
      surroundings.store_at_from = rigid && inlet.store;
      surroundings.store_at_to = rigid && outlet.store;
    } else if (medium.fluid.gas) {
      surroundings.gas_growth = mean_growth(network.profile(link), medium.scale_height());
    } else if (link.device->is_plain_loss() && surroundings.free_jets == 0) {
      continue;
    }
    std::unique_ptr<Device> placed = link.device->clone();
    placed->place(surroundings);
    link.device = std::move(placed);
  }
}

void add_velocity_probes(Network& network) {
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    const Pipe* pipe = network.links[link].device->pipe();
    for (int part = 0; pipe != nullptr && part <= kVelocityParts; ++part) {
      network.output.probes.push_back({"", link, pipe->data().length * part / kVelocityParts});
    }
  }
}

void add_leg_probes(Network& network) {
  for (std::size_t index = 0; index < network.output.legs.size(); ++index) {
    const Leg& leg = network.output.legs[index];
    const auto divided = network.divided.find(leg.link);
    for (const auto [link, start] : divided != network.divided.end()
                                        ? divided->second.pieces
                                        : std::vector<DividedPipe::Piece>{{leg.link, 0}}) {
      const double length = network.links[link].device->pipe()->data().length;
      const double from = std::clamp(leg.from - start, 0.0, length);
      const double to = std::clamp(leg.to - start, 0.0, length);
      if (from == to) continue;
      network.leg_parts.push_back({index, network.output.probes.size()});
      for (std::size_t i = 0; i < LegPart::kProbes; ++i) {
        network.output.probes.push_back(
            {"", link, std::lerp(from, to, static_cast<double>(i) / (LegPart::kProbes - 1))});
      }
    }
  }
}

}  // namespace

std::size_t Network::last_piece(std::size_t link) const {
  const auto found = divided.find(link);
  return found == divided.end() ? link : found->second.pieces.back().link;
}

Network lay_out(Model model) {
  Network network{std::move(model)};
  network.unbuilt = unbuilt_pipes(network);
  network.recorded_probes = network.output.probes.size();
  for (const Element pipe : network.unbuilt) network.links[pipe.index].closed = true;
  level_reservoirs(network);
  if (needs_dividing(network)) {
    auto drawn = std::make_shared<Network>(network);
    place_devices(*drawn);
    network.drawn = std::move(drawn);
    divide_pipes(network);
  }
  place_devices(network);
  add_leg_probes(network);
  if (network.limits_velocity() && network.analysis.type == Analysis::Type::water_hammer) {
    add_velocity_probes(network);
  }
  return network;
}

}  // namespace pipewave
