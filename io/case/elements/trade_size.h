#pragma once

#include <string_view>

namespace pipewave::io {

/// In metres.
struct TradeSize {
  double bore = 0;
  double wall = 0;
};

/// Such as `NPS 12 sch 40`, `DN150 XS`, `1 1/2" Sch. 80` or `315 mm SDR 11`. Throws
/// std::domain_error with a cause that continues a sentence about the key.
[[nodiscard]] TradeSize parse_trade_size(std::string_view text);

}  // namespace pipewave::io
