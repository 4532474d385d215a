#pragma once

#include <string>

#include "io/case/fields/fields.h"

namespace pipewave::io {

/// What an event does, as an engineer says it: "closes to 0 % over 8 s". `key` is the one that it
/// was given by, and `meaning` describes its value and its table.
[[nodiscard]] std::string event_words(const Fields& fields, const Key& key, const Key& meaning,
                                      const Change& change, Element subject);

}  // namespace pipewave::io
