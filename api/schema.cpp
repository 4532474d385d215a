#include "io/case/schema.h"

#include <pipewave/schema.h>

namespace pipewave {

std::string case_schema() { return io::json_schema(); }

}  // namespace pipewave
