#include "io/epanet/epanet.h"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "io/epanet/network.h"
#include "io/text/code_page.h"

namespace pipewave::io {
namespace epanet {
namespace {

/// The first line is the title, and the others describe it.
void read_title(const File& file, Children& top) {
  std::string_view title;
  std::string description;
  for (const Block& block : file.blocks()) {
    if (block.section != Section::title) continue;
    for (std::string_view text = block.body; !text.empty();) {
      const std::string_view line = trimmed(take_line(text));
      if (line.empty() || line.starts_with(';')) continue;
      if (title.empty()) {
        title = line;
      } else {
        description.append(description.empty() ? "" : "\n").append(line);
      }
    }
  }
  if (!title.empty()) top.add("title", file.text(title, title));
  if (!description.empty())
    top.add("description", file.text(file.arena().keep(description), title));
}

bool has_rows(const Block& block) {
  Row row;
  for (std::string_view text = block.body; !text.empty();) {
    if (row.read(take_line(text))) return true;
  }
  return false;
}

void note_skipped(const File& file, Remarks& remarks) {
  std::vector<std::string> names;
  std::string_view first;
  for (const Block& block : file.blocks()) {
    if (block.section != Section::skipped || !has_rows(block)) continue;
    if (names.empty()) first = block.heading;
    const std::string name = fmt::format("[{}]", block.name);
    if (std::ranges::find(names, name) == names.end()) names.push_back(name);
  }
  if (names.empty()) return;
  remarks.notes.push_back(located(
      file.place(first),
      fmt::format("skipped {}: water quality, drawing and reporting do not affect the hydraulics",
                  listed(std::vector<std::string_view>(names.begin(), names.end()), "and"))));
}

/// The validator would find these, but it does not get to see a file with mistakes.
void check_ends(const Network& network) {
  for (const Value& link : network.links.map().children()) {
    const Value* from = link.find("from");
    const Value* to = link.find("to");
    if (from == nullptr || to == nullptr) continue;
    const auto start = network.nodes.require(from->text);
    if (network.nodes.require(to->text) == start && start) {
      network.file.error(to->text, fmt::format("link {} joins node {} to itself",
                                               in_quotes(link.key), in_quotes(to->text)));
    }
  }
}

void add_analysis(const File& file, bool lasts, Children& top) {
  const std::string_view heading = file.heading(Section::times);
  Children analysis(file);
  analysis.add("type", file.text(lasts ? "extended_period" : "steady", heading));
  top.add("analysis", analysis.map(heading));
}

}  // namespace
}  // namespace epanet

bool is_epanet_file(const std::filesystem::path& file) {
  return same_word(file.extension().string(), ".inp");
}

Value parse_epanet(Arena& arena, const Source& source, Remarks& remarks, EpanetVersion version) {
  using namespace epanet;
  File file(arena, source);
  const std::string_view start = source.text;
  Children top(file);
  read_title(file, top);
  top.add("conventions", file.text("epanet", start));
  const Options options = read_options(file, top, version);
  const bool lasts = read_times(file, top);
  Network network{
      file, options, Series(file, top),
      ElementIds(file, "node", {Section::junctions, Section::reservoirs, Section::tanks}),
      ElementIds(file, "link", {Section::pipes, Section::pumps, Section::valves})};
  read_nodes(network);
  read_links(network);
  top.add("nodes", network.nodes.map());
  top.add("links", network.links.map());
  read_controls(network, top);
  read_rules(network, top);
  if (source.kind == Source::Kind::main_file) add_analysis(file, lasts, top);

  if (network.nodes.size() == 0) {
    file.error(start,
               "the file has no nodes; it needs rows in [JUNCTIONS], [RESERVOIRS] or [TANKS]");
  } else if (network.links.size() == 0) {
    file.error(start, "the file has no links; it needs rows in [PIPES], [PUMPS] or [VALVES]");
  } else if (!file.errors().empty()) {
    check_ends(network);
  }
  file.errors().throw_if_any();
  if (const auto word = file.disputed_word()) {
    file.warn(
        *word,
        "EPANET 2.2 and 2.3 read this pressure or emitter in different units, and 2.3 is followed; "
        "to choose, write network: {file: NAME.inp, version: 2.2} in a case");
  }
  remarks.warnings = file.warnings().lines();
  // The main input's encoding is noted with the rest of the case.
  if (source.kind != Source::Kind::main_file && !source.code_page.empty()) {
    remarks.notes.push_back(located(file.place(start), "the file" + code_page_note(source)));
  }
  note_skipped(file, remarks);
  return top.map(start);
}

}  // namespace pipewave::io
