#include "solver/hammer/nodes/boiling.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <string_view>

namespace pipewave::solver {

BoilingLog::BoilingLog(const Network& network, Journal& journal)
    : network_(network),
      journal_(journal),
      margin_(network.analysis.cavitation == Analysis::Cavitation::gas ? kGasMargin : 0),
      nodes_(network.nodes.size()),
      links_(network.links.size()) {}

void BoilingLog::mark(Element subject) {
  (subject.kind == Element::Kind::node ? nodes_ : links_)[subject.index] = true;
}

void BoilingLog::add(const BoilingChange& change) {
  const auto [time, subject, boiling] = change;
  const bool node = subject.kind == Element::Kind::node;
  if (clamps() && node) journal_.log(time, subject, boiling ? "cavity_formed" : "cavity_collapsed");
  mark(subject);
  if (first_time_ && *first_time_ <= time) return;
  first_time_ = time;
  first_place_ = (node ? "at " : "in ") + network_.label(subject);
}

void BoilingLog::first_in_pipes(double time, std::size_t link, double distance) {
  const Element pipe{Element::Kind::link, link};
  mark(pipe);
  if (first_time_ && *first_time_ <= time) return;
  first_time_ = time;
  first_place_ = fmt::format("{:.6g} m along {}", network_.links[link].chainage + distance,
                             network_.label(pipe));
}

void BoilingLog::warn() const {
  if (!first_time_) return;
  const auto nodes = std::count(nodes_.begin(), nodes_.end(), true);
  std::set<std::string_view> ids;  // the pieces of a pipe share its id
  for (std::size_t link = 0; link < links_.size(); ++link) {
    if (links_[link]) ids.insert(network_.links[link].id);
  }
  const std::size_t pipes = ids.size();
  journal_.warn(fmt::format(
      "cavitation: vapour pressure is first reached at t = {:.6g} s, {}; in all, {} node{} and the "
      "inside of {} pipe{} reach it; {}",
      *first_time_, first_place_, nodes, nodes == 1 ? "" : "s", pipes, pipes == 1 ? "" : "s",
      clamps() ? "the short spikes after a cavity collapses depend on the grid"
               : "no cavity is modelled, so the heads after that time are not physical"));
}

}  // namespace pipewave::solver
