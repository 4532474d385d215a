#pragma once

#include "io/export/sheet.h"
#include "io/units/unit_system.h"
#include "io/view/stored_file.h"

namespace pipewave::io {

/// Adds a sheet for the attributes, for each table, and for each dataset of two axes.
void export_sheets(const StoredFile& file, Workbook& book, const UnitSystem& units);

}  // namespace pipewave::io
