#pragma once

#include "io/export/sheet.h"
#include "io/view/results_view.h"

namespace pipewave::io {

/// Adds a sheet for the attributes, for each table, and for each dataset of two axes.
void export_sheets(const ResultsView& file, Workbook& book);

}  // namespace pipewave::io
