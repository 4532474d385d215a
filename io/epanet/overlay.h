#pragma once

#include "io/input/arena.h"

namespace pipewave::io {

/// The tree of an imported `network` with the additions and changes of the case `study`.
/// Throws InputError if the case changes elements that the network does not have.
[[nodiscard]] Value overlay(Arena& arena, const Value& network, const Value& study);

}  // namespace pipewave::io
