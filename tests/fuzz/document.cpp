// A case, from its bytes to its model.
#include "io/case/read_case.h"
#include "io/case/studies/study.h"
#include "io/load.h"
#include "tests/fuzz/fuzz.h"

using namespace pipewave::io;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz(data, size, [](const std::string& text) {
    // No file that the case names is found.
    const Document document = parse_document(text, "case.yaml", "no such folder");
    (void)read_sweep(document);
    (void)read_solve(document);
    (void)read_case(document);
  });
}
