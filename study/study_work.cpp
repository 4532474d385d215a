#include "study/study_work.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numeric>
#include <utility>

#include "io/text/text.h"

namespace pipewave::study {
namespace {

/// Of each design's screened scenarios, by harm. Those with its extremes are kept too.
constexpr std::size_t kMostDetailed = 3;

}  // namespace

StudyWork::StudyWork(const Study& study, io::StudyFile& file, std::vector<Attribute> origin)
    : study_(study),
      file_(file),
      origin_(std::move(origin)),
      results_{study.designs(), study.scenarios().names(), study.scenarios().nodes(),
               study.scenarios().named(), std::vector<io::RunVerdict>(study.size())},
      answers_(results_.designs.size()) {
  for (std::vector<double>& values : results_.by_node)
    values.assign(size() * results_.nodes.size(), std::nan(""));
  for (std::size_t design = 0; design < results_.designs.size(); ++design)
    worst_.emplace_back(study.points(design), results_.nodes);
}

std::string StudyWork::compute(std::size_t run, const KeepGoing& keep_going) const {
  return study_.packed(run, keep_going);
}

void StudyWork::store(std::string_view record) { take(ScenarioRecord::unpacked(record)); }

void StudyWork::take(ScenarioRecord record) {
  if (record.run >= size()) throw FileError("the record of a run does not fit this study");
  const std::size_t design = record.run / results_.scenarios.size();
  const std::size_t scenario = record.run % results_.scenarios.size();
  results_.runs[record.run] = record.verdict;
  if (!record.verdict.has_ended()) return;
  worst_[design].include(record, static_cast<std::int64_t>(scenario));
  for (std::size_t i = 0; i < record.by_node.size(); ++i)
    std::ranges::copy(record.by_node.at(i),
                      &results_.by_node.at(i)[record.run * results_.nodes.size()]);
  if (record.answer && !answers_[design])
    study_.adopt(design, answers_[design].emplace(*record.answer));
  if (!record.held) return;
  Outcome& outcome = record.held->outcome;
  for (const Attribute& attribute : origin_) {
    if (outcome.attribute(attribute.name) == nullptr) outcome.attributes.push_back(attribute);
  }
  outcome.attributes.push_back({"design", results_.designs[design]});
  outcome.attributes.push_back({"scenario", results_.scenarios[scenario]});
  file_.write_run(results_.group_of(record.run), *record.held);
  results_.runs[record.run].stored = true;
}

void StudyWork::solve_ahead(int threads, const KeepGoing& keep_going) const {
  for (std::size_t run = 0; run < size(); ++run) {
    if (!is_done(run) && !study_.solve(run / results_.scenarios.size(), threads, keep_going))
      return;
  }
}

void StudyWork::rank_runs() {
  const std::size_t count = results_.scenarios.size();
  for (std::size_t first = 0; first < size(); first += count) {
    std::vector<io::RunVerdict*> ended;
    for (io::RunVerdict& run : std::span(results_.runs).subspan(first, count)) {
      if (run.has_ended()) ended.push_back(&run);
    }
    std::ranges::stable_sort(ended, std::greater{}, [](const io::RunVerdict* run) {
      return std::pair(run->newly_past, run->swing);
    });
    for (std::int64_t rank = 0; io::RunVerdict * run : ended) run->rank = ++rank;
  }
}

std::vector<std::string> StudyWork::telling_nodes(std::size_t run) const {
  const std::size_t count = results_.nodes.size();
  const auto at = [&](std::size_t result, std::size_t node) {
    return results_.by_node.at(result)[run * count + node];
  };
  std::vector<std::size_t> nodes(count);
  std::iota(nodes.begin(), nodes.end(), 0);
  std::erase_if(nodes, [&](std::size_t node) { return std::isnan(at(0, node)); });
  const auto greatest = [&](const auto& score) {
    return results_.nodes[std::ranges::max(nodes, {}, score)];
  };
  return {greatest([&](std::size_t node) { return at(0, node) - at(1, node); }),
          greatest([&](std::size_t node) { return at(2, node); }),
          greatest([&](std::size_t node) { return -at(3, node); })};
}

bool StudyWork::detail_the_worst(int threads, const KeepGoing& keep_going) {
  rank_runs();
  const std::size_t count = results_.scenarios.size();
  std::vector<std::pair<std::size_t, std::vector<std::string>>> chosen;
  for (std::size_t design = 0; design < worst_.size(); ++design) {
    const io::DesignVerdict verdict = worst_[design].verdict();
    std::vector<std::size_t> screened(count - results_.named);
    std::iota(screened.begin(), screened.end(), results_.named);
    std::erase_if(screened,
                  [&](std::size_t scenario) { return !results_.at(design, scenario).has_ended(); });
    std::ranges::sort(screened, {},
                      [&](std::size_t scenario) { return results_.at(design, scenario).rank; });
    for (std::size_t place = 0; const std::size_t scenario : screened) {
      const auto governs = [&](const auto& peak) {
        return peak && std::cmp_equal(peak->scenario, scenario);
      };
      if (place++ < kMostDetailed || governs(verdict.highest) || governs(verdict.lowest))
        chosen.emplace_back(design * count + scenario, telling_nodes(design * count + scenario));
    }
  }
  std::mutex mutex;
  return for_each_on_threads(
      threads, chosen.size(), keep_going, [&](std::size_t index, const KeepGoing& going) {
        const auto& [run, nodes] = chosen[index];
        std::optional<ScenarioRecord> record = study_.compute(run, going, &nodes);
        const std::scoped_lock lock(mutex);
        if (!record) return;
        if (!record->verdict.has_ended()) {
          results_.runs[run].message = "its rows are not kept: " + record->verdict.message;
          return;
        }
        record->verdict.seconds = results_.runs[run].seconds;
        take(std::move(*record));
      });
}

void StudyWork::conclude() {
  rank_runs();
  for (std::size_t design = 0; design < worst_.size(); ++design) {
    Outcome outcome = worst_[design].outcome();
    io::DesignVerdict& verdict = results_.by_design.emplace_back(worst_[design].verdict());
    outcome.attributes.insert(outcome.attributes.begin(), origin_.begin(), origin_.end());
    outcome.attributes.push_back({"design", results_.designs[design]});
    if (const std::optional<Answer>& answer = answers_[design]) {
      outcome.tables.insert(outcome.tables.end(), answer->tables.begin(), answer->tables.end());
      outcome.warnings = answer->warnings;
      verdict.solved = answer->text;
    }
    for (std::size_t scenario = 0;
         scenario < results_.scenarios.size() && outcome.status != Status::failed; ++scenario) {
      const io::RunVerdict& run = results_.at(design, scenario);
      if (run.has_ended()) continue;
      outcome.status = io::has_failed(run.exit_status) ? Status::failed : Status::interrupted;
      outcome.failure = fmt::format("in scenario {}, {}",
                                    io::in_quotes(results_.scenarios[scenario]), run.message);
    }
    file_.write_worst(results_.designs[design], outcome);
  }
}

std::vector<std::string> StudyWork::warnings() const {
  std::vector<std::string> all = study_.scenarios().warnings();
  for (std::size_t design = 0; design < answers_.size(); ++design) {
    const std::optional<Answer>& answer = answers_[design];
    if (!answer) continue;
    for (const std::string& warning : answer->warnings)
      all.push_back(fmt::format("design {}: {}", io::in_quotes(results_.designs[design]), warning));
  }
  return all;
}

}  // namespace pipewave::study
