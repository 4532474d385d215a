#include "bench/workloads.h"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

#include "io/case/read_case.h"
#include "io/load.h"
#include "solver/simulate.h"

namespace pipewave::bench {

std::string valve_closure(long reaches, long steps, std::string_view options) {
  return fmt::format(R"(
nodes:
  upper: {{type: reservoir, head: 300 m}}
  gate: {{}}
  lower: {{type: reservoir, head: 0 m}}
links:
  main: {{from: upper, to: gate, length: {}, diameter: 2 m, roughness: 0.1 mm, wave_speed: 1000}}
  valve: {{type: valve, from: gate, to: lower, initial_flow: 2 m3/s}}
events:
  - {{at: 0 s, link: valve, opening: 0, over: 50 ms}}
analysis: {{type: water_hammer, time_step: 1 ms, duration: {} ms, {}}}
)",
                     reaches, steps, options);
}

std::string mesh(long side) {
  std::string nodes = "nodes:\n  works: {type: reservoir, head: 80 m}\n";
  std::string links = "links:\n  feed: {from: works, to: n0_0, length: 200 m, diameter: 1 m}\n";
  const auto join = [&](long row, long column, long next_row, long next_column) {
    links += fmt::format("  p{0}_{1}_{2}: {{from: n{0}_{1}, to: n{2}_{3}, length: {4} m}}\n", row,
                         column, next_row, next_column, 80 + (37 * row + 11 * column) % 120);
  };
  const double demand = 100.0 / static_cast<double>(side * side);
  for (long row = 0; row < side; ++row) {
    for (long column = 0; column < side; ++column) {
      nodes += fmt::format("  n{}_{}: {{elevation: {} m, demand: {:.5f} L/s}}\n", row, column,
                           (row + 2 * column) % 15, demand);
      if (row + 1 < side) join(row, column, row + 1, column);
      if (column + 1 < side) join(row, column, row, column + 1);
    }
  }
  return "defaults: {pipe: {diameter: 250 mm, roughness: 0.2 mm, wave_speed: 1000 m/s}}\n" + nodes +
         links;
}

Model model_of(std::string yaml) {
  return io::read_case(io::parse_document(std::move(yaml), "bench.yaml", ".")).model;
}

RunResult solve(const Model& model) {
  NoRows no_rows;
  RunResult result = solver::simulate(lay_out(model), model.numerics, no_rows);
  if (result.status != Status::complete) throw std::runtime_error(result.failure);
  return result;
}

}  // namespace pipewave::bench
