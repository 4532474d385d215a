#include "io/output/study_file.h"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "io/hdf5/group_writer.h"
#include "models/errors.h"

namespace pipewave::io {
namespace {

constexpr double kMostHeldBytes = 1e9;

void write_datasets(const hdf5::Handle& file, const StudyResults& results) {
  const hdf5::Handle design = hdf5::write_axis(file, {"design", "", "design", results.designs});
  const hdf5::Handle scenario =
      hdf5::write_axis(file, {"scenario", "", "scenario", results.scenarios});
  const hdf5::Handle node = hdf5::write_axis(file, {"node", "", "node id", results.nodes});
  const std::array<hsize_t, 3> size{results.designs.size(), results.scenarios.size(),
                                    results.nodes.size()};
  for (std::size_t i = 0; i < kNodeResults.size(); ++i) {
    hdf5::Handle dataset = hdf5::write_array(file, kNodeResults.at(i), results.by_node.at(i), size);
    hdf5::describe(dataset, i < 2 ? "m" : "Pa", kNodeLongNames.at(i));
    hdf5::attach_axes(std::move(dataset), {&design, &scenario, &node});
  }
  std::vector<std::int64_t> statuses;
  statuses.reserve(results.runs.size());
  for (const RunVerdict& run : results.runs) statuses.push_back(run.exit_status);
  hdf5::Handle dataset = hdf5::write_array(file, "exit_status", statuses, std::span(size).first(2));
  hdf5::describe(dataset, "1", "exit status of the run; -1 if not run");
  hdf5::attach_axes(std::move(dataset), {&design, &scenario});
}

}  // namespace

void HeldRun::begin(const Layout& given) {
  if (given.expected_bytes() > kMostHeldBytes && !given.may_stop_early) {
    throw InputError(
        fmt::format("the run would record {:.3g} GB, and one of a study may have {:g} GB; give a "
                    "longer output.interval, or choose output.nodes and output.links",
                    given.expected_bytes() / 1e9, kMostHeldBytes / 1e9));
  }
  layout = given;
  rows.clear();
  if (!given.may_stop_early) rows.reserve(given.expected_rows * (given.row_width() + 1));
}

void HeldRun::record(double time, std::span<const double> row) {
  rows.push_back(time);
  rows.insert(rows.end(), row.begin(), row.end());
}

struct StudyFile::Open {
  template <class Action>
  auto writing(const Action& action) const {
    return naming_the_file(staged, [&] {
      const hdf5::Silence silence;
      return action();
    });
  }

  StagedFile& staged;
  hdf5::Handle file;
};

StudyFile::StudyFile(StagedFile& staged, const std::vector<std::string>& designs)
    : open_(std::make_unique<Open>(Open{staged})) {
  open_->writing([&] {
    open_->file = hdf5::create_file(staged.temporary());
    hdf5::create_group(open_->file, "worst").close();
    hdf5::create_group(open_->file, "runs").close();
    for (const std::string& design : designs)
      hdf5::create_group(open_->file, "runs/" + design).close();
  });
}

StudyFile::~StudyFile() = default;

void StudyFile::write_run(const std::string& group, const HeldRun& run) {
  open_->writing([&] {
    hdf5::Handle handle = hdf5::create_group(open_->file, group);
    GroupWriter writer(handle);
    writer.begin(run.layout);
    const std::size_t width = run.layout.row_width();
    for (std::size_t at = 0; at < run.rows.size(); at += width + 1)
      writer.record(run.rows[at], std::span(run.rows).subspan(at + 1, width));
    writer.finish(run.outcome);
    handle.close();
  });
}

void StudyFile::write_worst(const std::string& design, const Outcome& outcome) {
  open_->writing([&] {
    hdf5::Handle handle = hdf5::create_group(open_->file, "worst/" + design);
    GroupWriter(handle).finish(outcome);
    handle.close();
  });
}

Saved StudyFile::finish(const StudyResults& results, const Outcome& outcome) {
  return open_->writing([&] {
    write_datasets(open_->file, results);
    hdf5::write_table(open_->file, results.verdicts());
    GroupWriter(open_->file).finish(outcome);
    open_->file.close();
    return publish_results(open_->staged, outcome.status);
  });
}

}  // namespace pipewave::io
