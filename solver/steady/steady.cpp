#include "solver/steady/steady.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/errors.h"
#include "models/pipe.h"

namespace pipewave::solver {

SteadySolver::SteadySolver(Plant& plant, Journal& journal)
    : plant_(plant), journal_(journal), place_(plant.sites.size()) {
  std::size_t count = 0;
  for (std::size_t node = 0; node < place_.size(); ++node) {
    if (!plant.sites[node].fixed) place_[node] = count++;
  }
  const std::size_t free_count = count;
  for (std::size_t node = 0; node < place_.size(); ++node) {
    if (plant.sites[node].fixed) place_[node] = count++;
  }
  std::vector<Circuit::Link> links;
  links.reserve(plant.links.size() + plant.attachments.size());
  for (Branch& link : plant.links) links.push_back({&link, place_[link.from], place_[link.to]});
  for (Branch& branch : plant.attachments) links.push_back({&branch, place_[branch.from], count});
  circuit_.emplace(std::vector<Circuit::Node>(count + 1), free_count, links);
}

void SteadySolver::solve() {
  for (std::size_t node = 0; node < place_.size(); ++node) {
    circuit_->nodes[place_[node]] = {.head = plant_.sites[node].head,
                                     .supply = -plant_.draw(node).fixed};
  }
  const Circuit::Result result = circuit_->solve(0);
  if (result == Circuit::Result::switching) {
    throw SolveError("the steady state did not converge: these keep switching: " +
                     journal_.list(circuit_->culprits(result)));
  }
  if (result == Circuit::Result::diverged) {
    throw SolveError(fmt::format(
        "the steady state did not converge: {} is furthest from balance; check that every path "
        "between fixed heads has some loss",
        plant_.model.label(circuit_->culprits(result).at(0))));
  }
  for (std::size_t node = 0; node < place_.size(); ++node) {
    plant_.sites[node].head = circuit_->nodes[place_[node]].head;
  }
  const std::vector<std::size_t> starved = circuit_->starved();
  if (starved.empty()) return;
  std::vector<Element> thirsty;
  std::vector<Element> others;
  for (std::size_t node = 0; node < place_.size(); ++node) {
    if (!std::ranges::binary_search(starved, place_[node])) continue;
    (plant_.sites[node].demand != 0 ? thirsty : others).push_back({Element::Kind::node, node});
  }
  throw SolveError(fmt::format(
      "there is no steady state: the flow is fixed at {}, but no open path leads from there to a "
      "reservoir or tank",
      journal_.list(thirsty.empty() ? others : thirsty)));
}

void warn_of_boiling_start(const Plant& plant, Journal& journal) {
  const Model& model = plant.model;
  const double vapour = model.medium.vapour_head();
  std::vector<Element> nodes;
  for (std::size_t node = 0; node < plant.sites.size(); ++node) {
    if (plant.sites[node].head - model.nodes[node].elevation < vapour) {
      nodes.push_back({Element::Kind::node, node});
    }
  }
  std::vector<Element> pipes;
  for (const Branch& link : plant.links) {
    const Pipe* pipe = link.device->pipe();
    if (pipe == nullptr || link.shut()) continue;
    const auto boils = [&](const Curve::Knot& knot) {
      const double share = knot.x / pipe->data().length;
      return std::lerp(link.point.head_from, link.point.head_to, share) - knot.y < vapour;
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
