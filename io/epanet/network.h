// What the readers of the sections share.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "io/epanet/element_ids.h"
#include "io/epanet/file.h"
#include "io/epanet/options.h"
#include "io/epanet/series.h"

namespace pipewave::io::epanet {

enum class NodeKind : std::uint8_t { junction, reservoir, tank };

enum class LinkKind : std::uint8_t {
  pipe,
  checked_pipe,
  pump,
  pressure_valve,
  flow_valve,
  throttle_valve,
  position_valve,
  curve_valve,
};

struct Network {
  File& file;
  Options options;
  Series series;
  ElementIds nodes;
  ElementIds links;
  std::vector<NodeKind> node_kinds;  // from read_nodes()
  std::vector<LinkKind> link_kinds;  // from read_links()
};

/// With [DEMANDS], [EMITTERS], [LEAKAGE] and [COORDINATES].
void read_nodes(Network& network);
/// With [STATUS] and [ENERGY].
void read_links(Network& network);
/// The unit of a pump's speed or a valve's setting.
[[nodiscard]] FileUnit setting_unit(const Network& network, LinkKind kind);

/// A status word as a case spells it, or nothing if it is not one.
[[nodiscard]] std::string_view status_named(std::string_view word);
/// Adds the keys that give a link the status or the setting `change`.
void read_action(Network& network, std::string_view link, std::string_view change, Children& keys);
/// The fixed head of a reservoir, in the file's unit.
[[nodiscard]] double reservoir_head(const Network& network, std::size_t node);

/// These add their section to the top level. They need the nodes and the links.
void read_controls(Network& network, Children& top);
void read_rules(Network& network, Children& top);

}  // namespace pipewave::io::epanet
