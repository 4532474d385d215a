// A piece of equipment: its law, its settings and its gauges. Each part of a solver is handed only
// the one of those that it needs.
#pragma once

#include <cmath>
#include <memory>

#include "models/device/basin.h"
#include "models/device/gauges.h"
#include "models/device/law.h"
#include "models/device/settings.h"

namespace pipewave {

class Pipe;

/// Where a link stands in its network.
struct Surroundings {
  double from_elevation = 0;
  double to_elevation = 0;
  int free_jets = 0;            // at how many ends it discharges into the air
  double gas_growth = 1;        // by which a gas's loss along a pipe exceeds that at the datum
  double pipe_area = HUGE_VAL;  // of the pipes that limit the flow of a device
  bool store_at_from = false;   // with no pipe between, in an analysis whose pipes store nothing
  bool store_at_to = false;
};

/// A model holds devices as prototypes; a run changes the settings and modes of its own clones.
class Device : public Law, public Settings, public Gauges {
 public:
  [[nodiscard]] virtual std::unique_ptr<Device> clone() const = 0;

  /// Called once, on a link's device, when the network is laid out.
  virtual void place(const Surroundings& /*surroundings*/) {}
  /// Sets the states and the mode from which the steady state is sought.
  virtual void initialise(Point& /*point*/) {}
  /// Takes the steady state as the start of a run: sizes what was left open, and sets states.
  /// The point must still balance afterwards. Throws std::domain_error if it cannot be used.
  virtual void start(Point& /*point*/, Remarks& /*remarks*/) {}

  [[nodiscard]] virtual const Pipe* pipe() const { return nullptr; }
  [[nodiscard]] virtual Basin* basin() { return nullptr; }
  [[nodiscard]] virtual bool has_free_surface() const { return false; }
  /// Whether it lets air in below atmospheric pressure. The pocket is its `volume`.
  [[nodiscard]] virtual bool admits_air() const { return false; }
  /// Whether a link's device is there to let water out.
  [[nodiscard]] virtual bool relieves() const { return false; }
  /// Whether it is a valve for a liquid, and has no recovery factor to say when it chokes.
  [[nodiscard]] virtual bool ignores_choking() const { return false; }
  /// Whether a node's device gives the steady state a head, as a reservoir does.
  [[nodiscard]] virtual bool sets_head() const { return false; }
};

/// Gives a device its clone().
template <class Derived, class Base = Device>
class Cloned : public Base {
 public:
  using Base::Base;
  [[nodiscard]] std::unique_ptr<Device> clone() const override {
    return std::make_unique<Derived>(static_cast<const Derived&>(*this));
  }
};

}  // namespace pipewave
