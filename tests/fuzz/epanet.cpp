// An EPANET file. One that is read must also convert to a case that is read.
#include <cstdio>
#include <cstdlib>

#include "io/case/read_case.h"
#include "io/input/yaml_printer.h"
#include "io/load.h"
#include "tests/fuzz/fuzz.h"

using namespace pipewave::io;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz(data, size, [](const std::string& text) {
    const Document network = parse_document(text, "network.inp", "no such folder");
    (void)read_case(network);
    try {
      (void)read_case(parse_document(print_yaml(network.root()), "case.yaml", "no such folder"));
    } catch (const pipewave::InputError& error) {
      std::fputs(error.what(), stderr);
      std::abort();
    }
  });
}
