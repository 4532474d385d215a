// What makes a report a document: its inputs, its measurements, its frames and its choices.
#pragma once

#include "models/results/run_result.h"

namespace pipewave {

void add_document(const Network& network, const RunResult& result, Table& pipes, Outcome& outcome);

}  // namespace pipewave
