#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include "models/pipe/pipe.h"
#include "solver/observers/observers.h"

namespace pipewave::solver {
namespace {

constexpr double kStillReynolds = 1e-3;
/// After the start, a pipe is judged only while it loses this many metres, and this share of what
/// it has lost at most. Every swing passes through flows at which no law matters.
constexpr double kLeastLoss = 0.1;
constexpr double kLeastShare = 0.5;
/// Frozen friction is wrong if it misses by this share in pipes whose misses sum to this many
/// metres.
constexpr double kFrozenShare = 0.1;
constexpr double kFrozenMiss = 1;

struct Watched {
  const Component* link;
  double frozen = 0;            // the resistance that it keeps, if any
  bool laminar_weight = false;  // of its unsteady friction
  bool overdamped = false;
  double most_loss = 0;
  bool outside = false;
  bool laminar = false;
  bool missed = false;
};

class FrictionDoubts final : public Observer {
 public:
  FrictionDoubts(const Plant& plant, Journal& journal)
      : journal_(journal), elastic_(plant.network.analysis.type == Analysis::Type::water_hammer) {
    const bool freezes = elastic_ && plant.network.analysis.friction == Analysis::Friction::steady;
    const bool weighs = elastic_ && plant.network.analysis.friction == Analysis::Friction::unsteady;
    for (const Component& link : plant.links) {
      const Pipe* pipe = link.pipe();
      if (pipe == nullptr) continue;
      const double frozen =
          freezes && !pipe->quadratic() ? pipe->frozen_resistance(link.point.flow).value_or(0) : 0;
      const bool laminar_weight = weighs && pipe->reynolds(link.point.flow) <= kLaminarReynolds;
      if (frozen > 0 || laminar_weight || pipe->data().has_fittings ||
          has_range(pipe->data().friction.law))
        watched_.push_back({&link, frozen, laminar_weight});
    }
    wants_surveys = !watched_.empty();
  }

  void see(double time, Instant instant) override {
    if (started_ && instant != (elastic_ ? Instant::survey : Instant::step_end)) return;
    double missed = 0;
    std::vector<Watched*> missing;
    for (Watched& entry : watched_) {
      const double flow = entry.link->point.flow;
      const double loss = std::abs(entry.link->pipe()->head_loss(flow).value);
      entry.most_loss = std::max(entry.most_loss, loss);
      if (!started_ || loss > std::max(kLeastLoss, kLeastShare * entry.most_loss))
        judge_range(entry);
      entry.overdamped =
          entry.overdamped || (entry.laminar_weight && loss > kFrozenMiss &&
                               entry.link->pipe()->reynolds(flow) > kTurbulentReynolds);
      const double miss = std::abs(entry.frozen * flow * flow - loss);
      if (entry.frozen == 0 || miss <= kFrozenShare * entry.most_loss) continue;
      missed += miss;
      missing.push_back(&entry);
    }
    started_ = true;
    if (missed <= kFrozenMiss) return;
    for (Watched* entry : missing) entry->missed = true;
    if (worst_miss_ == 0) first_miss_ = time;
    worst_miss_ = std::max(worst_miss_, missed);
  }

  void finish(RunResult& /*result*/) override {
    for (const auto& [law, pipes] : outside_) {
      journal_.warn(fmt::format(
          "the friction law {} is for {}; the flow is outside that range in {}; leave the law out "
          "to use Colebrook's",
          kFrictionLaws.at(static_cast<std::size_t>(law.first)), law.second, journal_.list(pipes)));
    }
    if (const std::vector<Element> pipes = having(&Watched::laminar); !pipes.empty()) {
      journal_.warn(
          fmt::format("the flow is laminar in {}, where fittings lose more than their turbulent "
                      "coefficients say; "
                      "\"pipewave calc fitting\" gives a loss for a Reynolds number",
                      journal_.list(pipes)));
    }
    if (const std::vector<Element> pipes = having(&Watched::overdamped); !pipes.empty()) {
      journal_.warn(
          "unsteady friction keeps the laminar weight of its start in " + journal_.list(pipes) +
          ", but the flow turns turbulent, so waves are damped too much; use quasi_steady");
    }
    if (worst_miss_ == 0) return;
    journal_.warn(
        fmt::format("by t = {:.6g} s, the flow in {} is so far from its start that friction: "
                    "steady misses up to {:.3g} m of loss; use quasi_steady",
                    first_miss_, journal_.list(having(&Watched::missed)), worst_miss_));
  }

 private:
  void judge_range(Watched& entry) {
    const PipeData& data = entry.link->pipe()->data();
    const double reynolds = entry.link->pipe()->reynolds(entry.link->point.flow);
    if (reynolds < kStillReynolds) return;
    entry.laminar = entry.laminar || (data.has_fittings && reynolds <= kLaminarReynolds);
    const std::string_view range = broken_range(data.friction.law, reynolds,
                                                data.friction.value / data.diameter, data.diameter);
    if (!range.empty() && !std::exchange(entry.outside, true))
      outside_[{data.friction.law, range}].push_back(entry.link->element);
  }

  [[nodiscard]] std::vector<Element> having(bool Watched::* mark) const {
    std::vector<Element> pipes;
    for (const Watched& entry : watched_) {
      if (entry.*mark) pipes.push_back(entry.link->element);
    }
    return pipes;
  }

  Journal& journal_;
  bool elastic_;
  bool started_ = false;
  std::vector<Watched> watched_;
  std::map<std::pair<FrictionLaw, std::string_view>, std::vector<Element>> outside_;
  double first_miss_ = 0;
  double worst_miss_ = 0;
};

}  // namespace

std::unique_ptr<Observer> friction_doubts(const Plant& plant, Journal& journal) {
  auto observer = std::make_unique<FrictionDoubts>(plant, journal);
  return observer->wants_surveys ? std::move(observer) : nullptr;
}

}  // namespace pipewave::solver
