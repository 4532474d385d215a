#include "solver/hammer/hammer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "solver/checks/early_end.h"
#include "solver/hammer/control_steps.h"
#include "solver/hammer/envelope.h"
#include "solver/hammer/film.h"
#include "solver/system/subnormals.h"

namespace pipewave::solver {
namespace {

constexpr double kDefaultFileBytes = 200e6;
constexpr std::size_t kSurveys = 50;
/// Grid-point updates between two looks at progress and at the state's health: a few milliseconds.
constexpr std::size_t kWorkPerCheck = 4'000'000;

double steps_per_row(const Run& run, const Grid& grid, std::size_t row_width) {
  if (!run.rows.wanted()) return static_cast<double>(grid.steps);
  if (const auto& interval = run.plant.network.output.interval) {
    return std::max(1.0, *interval / grid.step);
  }
  const double bytes = 8.0 * static_cast<double>(row_width + 1) * static_cast<double>(grid.steps);
  const double stride = std::ceil(bytes / kDefaultFileBytes);
  if (stride > 1) {
    run.journal.note(fmt::format(
        "one row in {:.0f} steps is kept, to hold the file near 200 MB; extremes and envelope see "
        "every step, and output.interval overrides this",
        stride));
  }
  return stride;
}

Grid reported_grid(const Run& run) {
  Grid grid = make_grid(run.plant, run.numerics);
  report_grid(grid, run.plant.network, run.journal);
  return grid;
}

class WaterHammer final : public Method {
 public:
  WaterHammer(const Run& run, const DistrictOptions& districts, const ThreadOptions& threads)
      : run_(run),
        grid_(reported_grid(run)),
        stepper_(run.plant, run.journal, grid_, districts, threads),
        controls_(run.plant, stepper_.graph(), grid_.step),
        film_(run.plant.network, grid_, stepper_, run.rows.wanted() && !run.rows.nodes().empty()),
        stride_(steps_per_row(run, grid_, run.rows.row_width())),
        steps_per_check_(std::max<std::size_t>(
            16, kWorkPerCheck / (grid_.points + 50 * stepper_.graph().joints.size() + 100))),
        next_check_(steps_per_check_) {}

  [[nodiscard]] double expected_rows() const override {
    return std::ceil(static_cast<double>(grid_.steps) / stride_) + 1;
  }
  [[nodiscard]] double time() const override { return stepper_.time(); }
  [[nodiscard]] double share_done() const override {
    return static_cast<double>(stepper_.steps_taken()) / static_cast<double>(grid_.steps);
  }
  [[nodiscard]] std::size_t steps_between_reports() const override { return steps_per_check_; }

  void advance() override {
    if (!flush_) flush_.emplace();
    const std::size_t step = stepper_.steps_taken() + 1;
    // An event that falls on a step acts just after it, as one at t = 0 does.
    const auto count = static_cast<double>(step);
    for (const Element subject : controls_.subjects()) show(subject);
    if (!controls_.subjects().empty()) controls_.advance();
    run_.timeline.step((count - 1e-6) * grid_.step, count * grid_.step);
    stepper_.step();
    film_.follow();
    for (const Element subject : run_.observers.subjects) show(subject);
    run_.observers.see(time(), Instant::step_end);
    if (step == next_survey_) survey();
    if (step == late_step_) note_late_state();
    if (step == next_check_) {
      next_check_ += steps_per_check_;
      stepper_.check_finite();
    }
    if (count + 0.5 > rows_ * stride_ && step < grid_.steps) record();
  }

  void show(Element element) override {
    if (element.kind == Element::Kind::node) {
      stepper_.show_node(element.index);
    } else if (stepper_.steps_taken() > 0) {
      stepper_.show_link(element.index);
    }
  }

  void conclude() override {
    marched_ = true;
    stepper_.catch_up();
    stepper_.check_finite();
  }

  void record() override {
    for (const std::size_t node : run_.rows.nodes()) show({Element::Kind::node, node});
    for (const std::size_t link : run_.rows.links()) show({Element::Kind::link, link});
    for (const std::size_t link : run_.rows.far_pieces()) show({Element::Kind::link, link});
    run_.rows.record(time());
    ++rows_;
  }

  void finish(RunResult& result) override {
    flush_.reset();
    stepper_.finish();
    report_water_hammer(run_, grid_, stepper_, result);
    result.frames = std::move(film_).frames();
    const bool only_sized = !marched_ && result.status == Status::complete;
    result.steps = static_cast<std::int64_t>(only_sized ? grid_.steps : stepper_.steps_taken());
    result.threads = stepper_.workers().size();
    result.grid = {grid_.step, static_cast<std::int64_t>(grid_.points), stepper_.instruction_set(),
                   stepper_.paths()};
    warn_of_early_end(run_.plant, late_, run_.journal, result);
  }

 private:
  [[nodiscard]] std::size_t survey_after(std::size_t step) const {
    return std::min(grid_.steps, step + std::max<std::size_t>(1, grid_.steps / kSurveys));
  }

  void survey() {
    for (std::size_t link = 0; link < run_.plant.links.size(); ++link) stepper_.show_link(link);
    run_.observers.see(time(), Instant::survey);
    next_survey_ = survey_after(next_survey_);
  }

  void note_late_state() {
    late_.reserve(run_.plant.sites.size());
    for (std::size_t node = 0; node < run_.plant.sites.size(); ++node) {
      if (run_.plant.sites[node].store != nullptr) stepper_.show_node(node);
      late_.push_back({stepper_.extreme(node), run_.plant.sites[node].head});
    }
  }

  const Run& run_;
  Grid grid_;
  Stepper stepper_;
  ControlSteps controls_;
  Film film_;
  double stride_;  // steps for each row
  double rows_ = 0;
  std::size_t steps_per_check_;
  std::size_t next_check_;
  std::size_t next_survey_ = run_.observers.wants_surveys ? survey_after(0) : 0;
  std::size_t late_step_ = static_cast<std::size_t>(kLateShare * static_cast<double>(grid_.steps));
  std::vector<LateState> late_;
  bool marched_ = false;
  std::optional<FlushSubnormals> flush_;
};

}  // namespace

std::unique_ptr<Method> water_hammer(const Run& run, const RunControl& control) {
  const int processors = available_processors();
  return water_hammer(
      run, {},
      {.threads = control.threads > 0 ? std::min(control.threads, processors) : processors});
}

std::unique_ptr<Method> water_hammer(const Run& run, const DistrictOptions& districts,
                                     const ThreadOptions& threads) {
  return std::make_unique<WaterHammer>(run, districts, threads);
}

}  // namespace pipewave::solver
