#include "io/output/sweep_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <utility>

#include "io/hdf5/attributes.h"
#include "io/hdf5/group_writer.h"
#include "models/errors.h"

namespace pipewave::io {
namespace {

struct RecordHead {
  std::uint64_t run;
  std::int64_t exit_status;
  std::uint64_t numbers;
};

constexpr std::array<std::array<const char*, 3>, kRunFigureCount> kRunColumns{
    {{"highest_pressure", "Pa", "highest gauge pressure, pipes included"},
     {"lowest_pressure", "Pa", "lowest gauge pressure, pipes included"},
     {"solved_value", "", "the value that solve found"},
     {"warning_count", "1", "number of warnings"}}};

void write_datasets(const hdf5::Handle& file, const SweepInputs& inputs,
                    const SweepResults& results) {
  using hdf5::attach_axes;
  std::vector<std::int64_t> indices(results.exit_status.size());
  std::iota(indices.begin(), indices.end(), 0);
  const hdf5::Handle run = hdf5::write_axis(file, {"run", "1", "run", std::move(indices)});
  const hdf5::Handle parameter =
      hdf5::write_axis(file, {"parameter", "", "path in the case", inputs.paths});
  const hdf5::Handle node = hdf5::write_axis(file, {"node", "", "node id", results.nodes});
  attach_axes(
      hdf5::write_column(file, {"parameter_units", "", "unit of each parameter", inputs.units}),
      {&parameter});
  hdf5::Handle value = hdf5::write_matrix(file, "value", inputs.values, results.exit_status.size(),
                                          inputs.paths.size());
  hdf5::describe(value, "1", "value of the parameter, in its parameter_units");
  attach_axes(std::move(value), {&run, &parameter});
  for (std::size_t i = 0; i < kNodeResults.size(); ++i) {
    hdf5::Handle dataset = hdf5::write_matrix(file, kNodeResults.at(i), results.by_node.at(i),
                                              results.exit_status.size(), results.nodes.size());
    hdf5::describe(dataset, i < 2 ? "m" : "Pa", kNodeLongNames.at(i));
    attach_axes(std::move(dataset), {&run, &node});
  }
  attach_axes(hdf5::write_column(file, {"exit_status", "1", "exit status of the run; -1 if not run",
                                        results.exit_status}),
              {&run});
  for (std::size_t i = 0; i < kRunFigureCount; ++i) {
    if (i == kSolvedValue && inputs.solved_unit.empty()) continue;
    const auto [name, units, long_name] = kRunColumns.at(i);
    attach_axes(hdf5::write_column(file, {name, i == kSolvedValue ? inputs.solved_unit : units,
                                          long_name, results.by_run.at(i)}),
                {&run});
  }
}

Table messages_table(const SweepResults& results) {
  std::vector<std::int64_t> runs;
  std::vector<std::string> texts;
  for (const auto& [run, text] : results.messages) {
    runs.push_back(run);
    texts.push_back(text);
  }
  return {"messages",
          {{"run_index", "1", "run", std::move(runs)},
           {"text", "", "its failure, or else its first warning", std::move(texts)}}};
}

}  // namespace

// After the head come the figures, then each of kNodeResults by node, then the message.
std::string RunRecord::packed() const {
  std::vector<double> numbers;
  if (!has_failed(exit_status)) numbers.assign(figures.begin(), figures.end());
  for (const std::vector<double>& values : by_node)
    numbers.insert(numbers.end(), values.begin(), values.end());
  const RecordHead head{run, exit_status, numbers.size()};
  std::string bytes(reinterpret_cast<const char*>(&head), sizeof head);
  if (!numbers.empty())
    bytes.append(reinterpret_cast<const char*>(numbers.data()), sizeof(double) * numbers.size());
  return bytes + message;
}

RunRecord RunRecord::unpacked(std::string_view bytes) {
  const auto take = [&](void* target, std::size_t size) {
    if (bytes.size() < size) throw FileError("the record of a run is cut short");
    bytes.remove_prefix(bytes.copy(static_cast<char*>(target), size));
  };
  RecordHead head{};
  take(&head, sizeof head);
  RunRecord record{head.run, head.exit_status};
  if (head.numbers > 0) {
    take(record.figures.data(), sizeof record.figures);
    const std::size_t nodes =
        std::min((head.numbers - kRunFigureCount) / kNodeResults.size(), bytes.size());
    for (std::vector<double>& values : record.by_node) {
      values.resize(nodes);
      take(values.data(), sizeof(double) * nodes);
    }
  }
  record.message = bytes;
  return record;
}

SweepResults::SweepResults(std::size_t runs, std::vector<std::string> node_ids)
    : nodes(std::move(node_ids)), exit_status(runs, kNotRun) {
  for (auto& values : by_run) values.assign(runs, std::nan(""));
  for (auto& values : by_node) values.reserve(runs * nodes.size());
}

void SweepResults::store(const RunRecord& record) {
  const bool failed = has_failed(record.exit_status);
  if (record.run >= exit_status.size() || (!failed && record.by_node[0].size() != nodes.size())) {
    throw FileError("the record of a run does not fit this sweep");
  }
  exit_status[record.run] = record.exit_status;
  if (!record.message.empty()) messages[static_cast<std::int64_t>(record.run)] = record.message;
  for (auto& values : by_node)
    values.resize(std::max(values.size(), (record.run + 1) * nodes.size()), std::nan(""));
  if (failed) return;
  for (std::size_t i = 0; i < by_run.size(); ++i) by_run.at(i)[record.run] = record.figures.at(i);
  for (std::size_t i = 0; i < by_node.size(); ++i)
    std::ranges::copy(record.by_node.at(i), &by_node.at(i)[record.run * nodes.size()]);
}

void SweepResults::Counts::add(std::int64_t status) {
  if (status != kNotRun) ++done;
  if (has_failed(status)) ++failed;
  if (status == kExceeded) ++exceeded;
}

SweepResults::Counts SweepResults::counts() const {
  Counts counts;
  for (const std::int64_t status : exit_status) counts.add(status);
  return counts;
}

std::size_t SweepResults::extent() const {
  std::size_t runs = exit_status.size();
  while (runs > 0 && exit_status[runs - 1] == kNotRun) --runs;
  return runs;
}

void SweepResults::load(const ResultsView& file) {
  const auto replace = [&](auto& values, const char* name) {
    const std::vector<double> stored = file.numbers(name);
    if (stored.size() != values.size())
      throw FileError(fmt::format("the stored {} does not fit this sweep", name));
    values.assign(stored.begin(), stored.end());
  };
  replace(exit_status, "exit_status");
  for (std::size_t i = 0; i < by_run.size(); ++i) {
    if (file.has(kRunColumns.at(i)[0])) replace(by_run.at(i), kRunColumns.at(i)[0]);
  }
  for (std::size_t i = 0; i < by_node.size(); ++i) {
    by_node.at(i).resize(exit_status.size() * nodes.size());
    replace(by_node.at(i), kNodeResults.at(i));
    by_node.at(i).resize(extent() * nodes.size());
  }
  const Table stored = file.table("messages");
  for (std::size_t i = 0; i < stored.texts("text").size(); ++i)
    messages[stored.integers("run_index").at(i)] = stored.texts("text")[i];
}

Saved write_sweep(StagedFile& staged, const SweepInputs& inputs, const SweepResults& results,
                  const Outcome& outcome) {
  return naming_the_file(staged, [&] {
    const hdf5::Silence silence;
    hdf5::Handle file = hdf5::create_file(staged.temporary());
    write_datasets(file, inputs, results);
    hdf5::write_table(file, messages_table(results));
    GroupWriter(file).finish(outcome);
    file.close();
    return publish_results(staged, outcome.status);
  });
}

}  // namespace pipewave::io
