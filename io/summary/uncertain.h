// Figures to the digits that their errors support.
#pragma once

#include <string>

namespace pipewave::io {

struct Uncertain {
  /// The error is rounded up to one figure, and to no more than `most_decimals`.
  Uncertain(double exact, double bound, int most_decimals);

  std::string value;
  std::string error;
};

}  // namespace pipewave::io
