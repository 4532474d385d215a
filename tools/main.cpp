#include <pipewave/error.h>

#include <exception>
#include <new>
#include <string_view>

#include "tools/commands.h"
#include "tools/console.h"
#include "tools/heap.h"
#include "tools/signals.h"

int main(int argc, char** argv) {
  using namespace pipewave::tools;
  prepare_heap();
  reserve_standard_streams();
  survive_failed_writes();
  try {
    return dispatch(argc, argv);
  } catch (const pipewave::Error& error) {
    const std::string_view message = error.what();
    if (error.kind() != pipewave::Error::Kind::input) {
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
