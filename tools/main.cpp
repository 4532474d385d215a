#include "tools/commands.h"
#include "tools/console.h"
#include "tools/heap.h"
#include "tools/signals.h"

int main(int argc, char** argv) {
  using namespace pipewave::tools;
  prepare_heap();
  reserve_standard_streams();
  survive_failed_writes();
  return execute(argc, argv);
}
