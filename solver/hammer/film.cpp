#include "solver/hammer/film.h"

#include <algorithm>

#include "models/pipe/pipe.h"

namespace pipewave::solver {
namespace {

constexpr std::size_t kMostPipes = 250;
constexpr std::size_t kInnerPoints = 500;
constexpr std::size_t kMostInOnePipe = 120;
constexpr std::size_t kMostFrames = 240;
constexpr std::size_t kMostHeads = 100000;

std::size_t divided_up(std::size_t count, std::size_t by) { return (count + by - 1) / by; }

}  // namespace

Film::Film(const Network& network, const Grid& grid, const Stepper& stepper, bool wanted)
    : stepper_(stepper) {
  if (!wanted || grid.pipes.size() > kMostPipes) return;
  const LineNetwork& graph = stepper.graph();
  const auto add = [&](Spot spot, Along place, double initial) {
    spots_.push_back(spot);
    frames_.points.push_back(place);
    frames_.heads.push_back(initial);
  };
  const auto add_joint = [&](std::size_t joint, Along place) {
    add({kDatum, joint}, place, stepper.extreme(joint).initial);
  };
  for (const PipeFit& pipe : grid.pipes) {
    if (pipe.kind == PipeFit::Kind::dormant) continue;
    const Link& link = network.links[pipe.link];
    const std::size_t index = graph.line_of[pipe.link];
    if (index == kDatum) {
      add_joint(link.from, {pipe.link, 0});
      add_joint(link.to, {pipe.link, link.device->pipe()->data().length});
      continue;
    }
    const Line& line = graph.lines[index];
    const std::size_t apart =
        std::max(divided_up(grid.points, kInnerPoints), divided_up(line.reaches, kMostInOnePipe));
    add_joint(line.from, {pipe.link, 0});
    for (std::size_t point = apart; point < line.reaches; point += apart)
      add({index, point}, {pipe.link, line.distance(point)},
          line.initial_head(point) - line.tilt(point));
    add_joint(line.to, {pipe.link, line.length});
  }
  if (spots_.empty()) return;
  frames_.times = {0};
  const std::size_t count = std::min(kMostFrames, kMostHeads / spots_.size());
  const std::size_t period = stepper.packed().period();
  next_ = stride_ = period * divided_up(grid.steps, count * period);
}

void Film::shoot() {
  next_ += stride_;
  frames_.times.push_back(stepper_.time());
  for (const auto [line, index] : spots_) {
    frames_.heads.push_back(line == kDatum ? stepper_.head(index)
                                           : stepper_.packed().head(line, index) -
                                                 stepper_.graph().lines[line].tilt(index));
  }
}

}  // namespace pipewave::solver
