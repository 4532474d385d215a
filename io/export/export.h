#pragma once

#include "io/export/sheet.h"
#include "io/view/stored_file.h"

namespace pipewave::io {

/// Adds a sheet for the attributes, for each table, and for each dataset of two axes.
void export_sheets(const StoredFile& file, Workbook& book);

}  // namespace pipewave::io
