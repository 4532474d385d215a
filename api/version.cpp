#include <pipewave/version.h>

namespace pipewave {

std::string_view version() { return PIPEWAVE_VERSION; }

}  // namespace pipewave
