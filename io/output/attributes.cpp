#include "io/output/attributes.h"

#include <fmt/format.h>

namespace pipewave::io {

std::string name_of(Status status) {
  if (status == Status::complete) return "complete";
  return status == Status::interrupted ? "interrupted" : "failed";
}

void write_attributes(const hdf5::Handle& file, const Outcome& outcome) {
  hdf5::write_attribute(file, {"format_version", kFormatVersion});
  for (const Attribute& attribute : outcome.attributes) hdf5::write_attribute(file, attribute);
  // One text and not an array, because readers disagree on arrays of none or one.
  hdf5::write_attribute(file, {"warnings", fmt::to_string(fmt::join(outcome.warnings, "\n"))});
  hdf5::write_attribute(file, {"notes", fmt::to_string(fmt::join(outcome.notes, "\n"))});
  if (outcome.status == Status::failed) hdf5::write_attribute(file, {"failure", outcome.failure});
  hdf5::write_attribute(file, {"status", name_of(outcome.status)});
}

}  // namespace pipewave::io
