#pragma once

#include "io/case/fields/fields.h"

namespace pipewave::io {

/// A key that names a quantity.
struct Named {
  const Key* key;
  Quantity quantity;
};

/// The one of these keys that is given. Null, after a message, if none is.
[[nodiscard]] const Named* choose_quantity(Fields& fields, std::span<const Named> choices,
                                           std::string_view why = {});

extern const KeyTable kConditionKeys;

/// Such as `{node: well, level_above: 2 m}`. The nodes and links must have been read.
[[nodiscard]] Condition read_condition(Fields fields, bool in_event = false);

/// Reports, at `key`, a quantity that its element does not have.
bool check_measurable(Fields& fields, const Key& key, const Signal& signal);

/// The element that one of two keys names. `why` continues "needs link or node".
[[nodiscard]] std::optional<Element> read_subject(Fields& fields, const Key& node, const Key& link,
                                                  std::string_view why);

}  // namespace pipewave::io
