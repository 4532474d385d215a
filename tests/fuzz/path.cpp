// Overrides, one PATH=VALUE to a line.
#include <sstream>

#include "io/case/read_case.h"
#include "io/load.h"
#include "tests/fuzz/fuzz.h"

using namespace pipewave::io;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz(data, size, [](const std::string& text) {
    static const Document base = read_document(PIPEWAVE_SOURCE_DIR "/tests/formats/1/case.yaml");
    Document document = base;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
      const std::size_t sign = line.find('=');
      document = sign == std::string::npos
                     ? document.with(line, 0.5)
                     : document.with(line.substr(0, sign), line.substr(sign + 1));
    }
    (void)read_case(document);
  });
}
