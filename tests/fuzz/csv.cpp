// A table, from its bytes to its columns and cells.
#include "io/input/csv.h"
#include "io/case/fields/table_columns.h"
#include "io/load.h"
#include "io/text/decode.h"
#include "tests/fuzz/fuzz.h"

using namespace pipewave::io;

namespace {

constexpr Key kDistance{"distance", "", &kLength};
constexpr Key kHead{"head", "", &kHeadDifference};
constexpr Key kTable{.name = "table", .columns = {&kDistance, &kHead}};
constexpr std::array kKeyList{&kTable};
constexpr KeyTable kKeys{"case", kKeyList};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const Document document = parse_document("columns: [x, '2']", "case.yaml", {});
  return fuzz(data, size, [](const std::string& text) {
    Arena arena;
    const CsvTable table =
        parse_csv(arena, arena.keep(decode(text, "table.csv", Source::Kind::table_file)));
    Context context{document};
    Fields fields(context, nullptr, kKeys, {"the case"});
    (void)find_columns(fields, table, kTable, document.root().children()[0].children());
    const std::optional<Columns> columns = find_columns(fields, table, kTable, {});
    for (const Value& row : table.rows.children()) {
      for (const Value& cell : row.children())
        (void)fields.quantity(cell, kDistance, columns ? columns->notations[0] : Notation{});
    }
    context.errors.throw_if_any();
  });
}
