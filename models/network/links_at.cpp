#include "models/network/links_at.h"

#include <numeric>

namespace pipewave {

LinksAt::LinksAt(const System& system)
    : first_(system.nodes.size() + 1), links_(2 * system.links.size()) {
  for (const Link& link : system.links) {
    ++first_[link.from];
    ++first_[link.to];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  for (std::size_t link = system.links.size(); link-- > 0;) {
    for (const std::size_t end : {system.links[link].from, system.links[link].to})
      links_[--first_[end]] = link;
  }
}

}  // namespace pipewave
