// Turn an EPANET file into a case.
#pragma once

#include <pipewave/error.h>

#include <filesystem>
#include <string>
#include <vector>

namespace pipewave {

struct Conversion {
  std::filesystem::path file;  // the case that was written
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
};

/// Validates the `.inp` file `network` and writes a case that gives the same results. Without an
/// `output`, that is the network's name with `.yaml`, in the current folder, and must not exist.
/// Throws pipewave::Error.
Conversion convert(const std::filesystem::path& network, const std::filesystem::path& output = {});

}  // namespace pipewave
