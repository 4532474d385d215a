#include "io/input/diagnostics.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "models/errors.h"

namespace pipewave::io {

void Diagnostics::add(Place place, std::string_view subject, std::string_view cause) {
  add({place, std::string(subject), std::string(cause)});
}

void Diagnostics::add_root_cause(Place place, std::string_view subject, std::string_view cause) {
  add({.place = place,
       .subject = std::string(subject),
       .cause = std::string(cause),
       .root_cause = true});
}

void Diagnostics::add_finished(Place place, std::string message) {
  add({.place = place, .cause = std::move(message), .finished = true});
}

void Diagnostics::add(Entry entry) {
  const auto repeats = [&](const Entry& other) {
    return (other.finished || other.place == entry.place) && other.cause == entry.cause;
  };
  if (entries_.size() == kMostKept || std::ranges::any_of(entries_, repeats)) return;
  entries_.push_back(std::move(entry));
}

std::vector<std::string> Diagnostics::rendered(std::string (*render)(Place,
                                                                     std::string_view)) const {
  // The case comes first; other sources follow in the order in which they were met.
  std::vector<std::tuple<bool, Source::Kind, std::ptrdiff_t, std::uint32_t, std::size_t>> order;
  order.reserve(entries_.size());
  for (const Entry& entry : entries_) {
    const Source* source = entry.place.source;
    const auto first =
        std::ranges::find(entries_, source, [](const Entry& e) { return e.place.source; });
    order.emplace_back(!entry.root_cause, source->kind, first - entries_.begin(),
                       entry.place.offset, order.size());
  }
  std::ranges::sort(order);
  order.resize(std::min(order.size(), kMostShown));

  std::vector<std::string> messages;
  for (const auto& item : order) {
    const Entry& entry = entries_[std::get<4>(item)];
    messages.push_back(entry.finished ? entry.cause
                                      : render(entry.place, entry.subject + entry.cause));
  }
  if (entries_.size() > kMostShown) {
    messages.push_back(fmt::format("... and {}{} more",
                                   entries_.size() == kMostKept ? "at least " : "",
                                   entries_.size() - kMostShown));
  }
  return messages;
}

std::vector<std::string> Diagnostics::lines() const { return rendered(located); }

void Diagnostics::throw_if_any() const {
  if (!empty()) throw InputError(fmt::format("{}", fmt::join(rendered(illustrated), "\n")));
}

}  // namespace pipewave::io
