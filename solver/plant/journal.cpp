#include "solver/plant/journal.h"

#include <fmt/format.h>

#include <algorithm>

namespace pipewave::solver {
namespace {

/// Bounds the memory of a run in which cavities come and go without end.
constexpr std::size_t kMostEntries = 200'000;
constexpr std::size_t kMostListed = 8;

}  // namespace

void Journal::log(double time, Element subject, std::string_view what, std::string_view words) {
  if (entries_.size() < kMostEntries) {
    entries_.push_back({time, subject, what, std::string(words)});
  } else {
    ++dropped_;
  }
}

void Journal::log(double time, const Modes& before) {
  const Branch& branch = before.branch();
  for (const Notice& notice : {before.seat_notice(), before.device_notice()}) {
    if (!notice.what.empty()) log(time, branch.element, notice.what);
    if (!notice.warning.empty()) warn_once(time, branch, notice.warning);
  }
}

void Journal::warn_once(double time, const Branch& branch, std::string_view text) {
  if (!warned_.emplace(&branch, text).second) return;
  warn(fmt::format("at t = {:.6g} s, {} {}", time, network_.label(branch.element), text));
}

void Journal::warn_of_unsettled(double time, const std::vector<const Branch*>& branches) {
  for (const Branch* branch : branches) {
    warn_once(time, *branch,
              "fits none of its states, and switches a step late; it would chatter, so the heads "
              "beside it are doubtful");
  }
}

void Journal::add(Element subject, const Remarks& remarks) {
  for (const auto& [key, text] : remarks.estimates)
    estimates_.push_back({network_.label(subject), key, text, "estimated"});
  for (const std::string& text : remarks.warnings) warn(network_.label(subject) + " " + text);
  for (const std::string& text : remarks.notes) note(network_.label(subject) + " " + text);
}

bool Journal::has(Element subject, std::string_view what) const {
  return std::ranges::any_of(entries_, [&](const LoggedEvent& entry) {
    return entry.subject == subject && entry.what == what;
  });
}

std::string listed(const Network& network, std::vector<Element> elements) {
  // The pieces of a pipe have its id.
  std::set<std::pair<Element::Kind, std::string_view>> seen;
  std::erase_if(elements, [&](Element element) {
    return network.drawn && !seen.emplace(element.kind, network.id_of(element)).second;
  });
  std::string text;
  const std::size_t shown = std::min(elements.size(), kMostListed);
  for (std::size_t i = 0; i < shown; ++i) {
    text += fmt::format("{}\"{}\"", i == 0 ? "" : ", ", network.id_of(elements[i]));
  }
  if (shown < elements.size()) text += fmt::format(" and {} more", elements.size() - shown);
  return text;
}

void Journal::write(RunResult& result) {
  result.estimates = std::move(estimates_);
  std::ranges::stable_sort(entries_, {}, &LoggedEvent::time);
  if (dropped_ > 0) {
    warn(fmt::format("the event log is full at t = {:.6g} s; {} later entries are left out",
                     entries_.back().time, dropped_));
  }
  result.events = std::move(entries_);
  result.warnings = std::move(warnings_);
  result.notes = std::move(notes_);
}

}  // namespace pipewave::solver
