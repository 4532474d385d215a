#pragma once

#include "io/case/fields.h"

namespace pipewave::io {

extern const KeyTable kConditionKeys;

/// Such as `{node: well, level_above: 2 m}`. The nodes and links must have been read.
[[nodiscard]] Condition read_condition(Fields fields);

/// The element that one of two keys names. `why` continues "needs link or node".
[[nodiscard]] std::optional<Element> read_subject(Fields& fields, const Key& node, const Key& link,
                                                  std::string_view why);

}  // namespace pipewave::io
