#include "io/load.h"

#include <memory>
#include <utility>
#include <vector>

#include "io/epanet/epanet.h"
#include "io/epanet/overlay.h"
#include "io/input/arena.h"
#include "io/input/yaml.h"
#include "io/text/decode.h"
#include "io/text/text.h"
#include "models/errors.h"

namespace pipewave::io {
namespace {

EpanetVersion version_of(const Value& network) {
  const Value* version = network.find("version");
  if (version == nullptr) return EpanetVersion::unstated;
  const std::string text = std::string(trimmed(version->text)) + ".";
  if (text.starts_with("2.2.")) return EpanetVersion::v2_2;
  if (text.starts_with("2.3.")) return EpanetVersion::v2_3;
  refuse(version->place(), "the version of EPANET must be 2.2 or 2.3");
}

class Loader {
 public:
  Loader(std::filesystem::path folder, std::vector<std::filesystem::path> files)
      : folder_(std::move(folder)), files_(std::move(files)) {}

  Document load(Source text) && {
    const Source& source = arena_->keep(std::move(text));
    const Value& root =
        arena_->keep(is_epanet_file(source.name) ? parse_epanet(*arena_, source, remarks_)
                                                 : with_network(parse_case(source)));
    return {std::move(arena_), root, std::move(folder_), std::move(files_), std::move(remarks_)};
  }

 private:
  Value parse_case(const Source& source) {
    const Value root = parse_yaml(*arena_, source);
    if (root.is_null()) refuse(root.place(), "the case is empty; it needs nodes and links");
    if (!root.is_map()) {
      refuse(root.place(),
             "this is not a case: it must be a map with the keys \"nodes:\" and \"links:\"");
    }
    return root;
  }

  Value with_network(const Value& study) {
    const Value* network = study.find("network");
    if (network == nullptr) return study;
    const Value* name = network->is_map() ? network->find("file") : network;
    if (name == nullptr || !name->is_text() || trimmed(name->text).empty()) {
      refuse(network->key_place(), "network must name an EPANET file, such as town.inp");
    }
    const std::filesystem::path& file = files_.emplace_back(file_named(folder_, name->text));
    const Source& source =
        arena_->keep(read_source(file, Source::Kind::network_file, name->place()));
    return overlay(*arena_, parse_epanet(*arena_, source, remarks_, version_of(*network)), study);
  }

  std::shared_ptr<Arena> arena_ = std::make_shared<Arena>();
  std::filesystem::path folder_;
  std::vector<std::filesystem::path> files_;
  Remarks remarks_;
};

}  // namespace

bool is_case_file(const std::filesystem::path& file) {
  try {
    Arena arena;
    const Value root = parse_yaml(arena, arena.keep(read_source(file, Source::Kind::main_file)));
    return root.find("network") != nullptr ||
           (root.find("nodes") != nullptr && root.find("links") != nullptr);
  } catch (const InputError&) {
    return false;
  }
}

Document read_document(const std::filesystem::path& file) {
  return Loader(file.parent_path(), {file}).load(read_source(file, Source::Kind::main_file));
}

Document parse_document(std::string text, std::string name, std::filesystem::path folder) {
  return Loader(std::move(folder), {})
      .load(decode(std::move(text), std::move(name), Source::Kind::main_file));
}

}  // namespace pipewave::io
