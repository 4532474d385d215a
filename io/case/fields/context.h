#pragma once

#include <vector>

#include "io/case/fields/unit_census.h"
#include "io/case/read_case.h"
#include "io/input/diagnostics.h"
#include "io/input/document.h"
#include "io/input/id_index.h"
#include "models/network/model.h"

namespace pipewave::io {

/// One reading of a document. The model is filled in this order, and each part may use those
/// before it: medium, analysis, nodes, links, events, output. After an error it may hold stand-in
/// values, and a link may lack its device.
struct Context {
  struct NodeFacts {
    bool sound = false;  // its type is known
    bool has_elevation = false;
  };

  const Document& document;
  std::vector<OverrideRead>* overrides = nullptr;  // to fill, if any
  Model model;
  IdIndex node_ids;  // in step with the model's nodes
  IdIndex link_ids;
  std::vector<NodeFacts> node_facts;
  IdIndex pattern_ids;
  double demand_multiplier = 1;
  bool wants_inputs = true;
  bool lists_inputs = false;  // whether what is read now goes into the model's inputs
  bool warned_of_roughness = false;
  bool lacks_bulk_modulus = false;  // of a liquid that is not water, until that has been said
  UnitCensus units;
  const Value* stop_when = nullptr;  // it names an element, so it is read after them
  Diagnostics errors;
  Diagnostics warnings;
  Diagnostics notes;
};

/// Tells the user which encoding was guessed for a file that is not Unicode.
void note_code_page(Context& context, const Source& source);

}  // namespace pipewave::io
