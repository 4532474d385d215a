// Many independent runs, on threads or wherever a dispatcher sends them. A checkpoint keeps those
// that are done. What a run is, and what its record holds, is left to the study.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "io/output/checkpoint.h"

namespace pipewave::study {

/// What a study gives the runner.
class Work {
 public:
  virtual ~Work() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] virtual bool is_done(std::size_t run) const = 0;
  /// Called on several threads at once. Empty if `keep_going` returned false on the way.
  [[nodiscard]] virtual std::string compute(std::size_t run,
                                            const std::function<bool()>& keep_going) const = 0;
  /// Takes in what compute() gave, here or in an earlier process.
  virtual void store(std::string_view record) = 0;
};

class Batch {
 public:
  /// With `resume`, the work takes the checkpoint's records. Throws InputError.
  Batch(Work& work, const std::filesystem::path& checkpoint, const std::string& fingerprint,
        bool resume, std::function<bool(double)> progress);

  /// Does the runs here; 0 threads is one for each core. Progress stays on the caller's thread.
  void work_on_threads(int threads);

  // For a dispatcher that has the runs done elsewhere, from one thread at a time.
  /// Nothing once all have been handed out, or the batch is interrupted.
  [[nodiscard]] std::optional<std::size_t> take();
  void deliver(const std::string& record);
  /// Reports progress. False once the batch is interrupted.
  bool keep_going();

  [[nodiscard]] bool complete() const { return done_ == wanted_; }
  [[nodiscard]] std::size_t resumed() const { return work_.size() - wanted_; }
  /// Says that the results are safe elsewhere, so that a complete batch needs no checkpoint.
  void retire();

 private:
  Work& work_;
  io::Checkpoint checkpoint_;
  std::function<bool(double)> progress_;
  std::size_t wanted_ = 0;
  std::size_t next_ = 0;
  std::size_t done_ = 0;
  bool interrupted_ = false;
};

}  // namespace pipewave::study
