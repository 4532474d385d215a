#pragma once

#include <cstddef>
#include <limits>
#include <memory>

#include "models/device.h"
#include "models/event.h"

namespace pipewave::solver {

/// Where a node's own device leads: no node, and a head of 0.
inline constexpr std::size_t kDatum = std::numeric_limits<std::size_t>::max();

/// A device in a run, with what every device shares: a status, and a seat against reverse flow.
struct Branch {
  Element element;
  std::size_t from = 0;
  std::size_t to = kDatum;
  std::unique_ptr<Device> device;
  Point point;
  bool closed = false;
  bool forward = true;  // the directions in which flow may pass
  bool backward = true;
  bool seated = false;
  bool seat_at_to = false;   // where an elastic pipe has its seat
  bool check_valve = false;  // whether seating is logged

  [[nodiscard]] bool shut() const { return closed || seated; }
  [[nodiscard]] bool one_way() const { return !forward || !backward; }
  [[nodiscard]] Dual balance() const {
    if (shut()) return point.carrying(0);
    return (point.flow < 0 ? backward : forward) ? device->balance(point) : balance_past_seat();
  }
  /// The head inside a pipe whose water moves as one.
  [[nodiscard]] double head_along(double distance) const;

  /// Forbids flow against `direction`, unless that is 0.
  void confine(int direction) {
    forward = forward && direction >= 0;
    backward = backward && direction <= 0;
  }

  /// The device's guards, then the seat's.
  [[nodiscard]] int guard_count() const { return device->guard_count() + 1; }
  [[nodiscard]] double guard(int index) const;
  void cross(int index);
  /// The first guard that is negative, or −1.
  [[nodiscard]] int violated_guard() const;

 private:
  [[nodiscard]] double seat_guard() const;
  [[nodiscard]] Dual balance_past_seat() const;
};

/// A branch's modes at one moment, to tell later what has happened to it.
class Modes {
 public:
  explicit Modes(const Branch& branch)
      : branch_(&branch), seated_(branch.seated), mode_(branch.device->mode()) {}

  [[nodiscard]] const Branch& branch() const { return *branch_; }
  [[nodiscard]] Happening seat_happening() const;
  [[nodiscard]] Happening device_happening() const;

 private:
  const Branch* branch_;
  bool seated_;
  int mode_;
};

}  // namespace pipewave::solver
