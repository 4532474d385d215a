#include "io/case/context.h"

#include <fmt/core.h>

namespace pipewave::io {

void note_code_page(Context& context, const Source& source) {
  if (source.code_page.empty()) return;
  context.notes.add({&source, 0}, "the file",
                    fmt::format(" is not Unicode, and was read as {}; if its letters look wrong, "
                                "save it as UTF-8",
                                source.code_page));
}

}  // namespace pipewave::io
