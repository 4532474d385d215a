#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "io/case/studies/scenarios.h"

namespace pipewave::study {

/// The scenarios of a study, named and screened, each checked under every design.
class ScenarioList {
 public:
  /// `designs` has the case under each design. Throws InputError with the mistakes of them all.
  ScenarioList(const io::StudyPlan& plan, const std::vector<io::Document>& designs);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::size_t named() const { return plan_.scenarios.size(); }
  /// Of every run, in the order in which they first appear.
  [[nodiscard]] const std::vector<std::string>& nodes() const { return nodes_; }
  /// Those that the screens have left out, because they are idle under every design.
  [[nodiscard]] std::size_t idle() const { return idle_; }
  /// The readers' warnings, each once.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// A design that lacks a screened element, or does not select it, runs with no event on it.
  [[nodiscard]] io::Document document_of(std::size_t design, std::size_t scenario) const;
  /// The case without a screened event, if the run's own start already has that.
  [[nodiscard]] std::optional<io::Document> before_event(std::size_t design,
                                                         std::size_t scenario) const;
  /// The element of a screened scenario.
  [[nodiscard]] std::pair<Element::Kind, std::string> subject_of(std::size_t scenario) const;

 private:
  struct Screened {
    const io::Screen* screen = nullptr;
    std::string id;
    std::vector<bool> applies;  // by design
    bool acts = false;          // under any of them
  };

  void check(const io::Document& document);
  void expand(const io::Screen& screen);
  template <class Action>
  void noting_mistakes(std::size_t design, std::string_view kind, const std::string& name,
                       const Action& action);

  const io::StudyPlan& plan_;
  const std::vector<io::Document>& designs_;
  std::vector<Screened> screened_;
  std::vector<std::string> names_;
  std::vector<std::string> nodes_;
  std::unordered_set<std::string> known_nodes_;
  std::vector<std::string> warnings_;
  std::vector<std::string> causes_;  // of the mistakes
  std::string mistakes_;
  std::size_t idle_ = 0;
};

}  // namespace pipewave::study
