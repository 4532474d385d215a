#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "io/case/fields/key.h"
#include "io/input/diagnostics.h"
#include "io/input/value.h"
#include "io/units/quantity.h"

namespace pipewave::io {

/// Finds bare numbers in a case that is otherwise in US units, where few would mean them in SI.
class UnitCensus {
 public:
  void count(const Value& value, const Key& key, const Amount& amount);
  void warn(Diagnostics& warnings) const;

 private:
  struct Bare {
    Place place;
    std::string_view name;
    std::string_view unit;
    double value;
  };

  std::size_t customary_ = 0;
  std::size_t metric_ = 0;
  std::vector<Bare> bare_;  // the first of each key
};

}  // namespace pipewave::io
