#include "io/text/convert.h"

#include <iconv.h>
#include <cstdint>
#include <memory>
#include <utility>

namespace pipewave::io {

std::string convert_to_utf8(std::string& text, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::exchange(text, {});
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
  std::string result(3 * text.size() + 4, '\0');
  char* in = text.data();
  char* out = result.data();
  std::size_t in_left = text.size();
  std::size_t out_left = result.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  std::string rest(in, in_left);
  text = result.substr(0, result.size() - out_left);
  return rest;
}

}  // namespace pipewave::io
