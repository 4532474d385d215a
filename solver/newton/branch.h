#pragma once

#include <cstddef>
#include <limits>

#include "models/device/law.h"
#include "models/network/signal.h"

namespace pipewave::solver {

/// Where a node's own device leads: no node, and a head of 0.
inline constexpr std::size_t kDatum = std::numeric_limits<std::size_t>::max();

/// A law between two nodes, with what every law shares: a status, and a seat against reverse flow.
struct Branch {
  Element element;
  std::size_t from = 0;
  std::size_t to = kDatum;
  Law* law = nullptr;
  Point point;
  bool closed = false;
  bool forward = true;  // the directions in which flow may pass
  bool backward = true;
  bool seated = false;
  bool seat_at_to = false;   // where an elastic pipe has its seat
  bool lifts_once = false;   // whether its seat is gone once it has lifted
  bool check_valve = false;  // whether seating is logged

  [[nodiscard]] bool shut() const { return closed || seated; }
  [[nodiscard]] bool one_way() const { return !forward || !backward; }
  [[nodiscard]] Dual balance() const {
    if (shut()) return point.carrying(0);
    return (point.flow < 0 ? backward : forward) ? law->balance(point) : balance_past_seat();
  }

  /// Forbids flow against `direction`, unless that is 0.
  void confine(int direction) {
    forward = forward && direction >= 0;
    backward = backward && direction <= 0;
  }

  /// The device's guards, then the seat's.
  [[nodiscard]] int guard_count() const { return law->guard_count() + 1; }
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
      : branch_(&branch), seated_(branch.seated), mode_(branch.law->mode()) {}

  [[nodiscard]] const Branch& branch() const { return *branch_; }
  [[nodiscard]] Notice seat_notice() const;
  [[nodiscard]] Notice device_notice() const;

 private:
  const Branch* branch_;
  bool seated_;
  int mode_;
};

}  // namespace pipewave::solver
