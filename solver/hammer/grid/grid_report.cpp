// What the user hears of the grid.
#include "solver/hammer/grid/grid.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <string>
#include <utility>

#include "models/network/placeholder_pipes.h"
#include "models/pipe/pipe.h"
#include "solver/hammer/grid/time_step.h"

namespace pipewave::solver {

void report_grid(const Grid& grid, const Network& network, Journal& journal) {
  struct Group {
    std::vector<Element> pipes;
    double length = 0;
  };
  std::array<Group, 3> groups;
  std::vector<std::pair<double, const PipeFit*>> adjusted;
  std::vector<Element> placeholders;
  std::vector<Element> overdamped;
  const double finest = placeholder_bore(network);
  double total = 0;
  for (const PipeFit& pipe : grid.pipes) {
    if (pipe.kind == PipeFit::Kind::dormant) continue;
    const PipeData& data = network.links[pipe.link].device->pipe()->data();
    if (pipe.overdamped) {
      (data.diameter < finest ? placeholders : overdamped)
          .push_back({Element::Kind::link, pipe.link});
      continue;
    }
    if (network.links[pipe.link].device->guard_count() > 0) {
      journal.warn(network.label({Element::Kind::link, pipe.link}) +
                   " moves as a rigid column, with no wave inside it; to study the surge in it, "
                   "draw it as a pipe with a profile");
      continue;
    }
    total += data.length;
    if (pipe.kind == PipeFit::Kind::fitted) {
      const double change = pipe.wave_speed / *data.wave_speed - 1;
      if (std::abs(change) <= kExactFit) continue;
      adjusted.emplace_back(change, &pipe);
    }
    Group& group = groups.at(static_cast<std::size_t>(pipe.kind));
    group.pipes.push_back({Element::Kind::link, pipe.link});
    group.length += data.length;
  }
  const auto extent = [total](const Group& group) {
    return fmt::format("{} pipe{} ({:.3g} % of the length)", group.pipes.size(),
                       group.pipes.size() == 1 ? "" : "s", 100 * group.length / total);
  };
  const auto& [fitted, interpolated, lumped] = groups;
  if (!adjusted.empty()) {
    std::ranges::stable_sort(adjusted, std::greater{},
                             [](const auto& entry) { return std::abs(entry.first); });
    std::string text = "wave speed adjusted to fit the grid in " + extent(fitted) + ":";
    const std::size_t shown = std::min<std::size_t>(adjusted.size(), 6);
    for (std::size_t i = 0; i < shown; ++i) {
      text += fmt::format("{} \"{}\" {:+.2g} %", i == 0 ? "" : ",",
                          network.links[adjusted[i].second->link].id, 100 * adjusted[i].first);
    }
    journal.note(shown < adjusted.size() ? text + "; the rest by less (see pipes/wave_speed_used)"
                                         : text);
  }
  if (!interpolated.pipes.empty()) {
    journal.note("travel time interpolated in " + extent(interpolated) + ": " +
                 journal.list(interpolated.pipes));
  }
  if (!lumped.pipes.empty()) {
    journal.note("shorter than one reach, so lumped: " + extent(lumped) + ": " +
                 journal.list(lumped.pipes));
  }
  if (!placeholders.empty())
    journal.note("too fine to carry a wave, so lumped: " + journal.list(placeholders));
  if (!overdamped.empty()) {
    journal.warn("friction is too strong for this time_step in " + journal.list(overdamped) +
                 ", so it is taken implicitly there, which smooths every wave; check the bore, or "
                 "use a shorter time_step");
  }
  if (!grid.unresolved.empty()) {
    journal.warn(fmt::format(
        "an event is quicker than a wave in {}, which is shorter than one reach, so the surge "
        "there is too low; use a time_step of {:.2g} s or less, or give the event its true time",
        journal.list(grid.unresolved), grid.step_needed));
  }
  if (lumped.length > 0.1 * total) {
    journal.warn(fmt::format(
        "a time_step of {:.3g} s is too long for {:.3g} % of the pipe length, in which no wave is "
        "resolved; use a shorter one, or leave it out",
        grid.step, 100 * lumped.length / total));
  }
}

}  // namespace pipewave::solver
