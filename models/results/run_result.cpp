#include "models/results/run_result.h"

#include <algorithm>
#include <cmath>

namespace pipewave {

double DeviceFacts::operator[](Quantity quantity) const {
  const auto found = std::ranges::find(readings->facts, quantity, &Reading::quantity);
  return found == readings->facts.end() ? std::nan("") : values[found - readings->facts.begin()];
}

std::vector<Station> stations_along(const Network& network, const RunResult& result,
                                    std::size_t link) {
  std::vector<Station> stations;
  const auto pipe = std::ranges::lower_bound(result.pipes, link, {}, &PipeResult::link);
  if (result.envelope && pipe != result.pipes.end() && pipe->link == link) {
    const Envelope& envelope = *result.envelope;
    for (std::size_t i = pipe->first_point; i < pipe->first_point + pipe->points; ++i)
      stations.push_back({envelope.elevation[i], envelope.highest[i], envelope.lowest[i]});
  }
  if (!stations.empty()) return stations;
  const Link& ends = network.links[link];
  for (const std::size_t node : {ends.from, ends.to})
    stations.push_back(
        {network.end_elevation(ends, node), result.heads[node].highest, result.heads[node].lowest});
  return stations;
}

}  // namespace pipewave
