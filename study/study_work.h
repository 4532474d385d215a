#pragma once

#include <optional>
#include <string>
#include <vector>

#include "study/batch.h"
#include "study/study.h"
#include "study/worst.h"

namespace pipewave::study {

/// A study with its results so far. The rows of each run go straight to the file.
class StudyWork final : public Work {
 public:
  /// `origin` has the attributes that each group of the file needs in order to stand alone.
  StudyWork(const Study& study, io::StudyFile& file, std::vector<Attribute> origin);

  [[nodiscard]] std::size_t size() const override { return results_.runs.size(); }
  [[nodiscard]] bool is_done(std::size_t run) const override {
    return results_.runs[run].exit_status != io::kNotRun;
  }
  [[nodiscard]] std::string compute(std::size_t run, const KeepGoing& keep_going) const override;
  void store(std::string_view record) override;

  /// Answers the `solve` of each design that has runs to do, with its scenarios on threads.
  void solve_ahead(int threads, const KeepGoing& keep_going) const;
  /// Runs the worst of the screened scenarios again, for their rows and their errors. False if it
  /// was stopped.
  bool detail_the_worst(int threads, const KeepGoing& keep_going);
  /// Writes the worst of each design.
  void conclude();

  [[nodiscard]] const io::StudyResults& results() const { return results_; }
  /// Those of the readers and of `solve`. The runs keep their own.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  void take(ScenarioRecord record);
  void rank_runs();
  /// Those that swung most in a run, and those with its highest and its lowest pressure.
  [[nodiscard]] std::vector<std::string> telling_nodes(std::size_t run) const;

  const Study& study_;
  io::StudyFile& file_;
  std::vector<Attribute> origin_;
  io::StudyResults results_;
  std::vector<Worst> worst_;
  std::vector<std::optional<Answer>> answers_;
};

}  // namespace pipewave::study
