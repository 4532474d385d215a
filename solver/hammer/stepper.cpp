#include "solver/hammer/stepper.h"

#include <fmt/format.h>

#include <utility>

#include "models/errors.h"

namespace pipewave::solver {

Stepper::Stepper(Plant& plant, Journal& journal, const Grid& grid, const DistrictOptions& options,
                 const ThreadOptions& workers)
    : plant_(plant),
      step_(grid.step),
      workers_(workers),
      kernels_(best_kernels()),
      boiling_(plant.network, journal),
      graph_(plant, grid),
      incidence_(graph_),
      districts_(make_districts(graph_, plant, options)),
      slots_(graph_, plant, incidence_, districts_, kernels_.lanes),
      packed_(graph_.lines, Probes::cuts(plant.network, graph_), slots_.of, slots_.count,
              districts_, kernels_, boiling_.clamps(), workers_),
      junctions_(graph_, plant, incidence_, slots_, packed_, kernels_, step_, boiling_),
      clusters_(graph_, plant, incidence_, districts_, slots_, packed_, step_, journal, boiling_),
      probes_(plant, graph_, slots_, packed_, boiling_),
      friction_(graph_, districts_, slots_, packed_),
      pockets_(plant, graph_, packed_, step_),
      boiled_(districts_.count) {
  fixed_extremes_.reserve(plant.sites.size());
  for (const Site& site : plant.sites) fixed_extremes_.push_back(Extreme::of(site.head));
  for (std::size_t joint = 0; joint < graph_.joints.size(); ++joint) {
    const std::size_t slot = slots_.of[joint];
    packed_.values(0)[slot] = packed_.values(1)[slot] = graph_.joints[joint].initial_head;
  }
}

void Stepper::take_in_changes(double time) {
  double* values = packed_.values(taken_ + 1);
  for (const std::size_t node : moved_) values[slots_.of[node]] = plant_.sites[node].head;
  moved_.clear();
  for (const auto [kind, index] : plant_.touched) {
    if (kind == Element::Kind::link) {
      graph_.refresh(index);
      clusters_.refresh_link(index);
    } else if (plant_.sites[index].fixed) {
      values[slots_.of[index]] = plant_.sites[index].head;
      fixed_extremes_[index].include(time, plant_.sites[index].head);
      moved_.push_back(index);
    } else if (slots_.is_plain(index)) {
      junctions_.refresh(slots_.of[index]);
    } else {
      clusters_.refresh_joint(index);
    }
  }
  plant_.touched.clear();
}

void Stepper::solve_joints(std::size_t district, std::size_t step) {
  const double time = static_cast<double>(step) * step_;
  double* values = packed_.values(step);
  if (districts_.span > 0 && step > 1 && (step - 1) % districts_.span == 0) {
    packed_.renew_halos(district, step - 1);
  }
  junctions_.solve(district, time, values, boiled_[district]);
  clusters_.solve(district, time, values, boiled_[district]);
  friction_.read(district, values);
}

void Stepper::log_boiling(std::size_t district) {
  for (const BoilingChange& change : boiled_[district]) boiling_.add(change);
  boiled_[district].clear();
}

void Stepper::step() {
  const double time = static_cast<double>(taken_ + 1) * step_;
  if (!plant_.touched.empty() || !moved_.empty()) take_in_changes(time);
  solve_joints(0, taken_ + 1);
  packed_.advance(0, taken_ + 1, workers_);
  probes_.read(packed_.values(++taken_));
  pockets_.follow();
  log_boiling(0);
  // The last change comes in the step after its event ends, and must find the step before taken.
  const bool together = time <= districts_.together + 2 * step_ && districts_.together >= 0;
  if (districts_.span > 0 && (together || taken_ % districts_.span == 0)) catch_up();
}

void Stepper::catch_up() {
  const std::size_t first = std::exchange(all_taken_, taken_) + 1;
  if (first > taken_) return;
  const auto run_parts = [&](std::size_t begin, std::size_t end) {
    const double work = packed_.work(begin, end) * static_cast<double>(taken_ + 1 - first);
    workers_.run(end - begin, work, [&](std::size_t index) {
      const std::size_t part = begin + index;
      for (std::size_t step = first; step <= taken_; ++step) {
        if (part < districts_.count) solve_joints(part, step);
        packed_.advance(part, step);
      }
    });
  };
  run_parts(1, districts_.count);
  for (std::size_t district = 1; district < districts_.count; ++district) log_boiling(district);
  run_parts(districts_.count, districts_.parts);
}

void Stepper::show_node(std::size_t node) {
  Site& site = plant_.sites[node];
  if (site.fixed) return;
  if (districts_.of_joint[node] > 0) catch_up();
  const std::size_t slot = slots_.of[node];
  site.head = packed_.values(taken_)[slot];
  site.cavity_volume =
      slots_.is_plain(node) ? junctions_.cavity_volume(slot) : clusters_.cavity_volume(node);
}

void Stepper::show_link(std::size_t link) {
  Branch& branch = plant_.links[link];
  if (districts_.of_joint[branch.from] + districts_.of_joint[branch.to] > 0) catch_up();
  Point& point = branch.point;
  const std::size_t index = graph_.line_of[link];
  if (index == kDatum) {
    point.head_from = packed_.values(taken_)[slots_.of[branch.from]];
    point.head_to = packed_.values(taken_)[slots_.of[branch.to]];
    const auto pieces = graph_.pieces.find(link);
    plant_.flow_to[link] =
        (pieces == graph_.pieces.end() ? branch : *pieces->second.back().branch).point.flow;
    return;
  }
  const Line& line = graph_.lines[index];
  const double* values = packed_.values(taken_);
  const double from = values[slots_.of[line.from]] - 2 * values[packed_.arrival(index, 0)];
  const double to = 2 * values[packed_.arrival(index, 1)] - values[slots_.of[line.to]];
  point.flow = from / line.impedance;
  plant_.flow_to[link] = to / line.impedance;
}

void Stepper::check_finite() const {
  if (const auto line = packed_.broken_line(taken_ + 1)) {
    throw SolveError(fmt::format(
        "by t = {:.6g} s, the heads in {} are no longer numbers; its friction needs a shorter "
        "time_step",
        time(), plant_.network.label({Element::Kind::link, graph_.lines[*line].link})));
  }
}

void Stepper::finish() {
  try {
    catch_up();
  } catch (const SolveError&) {  // NOLINT(bugprone-empty-catch)
    // Only a run that has failed leaves districts behind, and it has told its cause.
  }
  packed_.finish(taken_, workers_);
  if (const auto onset = packed_.first_onset()) {
    const Line& line = graph_.lines[onset->line];
    boiling_.first_in_pipes(static_cast<double>(onset->step) * step_, line.link,
                            line.distance(onset->point));
  }
}

Paths Stepper::paths() const {
  Paths paths;
  packed_.count_paths(paths);
  clusters_.count_paths(paths);
  return paths;
}

double Stepper::largest_cavity(std::size_t joint) const {
  const Joint& here = graph_.joints[joint];
  if (here.fixed) return 0;
  const double boiled = slots_.is_plain(joint) ? junctions_.largest_cavity(slots_.of[joint])
                                               : clusters_.largest_cavity(joint);
  return boiled > 0 || here.gas == 0 ? boiled : here.gas / (extreme(joint).lowest - here.floor);
}

Extreme Stepper::extreme(std::size_t joint) const {
  if (graph_.joints[joint].fixed) return fixed_extremes_[joint];
  return slots_.is_plain(joint) ? junctions_.extreme(slots_.of[joint]) : clusters_.extreme(joint);
}

}  // namespace pipewave::solver
