#include "io/hdf5/attributes.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/hdf5/hdf5.h"
#include "models/errors.h"

namespace pipewave::io {

std::string name_of(Status status) {
  if (status == Status::complete) return "complete";
  return status == Status::interrupted ? "interrupted" : "failed";
}

std::vector<Attribute> root_attributes(const Outcome& outcome) {
  std::vector<Attribute> all{{"format_version", kFormatVersion}};
  all.insert(all.end(), outcome.attributes.begin(), outcome.attributes.end());
  // One text and not an array, because readers disagree on arrays of none or one.
  all.push_back({"warnings", fmt::to_string(fmt::join(outcome.warnings, "\n"))});
  all.push_back({"notes", fmt::to_string(fmt::join(outcome.notes, "\n"))});
  if (outcome.status == Status::failed) all.push_back({"failure", outcome.failure});
  all.push_back({"status", name_of(outcome.status)});
  return all;
}

bool is_results_file(const std::filesystem::path& file) {
  const hdf5::Silence silence;
  try {
    return H5Aexists(hdf5::open_file(file).id(), "pipewave_version") > 0;
  } catch (const FileError&) {
    return false;
  }
}

}  // namespace pipewave::io
