#include "models/results/rejoin.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "models/pipe/pipe.h"

namespace pipewave {
namespace {

/// Gathers the points of each drawn pipe, piece by piece.
class Joiner {
 public:
  Joiner(const Network& network, const RunResult& result) : network_(network), result_(result) {}

  PipeResult join(const PipeResult& first) {
    PipeResult pipe = first;
    pipe.first_point = envelope.distance.size();
    pipe.first_static = static_lows.size();
    const auto found = network_.divided.find(first.link);
    if (found == network_.divided.end()) {
      add_points(first, 0);
      return pipe;
    }
    double travel = 0;
    for (const auto [link, start] : found->second.pieces) {
      const PipeResult& piece = result_.pipe(link);
      if (piece.points == 0) add_ends(piece, start);
      add_points(piece, start);
      if (result_.grid) travel += length_of(network_, link) / piece.wave_speed_used;
      if (link == first.link) continue;
      pipe.head_loss += piece.head_loss;
      pipe.static_pressure_to = piece.static_pressure_to;
      pipe.reaches += piece.reaches;
      pipe.velocity_max = std::max(pipe.velocity_max, piece.velocity_max);
      pipe.missed_surge = std::max(pipe.missed_surge, piece.missed_surge);
      pipe.part_full = pipe.part_full || piece.part_full;
    }
    const double length = length_of(network_.as_drawn(), first.link);
    if (result_.grid) pipe.wave_speed_used = length / travel;
    envelope.distance.back() = length;
    pipe.points = envelope.distance.size() - pipe.first_point;
    return pipe;
  }

  Envelope envelope;
  HeadErrors errors;
  std::vector<double> static_lows;

 private:
  static double length_of(const Network& network, std::size_t link) {
    return network.links[link].device->pipe()->data().length;
  }

  static void append(std::vector<double>& to, const std::vector<double>& from, std::size_t first,
                     std::size_t count) {
    if (from.empty()) return;
    const std::span part = std::span(from).subspan(first, count);
    to.insert(to.end(), part.begin(), part.end());
  }

  void add_points(const PipeResult& piece, double start) {
    append(static_lows, result_.static_lows, piece.first_static,
           std::max<std::size_t>(piece.points, 2));
    if (piece.points == 0) return;
    for (const auto column : {&Envelope::distance, &Envelope::elevation, &Envelope::initial,
                              &Envelope::highest, &Envelope::lowest, &Envelope::cavity})
      append(envelope.*column, result_.envelope.value().*column, piece.first_point, piece.points);
    for (double& distance : std::span(envelope.distance).last(piece.points)) distance += start;
    if (!result_.errors) return;
    for (const auto side : {&HeadErrors::highest, &HeadErrors::lowest})
      append(errors.*side, result_.errors->points.*side, piece.first_point, piece.points);
  }

  /// Of a piece that is closed throughout, and so stands under the heads of its `to` end.
  void add_ends(const PipeResult& piece, double start) {
    const Link& link = network_.links[piece.link];
    const Extreme& head = result_.heads[link.to];
    for (const std::size_t node : {link.from, link.to}) {
      envelope.distance.push_back(start + (node == link.to ? length_of(network_, piece.link) : 0));
      envelope.elevation.push_back(network_.end_elevation(link, node));
      envelope.initial.push_back(head.initial);
      envelope.highest.push_back(head.highest);
      envelope.lowest.push_back(head.lowest);
    }
    if (result_.envelope && !result_.envelope->cavity.empty())
      envelope.cavity.resize(envelope.distance.size());
    if (!result_.errors) return;
    errors.highest.resize(envelope.distance.size());
    errors.lowest.resize(envelope.distance.size());
  }

  const Network& network_;
  const RunResult& result_;
};

/// The drawn pipe of each further node and link.
std::map<std::pair<Element::Kind, std::size_t>, std::size_t> owners_of(const Network& network) {
  std::map<std::pair<Element::Kind, std::size_t>, std::size_t> owners;
  for (const auto& [index, pipe] : network.divided) {
    for (const DividedPipe::Piece& piece : pipe.pieces)
      owners[{Element::Kind::link, piece.link}] = index;
    if (!pipe.valve) continue;
    owners[{Element::Kind::link, *pipe.valve}] = index;
    owners[{Element::Kind::node, network.links[*pipe.valve].from}] = index;
  }
  return owners;
}

void rename_subjects(const Network& network, RunResult& result) {
  const auto owners = owners_of(network);
  const auto rename = [&](Element& element) {
    const auto owner = owners.find({element.kind, element.index});
    if (owner != owners.end()) element = {Element::Kind::link, owner->second};
  };
  std::erase_if(result.events, [&](const LoggedEvent& event) {
    return event.what == name_of(Quantity::status) &&
           event.subject.index >= network.as_drawn().links.size();
  });
  for (LoggedEvent& event : result.events) rename(event.subject);
  if (result.errors) rename(result.errors->place);
}

void move_frames(const Network& network, Frames& frames) {
  std::map<std::size_t, Along> starts;
  for (const auto& [index, pipe] : network.divided) {
    for (const auto [link, start] : pipe.pieces) starts[link] = {index, start};
  }
  for (Along& point : frames.points) {
    if (const auto start = starts.find(point.link); start != starts.end())
      point = {start->second.link, start->second.distance + point.distance};
  }
}

}  // namespace

void rejoin(const Network& network, RunResult& result) {
  const Network& drawn = network.as_drawn();
  Joiner joiner(network, result);
  std::vector<PipeResult> pipes;
  for (const PipeResult& pipe : result.pipes) {
    if (pipe.link < drawn.links.size()) pipes.push_back(joiner.join(pipe));
  }
  for (const auto& [index, pipe] : network.divided) {
    for (const DividedPipe::Piece& piece : std::span(pipe.pieces).subspan(1))
      result.onward_flows.emplace_back(network.links[piece.link].from,
                                       result.initial_flows[piece.link]);
  }
  result.pipes = std::move(pipes);
  result.envelope = std::move(joiner.envelope);
  result.static_lows = std::move(joiner.static_lows);
  result.heads.resize(drawn.nodes.size());
  result.initial_flows.resize(drawn.links.size());
  rename_subjects(network, result);
  move_frames(network, result.frames);
  if (!result.errors) return;
  result.errors->points = std::move(joiner.errors);
  result.errors->nodes.highest.resize(drawn.nodes.size());
  result.errors->nodes.lowest.resize(drawn.nodes.size());
}

}  // namespace pipewave
