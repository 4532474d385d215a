#pragma once

#include <algorithm>
#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "models/network/network.h"
#include "models/results/run_result.h"
#include "solver/newton/branch.h"

namespace pipewave::solver {

/// Such as `"a", "b" and 3 more`.
[[nodiscard]] std::string listed(const Network& network, std::vector<Element> elements);

/// What a run has to say: the event log, warnings and notes.
class Journal {
 public:
  explicit Journal(const Network& network) : network_(network) {}

  /// `what` must be a literal.
  void log(double time, Element subject, std::string_view what, std::string_view words = {});
  /// Logs how a branch's modes have changed since `before`.
  void log(double time, const Modes& before);
  /// Warns, once for each, of branches that none of their modes fitted in a time step.
  void warn_of_unsettled(double time, const std::vector<const Branch*>& branches);
  void warn(std::string text) { warnings_.push_back(std::move(text)); }
  void note(std::string text) { notes_.push_back(std::move(text)); }
  void add(Element subject, const Remarks& remarks);

  [[nodiscard]] bool has(Element subject, std::string_view what) const;
  [[nodiscard]] bool has(std::string_view what) const {
    return std::ranges::find(entries_, what, &LoggedEvent::what) != entries_.end();
  }
  [[nodiscard]] std::string list(const std::vector<Element>& elements) const {
    return listed(network_, elements);
  }
  void write(RunResult& result);

 private:
  void warn_once(double time, const Branch& branch, std::string_view text);

  const Network& network_;
  std::vector<LoggedEvent> entries_;
  std::size_t dropped_ = 0;
  std::set<std::pair<const Branch*, std::string_view>> warned_;
  std::vector<std::string> warnings_;
  std::vector<std::string> notes_;
  std::vector<Input> estimates_;
};

}  // namespace pipewave::solver
