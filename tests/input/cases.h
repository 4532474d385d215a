// A small case, and ways to read variants of it.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "io/case/read_case.h"
#include "io/load.h"
#include "models/pipe/pipe.h"
#include "tests/support/folder.h"

namespace pipewave::io {

inline const std::string kLine = R"(title: A line
nodes:
  upper: {type: reservoir, head: 100 m}
  gate: {elevation: 5 m}
  lower: {type: reservoir, head: 0 m}
links:
  main:
    from: upper
    to: gate
    length: 1 km
    diameter: 500 mm
    roughness: 0.1 mm
    wave_speed: 1200 m/s
  tap: {type: valve, from: gate, to: lower, diameter: 500 mm, loss: 1500}
events:
  - {at: 1 s, link: tap, opening: 0, over: 5 s}
analysis: {type: water_hammer, duration: 30 s}
)";

using Edits = std::initializer_list<std::pair<std::string_view, std::string_view>>;

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
  return text.replace(text.find(from), from.size(), to);
}

inline ReadCase read(const std::string& text, Edits edits = {},
                     const std::filesystem::path& folder = {}) {
  Document document = parse_document(text, "case.yaml", folder);
  for (const auto& [path, value] : edits) document = document.with(path, value);
  return read_case(document);
}

inline std::string refusal(const std::string& text, Edits edits = {},
                           const std::filesystem::path& folder = {}) {
  try {
    read(text, edits, folder);
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

inline const PipeData& main_pipe(const ReadCase& read) {
  return read.model.links[0].device->pipe()->data();
}

}  // namespace pipewave::io
