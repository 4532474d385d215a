// Every design of a case under every scenario.
#pragma once

#include <cstddef>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "study/digest.h"
#include "study/scenario_list.h"
#include "study/threads.h"

namespace pipewave::study {

class Study {
 public:
  /// Checks every design and scenario, and that the results fit in memory. `origin` is all that,
  /// besides the files, makes one study differ from another. Throws InputError.
  Study(io::Document document, std::string_view origin);
  Study(const Study&) = delete;
  Study& operator=(const Study&) = delete;

  [[nodiscard]] std::vector<std::string> designs() const;
  [[nodiscard]] const ScenarioList& scenarios() const { return scenarios_; }
  [[nodiscard]] std::size_t size() const { return designs_.size() * scenarios_.names().size(); }
  [[nodiscard]] const DesignPoints& points(std::size_t design) const {
    return designs_[design].points;
  }
  /// That of the first run.
  [[nodiscard]] const Model& sample() const { return sample_; }
  [[nodiscard]] const std::string& fingerprint() const { return fingerprint_; }
  /// Of the extremes of all runs.
  [[nodiscard]] double bytes() const;

  /// Does one run, also one that fails. A named scenario keeps its rows; a screened one only with
  /// `watched`, the nodes that it must record at least. Nothing if it was stopped on the way.
  [[nodiscard]] std::optional<ScenarioRecord> compute(
      std::size_t run, const KeepGoing& keep_going,
      const std::vector<std::string>* watched = nullptr) const;

  /// The same, for a checkpoint or another process. Empty if it was stopped.
  [[nodiscard]] std::string packed(std::size_t run, const KeepGoing& keep_going) const;

  /// Answers a design's `solve`, unless that is known; compute() would do so on one thread. False
  /// if it was stopped.
  bool solve(std::size_t design, int threads, const KeepGoing& keep_going) const;
  /// Takes an answer that another process has found.
  void adopt(std::size_t design, const Answer& answer) const;

 private:
  struct Design {
    std::optional<io::SolvePlan> solve;
    std::optional<SharedGrid> grid;  // of its `solve`
    DesignPoints points;
  };
  /// An answer, or why there is none.
  struct Solution {
    std::optional<Answer> answer;
    std::string failure;
  };

  [[nodiscard]] Design prepare(std::size_t design) const;
  [[nodiscard]] double worst_result(std::size_t design, double value, int threads,
                                    const KeepGoing& keep_going) const;
  [[nodiscard]] ScenarioRecord run_one(std::size_t design, std::size_t scenario,
                                       const KeepGoing& keep_going,
                                       const std::vector<std::string>* watched) const;

  io::Document document_;
  io::StudyPlan plan_;
  std::vector<io::Document> documents_;  // by design
  ScenarioList scenarios_;
  NodePlaces node_places_;
  std::vector<Design> designs_;
  Model sample_;
  std::string fingerprint_;
  mutable std::mutex solving_;  // guards what follows
  mutable std::vector<std::optional<Solution>> solutions_;
};

}  // namespace pipewave::study
