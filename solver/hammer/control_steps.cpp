#include "solver/hammer/control_steps.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "models/math/disjoint_sets.h"

namespace pipewave::solver {

ControlSteps::ControlSteps(Plant& plant, const LineNetwork& graph, double step)
    : plant_(plant), step_(step) {
  if (plant.loops.empty()) return;
  const std::vector<Joint>& joints = graph.joints;
  DisjointSets clusters(joints.size());
  for (const Circuit::Link& link : graph.couplings) {
    if (!joints[link.from].fixed && !joints[link.to].fixed) clusters.join(link.from, link.to);
  }
  for (const Controller& controller : plant.network.controllers) {
    const Element measured = controller.measured.subject;
    subjects_.insert(subjects_.end(), {measured, controller.driven.subject});
    const Branch& driven = plant.links[controller.driven.subject.index];
    const std::size_t own = clusters.find(joints[driven.from].fixed ? driven.to : driven.from);
    const auto is_near = [&](std::size_t joint) { return clusters.find(joint) == own; };
    Neighbourhood& near = neighbourhoods_.emplace_back();
    near.holds_measured =
        measured.kind == Element::Kind::node
            ? is_near(measured.index)
            : is_near(plant.links[measured.index].from) || is_near(plant.links[measured.index].to);
    double sum = 0;
    for (std::size_t joint = 0; joint < joints.size(); ++joint) {
      const double admittance = joints[joint].admittance + joints[joint].storage / step;
      if (!is_near(joint) || joints[joint].fixed || admittance == 0) continue;
      sum += admittance;
      near.least = 1 / sum;
      near.greatest = std::max(near.greatest, 1 / admittance);
    }
  }
}

double ControlSteps::echo(const Controller& controller, const Neighbourhood& near) {
  if (!near.holds_measured || controller.measures_state()) return 0;
  Component& link = plant_.links[controller.driven.subject.index];
  const Dual balance = link.balance();
  const double push = std::abs(link.response_to(controller.driven.quantity).balance);
  const double by_head = std::max(std::abs(balance.by_from), std::abs(balance.by_to));
  const auto flow = [&](double impedance) {
    const double resistance = std::abs(balance.by_flow) + by_head * impedance;
    return resistance > 0 ? push / resistance : 0;
  };
  if (controller.measured.quantity == Quantity::flow) return flow(near.least);
  // With no pipe about, the whole push may go into the head.
  const double head = near.greatest > 0 ? near.greatest * flow(near.greatest) : push;
  return controller.measured.quantity == Quantity::head
             ? head
             : head * plant_.network.medium.specific_weight();
}

void ControlSteps::advance() {
  for (std::size_t i = 0; i < plant_.loops.size(); ++i) {
    ControlLoop& loop = plant_.loops[i];
    const Controller& controller = loop.controller();
    if (!plant_.is_acting(loop)) continue;
    loop.advance(step_, plant_.error_of(controller), echo(controller, neighbourhoods_[i]));
  }
  for (const ControlLoop& loop : plant_.loops) {
    if (plant_.is_acting(loop)) plant_.set(loop.controller().driven, loop.output());
  }
}

}  // namespace pipewave::solver
