#include "solver/steady/steady.h"

#include <fmt/format.h>

#include <algorithm>

#include "models/errors.h"
#include "models/pipe/pipe.h"

namespace pipewave::solver {
namespace {

class SteadyState final : public Method {
 public:
  explicit SteadyState(Rows& rows) : rows_(rows) {}

  [[nodiscard]] double expected_rows() const override { return 1; }
  [[nodiscard]] double time() const override { return 0; }
  [[nodiscard]] double share_done() const override { return 1; }
  void advance() override {}
  void record() override { rows_.record(0); }

 private:
  Rows& rows_;
};

}  // namespace

std::unique_ptr<Method> steady_state(const Run& run) {
  return std::make_unique<SteadyState>(run.rows);
}

void balance(Skeleton& skeleton, const Network& network, const Journal& journal) {
  const Circuit::Result result = skeleton.solve();
  if (result == Circuit::Result::solved) return;
  const std::string unbalanced =
      network.operation.epanet_rules
          ? "; no unbalanced state is reported, even under UNBALANCED CONTINUE"
          : "";
  if (result == Circuit::Result::switching) {
    throw SolveError(
        "the steady state did not converge: these keep switching: " +
        journal.list(skeleton.circuit().culprits(result)) +
        "; their settings may contradict each other, so change one, or fix its status" +
        unbalanced);
  }
  throw SolveError(fmt::format(
      "the steady state did not converge: {} is furthest from balance; check that every path "
      "between fixed heads has some loss{}",
      network.label(skeleton.circuit().culprits(result).at(0)), unbalanced));
}

void refuse_starved(const std::vector<Element>& starved, const Journal& journal) {
  throw SolveError(fmt::format(
      "there is no steady state: the flow is fixed at {}, but no open path leads from there to a "
      "reservoir or tank",
      journal.list(starved)));
}

void warn_of_boiling_start(const Plant& plant, Journal& journal) {
  const Network& network = plant.network;
  const double vapour = network.medium.vapour_head();
  std::vector<Element> nodes;
  for (std::size_t node = 0; node < plant.sites.size(); ++node) {
    if (plant.sites[node].head - network.nodes[node].elevation < vapour) {
      nodes.push_back({Element::Kind::node, node});
    }
  }
  std::vector<Element> pipes;
  for (const Component& link : plant.links) {
    const Pipe* pipe = link.pipe();
    if (pipe == nullptr || link.shut()) continue;
    const auto boils = [&](const Curve::Knot& knot) {
      return link.head_along(knot) - knot.y < vapour;
    };
    if (std::ranges::any_of(pipe->data().profile.knots(), boils)) pipes.push_back(link.element);
  }
  const auto warn = [&](std::string_view where, const std::vector<Element>& elements) {
    if (elements.empty()) return;
    journal.warn(fmt::format(
        "cavitation: the steady state is below vapour pressure {} {}; the liquid could not stand "
        "there, and no cavity is modelled at those places",
        where, journal.list(elements)));
  };
  warn("at", nodes);
  warn("along", pipes);
}

}  // namespace pipewave::solver
