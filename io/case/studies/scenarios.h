// The sections `designs`, `scenarios` and `screen`. Their parts point into the document.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/input/document.h"
#include "models/network/model.h"

namespace pipewave::io {

/// A design or a named scenario.
struct Variant {
  std::string name;
  const Value* changes = nullptr;

  [[nodiscard]] std::vector<std::string_view> paths() const;
  /// Throws InputError.
  [[nodiscard]] Document applied_to(Document document) const;
};

/// One entry of `screen`, at one of its hours.
struct Screen {
  std::string name;
  std::string suffix;  // of its scenarios' names, if it has several hours
  const Value* selection = nullptr;
  const Value* event = nullptr;
  const Value* start_at = nullptr;

  [[nodiscard]] Element::Kind kind() const;
  /// Whether its event comes before the state that a run starts from.
  [[nodiscard]] bool acts_at_start() const;
  [[nodiscard]] std::string name_for(std::string_view id) const;
  /// The case at its hour, with no event added.
  [[nodiscard]] Document timed(const Document& document) const;
  /// The same, with its event on one element.
  [[nodiscard]] Document applied_to(const Document& document, std::string_view id) const;
};

struct StudyPlan {
  std::vector<Variant> designs;    // `base`, if there are none
  std::vector<Variant> scenarios;  // likewise, unless there is a screen
  std::vector<Screen> screens;
  bool declared = false;  // whether the case has any of the three sections
};

/// Checks the form of the sections, but not yet their paths. Throws InputError.
[[nodiscard]] StudyPlan read_study(const Document& document);

/// What a screen tries in one case.
struct Screening {
  Model model;                // without those events
  std::vector<Event> events;  // one for each element
};

/// Throws InputError if the event does not suit every element.
[[nodiscard]] Screening read_screening(const Document& document, const Screen& screen);

/// The case under the design, or the scenario, of this name. Throws InputError if there is none.
[[nodiscard]] Document with_design(const Document& document, std::string_view name);
[[nodiscard]] Document with_scenario(const Document& document, std::string_view name);

}  // namespace pipewave::io
