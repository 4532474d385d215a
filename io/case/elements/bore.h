// The size of a valve, as a bore and a loss coefficient.
#pragma once

#include "io/case/registry.h"
#include "models/fluid/hydraulics.h"

namespace pipewave::io {

inline constexpr Key kBore{"diameter", "The bore to which the loss refers", &kLength, kPositive,
                           kUsualBore};
inline constexpr Key kOpenLoss{"loss", "Loss coefficient when fully open", &kNumber, kPositive};

/// R in ΔH = R·Q², from both keys.
inline double read_open_resistance(Fields& fields) {
  const double area = circle_area(fields.required(kBore));
  return local_resistance(fields.required(kOpenLoss), area, fields.context().model.medium.gravity);
}

}  // namespace pipewave::io
