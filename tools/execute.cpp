#include <pipewave/error.h>

#include <exception>
#include <new>
#include <string_view>

#include "tools/commands.h"
#include "tools/console.h"

namespace pipewave::tools {

int execute(int argc, const char* const* argv, SweepCommand parallel_sweep) {
  try {
    return dispatch(argc, argv, parallel_sweep);
  } catch (const Error& error) {
    const std::string_view message = error.what();
    if (error.kind() != Error::Kind::input) {
      print_error(message);
      return kExitFailed;
    }
    // No label, so that editors find file:line:column at the start of the line.
    print_aside(message);
    if (!message.ends_with('\n')) print_aside("\n");
    return kExitBadInput;
  } catch (const std::bad_alloc&) {
    print_error("out of memory");
  } catch (const std::exception& error) {
    print_aside("internal ");
    print_error(error.what());
  }
  return kExitFailed;
}

}  // namespace pipewave::tools
