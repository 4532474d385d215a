// A table, from its bytes to its cells.
#include "io/input/csv.h"
#include "io/text/decode.h"
#include "io/units/quantity.h"
#include "tests/fuzz/fuzz.h"

using namespace pipewave::io;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz(data, size, [](const std::string& text) {
    Arena arena;
    const CsvTable table =
        parse_csv(arena, arena.keep(decode(text, "table.csv", Source::Kind::table_file)));
    for (const Value& row : table.rows.children()) {
      for (const Value& cell : row.children())
        (void)located(cell.place(),
                      parse_quantity(cell.text, kLength, {.mark = table.mark}).problem);
    }
  });
}
