#include "io/output/sweep_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <utility>

#include "io/output/attributes.h"
#include "models/errors.h"

namespace pipewave::io {
namespace {

struct RecordHead {
  std::uint64_t run;
  std::int64_t exit_status;
  std::uint64_t numbers;
};

constexpr std::array<std::array<const char*, 3>, kRunResultCount> kRunColumns{
    {{"highest_pressure", "Pa", "highest gauge pressure, pipes included"},
     {"lowest_pressure", "Pa", "lowest gauge pressure, pipes included"},
     {"solved_value", "", "the value that solve found"},
     {"warning_count", "1", "number of warnings"}}};
constexpr std::array<const char*, 4> kNodeLongNames{
    "highest head", "lowest head", "highest gauge pressure", "lowest gauge pressure"};

void write_datasets(const hdf5::Handle& file, const SweepInputs& inputs,
                    const SweepResults& results) {
  const auto axis = [&](const Column& column) {
    hdf5::Handle handle = hdf5::write_column(file, column);
    hdf5::make_axis(handle, column.name);
    return handle;
  };
  const auto finish = [](hdf5::Handle dataset, std::initializer_list<const hdf5::Handle*> axes) {
    for (unsigned dimension = 0; const hdf5::Handle* one : axes)
      hdf5::attach_axis(dataset, dimension++, *one);
    dataset.close();
  };
  std::vector<std::int64_t> indices(results.exit_status.size());
  std::iota(indices.begin(), indices.end(), 0);
  const hdf5::Handle run = axis({"run", "1", "run", std::move(indices)});
  const hdf5::Handle parameter = axis({"parameter", "", "path in the case", inputs.paths});
  const hdf5::Handle node = axis({"node", "", "node id", results.nodes});
  finish(hdf5::write_column(file, {"parameter_units", "", "unit of each parameter", inputs.units}),
         {&parameter});
  hdf5::Handle value = hdf5::write_matrix(file, "value", inputs.values, inputs.paths.size());
  hdf5::describe(value, "1", "value of the parameter, in its parameter_units");
  finish(std::move(value), {&run, &parameter});
  for (std::size_t i = 0; i < kNodeResults.size(); ++i) {
    hdf5::Handle dataset =
        hdf5::write_matrix(file, kNodeResults.at(i), results.by_node.at(i), results.nodes.size());
    hdf5::describe(dataset, i < 2 ? "m" : "Pa", kNodeLongNames.at(i));
    finish(std::move(dataset), {&run, &node});
  }
  finish(hdf5::write_column(file, {"exit_status", "1", "exit status of the run; -1 if not run",
                                   results.exit_status}),
         {&run});
  for (std::size_t i = 0; i < kRunResultCount; ++i) {
    if (i == kSolvedValue && inputs.solved_unit.empty()) continue;
    const auto [name, units, long_name] = kRunColumns.at(i);
    finish(hdf5::write_column(file, {name, i == kSolvedValue ? inputs.solved_unit : units,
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

std::string RunRecord::packed() const {
  const RecordHead head{run, exit_status, numbers.size()};
  std::string bytes(reinterpret_cast<const char*>(&head), sizeof head);
  if (!numbers.empty())
    bytes.append(reinterpret_cast<const char*>(numbers.data()), sizeof(double) * numbers.size());
  return bytes + message;
}

RunRecord RunRecord::unpacked(std::string_view bytes) {
  RecordHead head{};
  if (bytes.size() >= sizeof head) std::memcpy(&head, bytes.data(), sizeof head);
  if (bytes.size() < sizeof head || head.numbers > (bytes.size() - sizeof head) / sizeof(double)) {
    throw FileError("the record of a run is cut short");
  }
  RunRecord record{head.run, head.exit_status, std::vector<double>(head.numbers)};
  bytes.remove_prefix(sizeof head);
  bytes.copy(reinterpret_cast<char*>(record.numbers.data()), sizeof(double) * head.numbers);
  record.message = bytes.substr(sizeof(double) * head.numbers);
  return record;
}

SweepResults::SweepResults(std::size_t runs, std::vector<std::string> node_ids)
    : nodes(std::move(node_ids)), exit_status(runs, kNotRun) {
  for (auto& values : by_run) values.assign(runs, std::nan(""));
  for (auto& values : by_node) values.assign(runs * nodes.size(), std::nan(""));
}

void SweepResults::store(const RunRecord& record) {
  if (record.run >= exit_status.size() ||
      (!record.numbers.empty() &&
       record.numbers.size() != kRunResultCount + by_node.size() * nodes.size())) {
    throw FileError("the record of a run does not fit this sweep");
  }
  exit_status[record.run] = record.exit_status;
  if (!record.message.empty()) messages[static_cast<std::int64_t>(record.run)] = record.message;
  if (record.numbers.empty()) return;
  const double* number = record.numbers.data();
  for (auto& values : by_run) values[record.run] = *number++;
  for (auto& values : by_node) {
    std::copy_n(number, nodes.size(), &values[record.run * nodes.size()]);
    number += nodes.size();
  }
}

void SweepResults::load(const StoredFile& file) {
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
  for (std::size_t i = 0; i < by_node.size(); ++i) replace(by_node.at(i), kNodeResults.at(i));
  const Table stored = file.table("messages");
  for (std::size_t i = 0; i < stored.texts("text").size(); ++i)
    messages[stored.integers("run_index").at(i)] = stored.texts("text")[i];
}

Saved write_sweep(StagedFile& staged, const SweepInputs& inputs, const SweepResults& results,
                  const Outcome& outcome) {
  try {
    const hdf5::Silence silence;
    hdf5::Handle file = hdf5::create_file(staged.temporary());
    write_datasets(file, inputs, results);
    hdf5::write_table(file, messages_table(results));
    for (const Table& table : outcome.tables) hdf5::write_table(file, table);
    write_attributes(file, outcome);
    file.close();
    const auto path = outcome.status == Status::complete
                          ? staged.publish()
                          : staged.publish_without_replacing(name_of(outcome.status));
    return {path, path != staged.target()};
  } catch (const FileError& error) {
    throw FileError(fmt::format("cannot write \"{}\": {}", staged.target().string(), error.what()));
  }
}

}  // namespace pipewave::io
