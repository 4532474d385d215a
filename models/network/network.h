// From the model as it is drawn to the network as it is solved.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "models/network/model.h"

namespace pipewave {

/// A drawn pipe that is solved in pieces: between the nodes along it, and before a valve at its
/// end.
struct DividedPipe {
  struct Piece {
    std::size_t link = 0;
    double start = 0;  // along the drawn pipe
  };

  std::vector<Piece> pieces;  // the first has the pipe's own index
  std::optional<std::size_t> valve;
};

/// The part of a leg that lies in one piece. Its probes stand evenly from end to end.
struct LegPart {
  static constexpr std::size_t kProbes = 5;

  std::size_t leg = 0;
  std::size_t first_probe = 0;
};

/// A model with all that its elements mean for their neighbours. Solvers know only this.
/// Its nodes and links keep the indices that they have in the model; further ones follow them.
struct Network : System {
  /// With no pipe divided, as results show it.
  [[nodiscard]] const Network& as_drawn() const { return drawn ? *drawn : *this; }
  /// The piece at a drawn link's `to` end.
  [[nodiscard]] std::size_t last_piece(std::size_t link) const;

  std::vector<Element> unbuilt;     // pipes that are closed for being too fine to pass anything
  std::size_t recorded_probes = 0;  // the first ones; the rest watch legs and the velocity
  std::vector<LegPart> leg_parts;
  std::map<std::size_t, DividedPipe> divided;  // by drawn link
  std::shared_ptr<const Network> drawn;        // if any is divided
};

/// The model's devices are left as they are: those that their place changes are copied.
[[nodiscard]] Network lay_out(Model model);

}  // namespace pipewave
