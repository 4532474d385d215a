#include <fmt/format.h>
#include <pipewave/convert.h>

#include <system_error>
#include <utility>

#include "api/public_errors.h"
#include "io/case/read_case.h"
#include "io/epanet/epanet.h"
#include "io/input/yaml_printer.h"
#include "io/load.h"
#include "io/output/staged_file.h"
#include "io/text/text.h"

namespace pipewave {
namespace {

std::filesystem::path choose_target(const std::filesystem::path& network,
                                    const std::filesystem::path& output) {
  if (io::is_epanet_file(output)) {
    throw InputError(fmt::format("{}: the output is a YAML case, so its name cannot end in .inp",
                                 io::printable(output.string())));
  }
  if (!output.empty()) return output;
  std::filesystem::path target = network.filename().replace_extension(".yaml");
  if (std::error_code ignored; std::filesystem::exists(target, ignored)) {
    throw InputError(fmt::format("{}: the file exists; to replace it, name it as the output (-o)",
                                 io::printable(target.string())));
  }
  return target;
}

}  // namespace

Conversion convert(const std::filesystem::path& network, const std::filesystem::path& output) {
  return api::with_public_errors([&] {
    if (!io::is_epanet_file(network)) {
      throw InputError(fmt::format("{}: only an EPANET file, named *.inp, can be converted",
                                   io::printable(network.string())));
    }
    const io::Document document = io::read_document(network);
    io::ReadCase read = io::read_case(document);
    io::StagedFile staged(choose_target(network, output), read.files, {"a case", io::is_case_file});
    staged.write(io::print_yaml(document.root()));
    return Conversion{
        output.empty() ? staged.publish_without_replacing("converted") : staged.publish(),
        std::move(read.warnings), std::move(read.notes)};
  });
}

}  // namespace pipewave
