#include "solver/core/survey.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "models/pipe.h"
#include "solver/core/table_builder.h"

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

}  // namespace

Survey::Survey(const Plant& plant)
    : plant_(plant), heads_(initial_extremes(plant)), ranges_(plant) {
  const Model& model = plant.model;
  for (const Node& node : model.nodes) floors_.push_back(node.elevation);
  std::int64_t row = -1;
  for (std::size_t link = 0; link < model.links.size(); ++link) {
    const Pipe* pipe = model.links[link].device->pipe();
    if (pipe == nullptr) continue;
    ++row;
    const bool curved = pipe->data().draw_off != 0 || model.medium.fluid.gas;
    if (pipe->data().profile.empty() && !curved) continue;
    for (const Curve::Knot& knot : places_along(model.profile(model.links[link]), curved)) {
      const double head = plant.links[link].head_along(knot.x);
      corners_.push_back({link, row, knot});
      heads_.push_back({head, head, head});
      floors_.push_back(knot.y);
    }
  }
  // A place that starts below vapour pressure has had its warning.
  for (std::size_t i = 0; i < floors_.size(); ++i) {
    floors_[i] += model.medium.vapour_head();
    if (heads_[i].initial < floors_[i]) floors_[i] = -HUGE_VAL;
  }
}

void Survey::read(Values& values) const {
  values.clear();
  for (const Site& site : plant_.sites) values.push_back(site.head);
  for (const Corner& corner : corners_)
    values.push_back(plant_.links[corner.link].head_along(corner.place.x));
  for (std::size_t i = 0; i < ranges_.size(); ++i) values.push_back(ranges_.value(i));
}

void Survey::include(double time, std::size_t index, double value) {
  if (index >= heads_.size()) {
    ranges_.range(index - heads_.size()).include(time, value);
    return;
  }
  heads_[index].include(time, value);
  if (value < floors_[index] && (!onset_ || time < onset_->time)) onset_ = {time, index};
}

void Survey::include(double time, const Values& values) {
  for (std::size_t i = 0; i < values.size(); ++i) include(time, i, values[i]);
}

void Survey::include_peaks(double from, double to, const Values& start, const Values& middle,
                           const Values& end) {
  for (std::size_t i = 0; i < middle.size(); ++i) {
    const double slope = (end[i] - start[i]) / 2;
    const double bend = start[i] - 2 * middle[i] + end[i];
    if (std::abs(slope) >= std::abs(bend)) continue;
    const double offset = -slope / bend;
    include(std::lerp(from, to, (1 + offset) / 2), i, middle[i] + slope * offset / 2);
  }
}

void Survey::warn_of_boiling(Journal& journal) const {
  const Model& model = plant_.model;
  std::string place;
  std::string_view advice =
      "no cavity is modelled in this analysis, so use water_hammer for what follows";
  if (onset_->index < model.nodes.size()) {
    place = "at " + model.label({Element::Kind::node, onset_->index});
    if (model.nodes[onset_->index].device) {
      advice =
          "if it has run empty, air would enter and drain the pipe, which is taken to stay full";
    }
  } else {
    const Corner& corner = corners_[onset_->index - model.nodes.size()];
    place = fmt::format("in {}, {:.6g} m along", model.label({Element::Kind::link, corner.link}),
                        corner.place.x);
  }
  journal.warn(
      fmt::format("cavitation: by t = {:.6g} s the pressure is below vapour pressure {}; {}",
                  onset_->time, place, advice));
}

void Survey::write(const Run& run) {
  if (onset_) warn_of_boiling(run.journal);
  const std::size_t nodes = plant_.sites.size();
  run.outcome.tables.push_back(extremes_table(plant_.model, std::span(heads_).first(nodes)));
  ranges_.write(run.outcome);
  if (corners_.empty()) return;
  const TableBuilder columns(run.outcome.tables.emplace_back(Table{"envelope"}), corners_.size());
  columns.add("link", "1", "row of the pipes table", [&](auto i) { return corners_[i].row; });
  columns.add("distance", "m", "distance from the from node",
              [&](auto i) { return corners_[i].place.x; });
  columns.add("elevation", "m", "elevation", [&](auto i) { return corners_[i].place.y; });
  columns.add("head_initial", "m", "head at t = 0",
              [&](auto i) { return heads_[nodes + i].initial; });
  columns.add("head_max", "m", "highest head", [&](auto i) { return heads_[nodes + i].highest; });
  columns.add("head_min", "m", "lowest head", [&](auto i) { return heads_[nodes + i].lowest; });
}

}  // namespace pipewave::solver
