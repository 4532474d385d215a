#include "io/case/fields/context.h"

#include "io/text/code_page.h"

namespace pipewave::io {

void note_code_page(Context& context, const Source& source) {
  if (source.code_page.empty()) return;
  context.notes.add({&source, 0}, "the file", code_page_note(source));
}

}  // namespace pipewave::io
