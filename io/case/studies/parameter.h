// What the readers of `solve` and `sweep` share.
#pragma once

#include <span>
#include <vector>

#include "io/case/fields/fields.h"
#include "io/case/studies/study.h"

namespace pipewave::io {

/// A parameter with its values as they are written.
struct Draft {
  Parameter parameter;
  std::vector<const Value*> written;
  std::vector<double> values;
  bool must_be_quantity = false;
};

/// Lets the case's own reader say what kind of value each path names, and then reads the values.
/// Returns the model at some of them. Throws InputError.
Model resolve(const Document& document, std::span<Draft> drafts);

/// The items of a list, or none after a message. It must have `count` of them, or any but none.
[[nodiscard]] std::vector<const Value*> items_of(Fields& fields, const Key& key,
                                                 std::size_t count = 0);

}  // namespace pipewave::io
