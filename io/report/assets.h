// The texts that embed.cmake puts into the program.
#pragma once

#include <string_view>

namespace pipewave::io {

extern const std::string_view kPageStyle, kPageScript;
extern const std::string_view kPlotStyle, kPlotScript, kPlotLicence;

}  // namespace pipewave::io
