#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/source.h"

namespace pipewave::io {

/// Messages of one severity, gathered so that the user gets them all in one go.
class Diagnostics {
 public:
  /// The message is `subject` followed by `cause`. A cause is kept once for a place, however many
  /// elements share that place through `defaults` or an alias.
  void add(Place place, std::string_view subject, std::string_view cause);
  /// The same, but shown before the others, which may be its consequences.
  void add_root_cause(Place place, std::string_view subject, std::string_view cause);
  /// A message that has its place and its excerpt already, to be sorted as if at `place`.
  void add_finished(Place place, std::string message);

  [[nodiscard]] bool empty() const { return entries_.empty(); }
  /// Whether there are more than will be shown, so that costly hints can be left out.
  [[nodiscard]] bool crowded() const { return entries_.size() >= kMostShown; }

  /// One line each, in file order.
  [[nodiscard]] std::vector<std::string> lines() const;
  /// Throws them as an InputError, with excerpts, if there are any.
  void throw_if_any() const;

 private:
  static constexpr std::size_t kMostShown = 30;
  static constexpr std::size_t kMostKept = 300;

  struct Entry {
    Place place;
    std::string subject;
    std::string cause;
    bool finished = false;
    bool root_cause = false;
  };

  void add(Entry entry);
  [[nodiscard]] std::vector<std::string> rendered(std::string (*render)(Place,
                                                                        std::string_view)) const;

  std::vector<Entry> entries_;
};

}  // namespace pipewave::io
