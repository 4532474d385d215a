#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <vector>

#include "models/network/links_at.h"
#include "solver/plant/journal.h"
#include "solver/plant/plant.h"

namespace pipewave::solver {

/// A surge below this many metres is passed over.
inline constexpr double kLeastSurge = 5;

/// a·ΔV/g, at a usual wave speed if the pipe has none.
[[nodiscard]] double joukowsky_head(const Pipe& pipe, double flow_change, const Medium& medium);

/// Notices changes that are too quick for a rigid column, whose waves take no time.
class QuickChanges {
 public:
  explicit QuickChanges(const Plant& plant);

  /// Judges an event that has fired against the time 2L/a of the line that it acts on.
  void judge(double time, const Event& event);
  /// Judges a pipe whose flow a device has changed at once.
  void judge_jump(double time, const Component& pipe, double change);
  void write(Journal& journal) const;

 private:
  struct Quick {
    double time;
    Element subject;
    double duration;
    double period;
  };
  struct Jump {
    double time;
    Element pipe;
    double head;
  };

  /// The time in which a wave from a node reaches a free surface, or else the farthest end.
  [[nodiscard]] double travel_from(std::size_t node, Element source) const;

  const Plant& plant_;
  LinksAt links_at_;
  std::set<const Event*> judged_;
  std::vector<Quick> quick_;
  std::optional<Jump> jump_;
};

}  // namespace pipewave::solver
