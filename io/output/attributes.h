// The root attributes that every results file has.
#pragma once

#include <cstdint>
#include <string>

#include "io/output/hdf5.h"

namespace pipewave::io {

inline constexpr std::int64_t kFormatVersion = 1;

[[nodiscard]] std::string name_of(Status status);
/// The outcome's own, with `format_version`, `status`, `warnings`, `notes` and any `failure`.
void write_attributes(const hdf5::Handle& file, const Outcome& outcome);

}  // namespace pipewave::io
