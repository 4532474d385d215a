// A case's `sweep`: one evaluation for each set of values, and a few figures from each.
#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/output/sweep_file.h"
#include "study/batch.h"
#include "study/evaluate.h"

namespace pipewave::study {

class Sweep {
 public:
  /// Checks the section and its paths, and that the results fit in memory. `origin` is all that,
  /// besides the files, makes one sweep differ from another.
  Sweep(io::Document document, std::string_view origin);

  [[nodiscard]] const io::SweepPlan& plan() const { return plan_; }
  /// That of some run whose input is good.
  [[nodiscard]] const Model& sample() const { return sample_; }
  [[nodiscard]] const std::vector<std::string>& nodes() const { return nodes_; }
  [[nodiscard]] const std::string& fingerprint() const { return fingerprint_; }
  /// With the values of the first `wanted` runs at least. Another thread may lower that meanwhile.
  [[nodiscard]] io::SweepInputs inputs(const std::atomic<std::size_t>& wanted) const;
  /// Of its results, in memory or in a file.
  [[nodiscard]] double bytes() const;
  /// Its tables and attributes, but for the results.
  [[nodiscard]] Outcome description() const;

  /// A packed RunRecord, also for a run that fails. Empty if `keep_going` returned false.
  [[nodiscard]] std::string compute(std::size_t run, const std::function<bool()>& keep_going) const;

  /// Runs those with the highest and the lowest pressure again, for their errors.
  [[nodiscard]] io::WorstErrors errors_of(const io::SweepResults& results, int threads,
                                          const std::function<bool()>& keep_going) const;
  [[nodiscard]] const std::optional<SharedGrid>& grid() const { return grid_; }

 private:
  [[nodiscard]] std::optional<SharedGrid> choose_grid() const;
  [[nodiscard]] io::Document document_of(std::size_t run) const;
  [[nodiscard]] io::Document readable_run() const;
  void refuse_if_too_large() const;
  [[nodiscard]] io::RunRecord record_of(std::size_t run, const Evaluation& evaluation) const;

  io::Document document_;
  io::SweepPlan plan_;
  std::string solved_unit_;
  Model sample_;
  std::vector<std::string> nodes_;
  std::string fingerprint_;
  std::optional<SharedGrid> grid_;
};

/// A sweep with its results so far.
class SweepWork final : public Work {
 public:
  explicit SweepWork(const Sweep& sweep)
      : results(sweep.plan().runs, sweep.nodes()), sweep_(sweep) {}

  /// Takes the runs that a results file holds. With a checkpoint, the file may be an older one.
  void take_stored(const std::filesystem::path& target, bool has_checkpoint);

  /// The first warning of the first few runs that have any, and a count of the rest.
  [[nodiscard]] std::vector<std::string> warnings() const;

  [[nodiscard]] std::size_t size() const override { return results.exit_status.size(); }
  [[nodiscard]] bool is_done(std::size_t run) const override {
    return results.exit_status[run] != io::kNotRun;
  }
  [[nodiscard]] std::string compute(std::size_t run,
                                    const std::function<bool()>& keep_going) const override {
    return sweep_.compute(run, keep_going);
  }
  void store(std::string_view record) override { results.store(io::RunRecord::unpacked(record)); }

  io::SweepResults results;

 private:
  const Sweep& sweep_;
};

}  // namespace pipewave::study
