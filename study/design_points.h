// The places at which a design's runs are compared. They are those of its first run that can start.
#pragma once

#include <cstddef>
#include <string>
#include <unordered_map>
#include <vector>

#include "study/trial.h"

namespace pipewave::study {

class DesignPoints {
 public:
  /// For a design none of whose runs can start.
  DesignPoints() = default;
  explicit DesignPoints(Trial checked);

  /// The tables and attributes that draw the network, with `extremes` and `envelope` as at t = 0.
  [[nodiscard]] const Outcome& drawing() const { return drawing_; }
  [[nodiscard]] std::size_t size() const { return distances_.size(); }

  /// A run's extreme heads at each point, or NaN. On another grid, each point takes the worst of
  /// those that lie nearest to it, so that no peak is lost.
  void sample(const Trial& run, std::vector<double>& highest, std::vector<double>& lowest) const;

 private:
  struct Stretch {
    std::size_t first = 0;
    std::size_t count = 0;
  };

  void sample_pipe(Stretch own, const std::vector<Station>& stations, std::vector<double>& highest,
                   std::vector<double>& lowest) const;

  Outcome drawing_;
  std::unordered_map<std::string, Stretch> pipes_;
  std::vector<double> distances_;
  std::vector<double> elevations_;
};

}  // namespace pipewave::study
