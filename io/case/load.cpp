// From a file to a document.
#include <fmt/core.h>

#include <memory>
#include <utility>

#include "io/case/read_case.h"
#include "io/input/arena.h"
#include "io/input/decode.h"
#include "io/input/text.h"
#include "io/input/yaml.h"

namespace pipewave::io {
namespace {

Document parse(Source text, std::filesystem::path folder, std::filesystem::path file) {
  auto arena = std::make_shared<Arena>();
  const Source& source = arena->keep(std::move(text));
  const Value& root = arena->keep(parse_yaml(*arena, source));
  if (root.is_null()) refuse(root.place(), "the case is empty; it needs nodes and links");
  if (!root.is_map()) {
    refuse(root.place(),
           "this is not a case: it must be a map with the keys \"nodes:\" and \"links:\"");
  }
  return {std::move(arena), root, std::move(folder), std::move(file)};
}

}  // namespace

Document read_document(const std::filesystem::path& file) {
  if (same_word(file.extension().string(), ".inp")) {
    throw InputError(
        fmt::format("{}: reading EPANET files is not supported yet", printable(file.string())));
  }
  return parse(read_source(file, Source::Kind::main_file), file.parent_path(), file);
}

Document parse_document(std::string text, std::string name, std::filesystem::path folder) {
  return parse(decode(std::move(text), std::move(name), Source::Kind::main_file), std::move(folder),
               {});
}

}  // namespace pipewave::io
