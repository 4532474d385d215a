#include "study/scenario_list.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "io/case/read_case.h"
#include "io/case/studies/study.h"
#include "io/input/value.h"
#include "io/text/text.h"
#include "solver/start.h"

namespace pipewave::study {
namespace {

constexpr std::size_t kMostMistakes = 10;

/// By event. None is idle if there is no state to judge by; the runs will say why.
std::vector<bool> idle_events(const io::Screening& screening) {
  std::vector<bool> idle(screening.events.size());
  const Network network = lay_out(screening.model);
  try {
    const solver::Start start(network, screening.model.numerics);
    for (std::size_t i = 0; i < idle.size(); ++i) idle[i] = start.is_idle(screening.events[i]);
  } catch (const std::runtime_error&) {
    return idle;
  }
  return idle;
}

}  // namespace

template <class Action>
void ScenarioList::noting_mistakes(std::size_t design, std::string_view kind,
                                   const std::string& name, const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    if (causes_.size() == kMostMistakes || std::ranges::count(causes_, error.what()) > 0) return;
    std::string_view cause = causes_.emplace_back(error.what());
    if (cause.ends_with('\n')) cause.remove_suffix(1);
    mistakes_ += fmt::format("{}\n  with design {} and {} {}\n", cause,
                             io::in_quotes(plan_.designs[design].name), kind, io::in_quotes(name));
  }
}

ScenarioList::ScenarioList(const io::StudyPlan& plan, const std::vector<io::Document>& designs)
    : plan_(plan), designs_(designs) {
  for (const io::Variant& scenario : plan.scenarios) names_.push_back(scenario.name);
  for (std::size_t design = 0; design < designs.size(); ++design) {
    for (const io::Variant& scenario : plan.scenarios)
      noting_mistakes(design, "scenario", scenario.name,
                      [&] { check(scenario.applied_to(designs[design])); });
  }
  for (const io::Screen& screen : plan.screens) expand(screen);
  if (!mistakes_.empty()) throw InputError(mistakes_);
  if (names_.empty()) {
    io::refuse(plan.screens.front().event->place(),
               fmt::format("all {} elements that are screened are idle, so there is nothing to run",
                           idle_));
  }
  std::unordered_set<std::string_view> seen;
  for (std::size_t i = 0; i < names_.size(); ++i) {
    if (seen.insert(names_[i]).second) continue;
    io::refuse(screened_.at(i - named()).screen->selection->key_place(),
               fmt::format("this screen makes a second scenario {}", io::in_quotes(names_[i])));
  }
}

void ScenarioList::check(const io::Document& document) {
  std::ignore = io::read_solve(document);
  const io::ReadCase read = io::read_case(io::completed(document));
  for (const Node& node : read.model.nodes) {
    if (known_nodes_.insert(node.id).second) nodes_.push_back(node.id);
  }
  for (const std::string& warning : read.warnings) {
    if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(warning);
  }
}

void ScenarioList::expand(const io::Screen& screen) {
  std::vector<Screened> found;
  std::unordered_map<std::string, std::size_t> places;
  for (std::size_t design = 0; design < designs_.size(); ++design) {
    noting_mistakes(design, "screen", screen.name, [&] {
      check(screen.timed(designs_[design]));
      const io::Screening screening = io::read_screening(designs_[design], screen);
      const std::vector<bool> idle = idle_events(screening);
      for (std::size_t i = 0; i < idle.size(); ++i) {
        const std::string& id = screening.model.id_of(screening.events[i].subject);
        const auto [place, is_new] = places.try_emplace(id, found.size());
        if (is_new) found.push_back({&screen, id, std::vector<bool>(designs_.size())});
        found[place->second].applies[design] = true;
        found[place->second].acts = found[place->second].acts || !idle[i];
      }
    });
  }
  idle_ += std::erase_if(found, [](const Screened& one) { return !one.acts; });
  for (Screened& one : found) {
    names_.push_back(screen.name_for(one.id));
    screened_.push_back(std::move(one));
  }
}

io::Document ScenarioList::document_of(std::size_t design, std::size_t scenario) const {
  const io::Document& document = designs_[design];
  if (scenario < named()) return plan_.scenarios[scenario].applied_to(document);
  const Screened& one = screened_[scenario - named()];
  return one.applies[design] ? one.screen->applied_to(document, one.id)
                             : one.screen->timed(document);
}

std::optional<io::Document> ScenarioList::before_event(std::size_t design,
                                                       std::size_t scenario) const {
  if (scenario < named()) return std::nullopt;
  const io::Screen& screen = *screened_[scenario - named()].screen;
  return screen.acts_at_start() ? std::optional(screen.timed(designs_[design])) : std::nullopt;
}

std::pair<Element::Kind, std::string> ScenarioList::subject_of(std::size_t scenario) const {
  const Screened& one = screened_.at(scenario - named());
  return {one.screen->kind(), one.id};
}

}  // namespace pipewave::study
