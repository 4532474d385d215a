#include "io/case/planned.h"

#include <algorithm>
#include <string>

#include "io/input/text.h"

namespace pipewave::io {
namespace {

struct Planned {
  std::string_view scope;
  std::string_view words;
};

// Remove a word when its feature is built.
constexpr Planned kPlanned[] = {
    {"fluid", "gas_constant heat_ratio"},
    {"fluid.name", "air natural_gas"},
    {"node.type", "receiver"},
    {"link.type", "displacement_pump"},

    {"pipe", "width height material fittings draw_off low_velocity_correction"},
    {"pipe.friction_law", " altshul blasius shifrinson nikuradse konakov shevelev zones"},

};

}  // namespace

bool is_planned(std::string_view scope, std::string_view word) {
  if (word.find(' ') != std::string_view::npos) return false;
  const std::string sought = ' ' + folded(word) + ' ';
  return std::ranges::any_of(kPlanned, [&](const Planned& planned) {
    return planned.scope == scope &&
           (' ' + std::string(planned.words) + ' ').find(sought) != std::string::npos;
  });
}

}  // namespace pipewave::io
