// Each target may refuse its input with an InputError. Anything else that goes wrong is a finding.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "models/errors.h"

namespace pipewave::io {

template <class Read>
int fuzz(const std::uint8_t* data, std::size_t size, const Read& read) {
  try {
    read(std::string(data, data + size));
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch)
  }
  return 0;
}

}  // namespace pipewave::io
