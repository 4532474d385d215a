#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "solver/observers/observers.h"

namespace pipewave::solver {
namespace {

constexpr double kNoticeableShare = 0.1;

class ShortDeliveries final : public Observer {
 public:
  ShortDeliveries(const Plant& plant, Journal& journal) : journal_(journal) {
    std::vector<bool> taken(plant.sites.size());
    for (const Event& event : plant.network.events) {
      if (event.quantity != Quantity::demand || taken[event.subject.index]) continue;
      const Site& site = plant.sites[event.subject.index];
      const auto& knots = event.change.table.knots();
      const double most =
          knots.empty() ? event.change.target : std::ranges::max(knots, {}, &Curve::Knot::y).y;
      const bool follows =
          site.root_pressure > 0 || (site.tap != nullptr && site.limiter == nullptr);
      if (!follows || most <= std::max(site.demand, 0.0)) continue;
      taken[event.subject.index] = true;
      subjects.push_back(event.subject);
      accounts_.push_back({&site, std::max(site.demand, 0.0)});
    }
  }

  void see(double time, Instant instant) override {
    if (instant != Instant::step_end) return;
    const double seconds = time - std::exchange(time_, time);
    for (auto& [site, usual, asked, given] : accounts_) {
      if (site->demand <= usual) continue;
      asked += seconds * site->demand;
      given +=
          seconds * (site->tap != nullptr
                         ? site->tap->point.flow
                         : site->demand * std::sqrt(std::max(site->head - site->elevation, 0.0)) /
                               site->root_pressure);
    }
  }

  void finish(RunResult& /*result*/) override {
    std::vector<Element> cut;
    double worst = 0;
    for (std::size_t i = 0; i < accounts_.size(); ++i) {
      const double share = 1 - accounts_[i].given / accounts_[i].asked;
      if (!(share >= kNoticeableShare)) continue;
      cut.push_back(subjects[i]);
      worst = std::max(worst, share);
    }
    if (cut.empty()) return;
    journal_.warn(
        fmt::format("up to {:.0f} % of the demand that an event raises at {} goes undelivered, "
                    "because it follows the pressure; demand_law: fixed takes all of it",
                    100 * worst, journal_.list(cut)));
  }

 private:
  struct Account {
    const Site* site;
    double usual;
    double asked = 0;
    double given = 0;
  };

  Journal& journal_;
  std::vector<Account> accounts_;
  double time_ = 0;
};

}  // namespace

std::unique_ptr<Observer> short_deliveries(const Plant& plant, Journal& journal) {
  auto observer = std::make_unique<ShortDeliveries>(plant, journal);
  return observer->subjects.empty() ? nullptr : std::move(observer);
}

}  // namespace pipewave::solver
