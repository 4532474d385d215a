// Numbers and units.
#include <cmath>
#include <cstdlib>

#include "io/units/quantity.h"
#include "tests/fuzz/fuzz.h"

using namespace pipewave::io;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz(data, size, [](const std::string& text) {
    for (const Measure* measure : {&kNumber, &kHeadDifference, &kFlow, &kGasFlow, &kPressure,
                                   &kTemperature, &kRotationalSpeed}) {
      for (const DecimalMark mark : {DecimalMark::unknown, DecimalMark::comma}) {
        const Amount read = parse_quantity(
            text, *measure, {.specific_weight = 1e4, .mark = mark, .normal_density = 1});
        if (read.problem.empty() && !std::isfinite(read.value)) std::abort();
      }
    }
  });
}
