// Runs a case, and prints its highest pressure in Pa.
#include <pipewave/case.h>

#include <cstdio>

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("usage: consumer CASE\n", stderr);
    return 2;
  }
  try {
    const pipewave::Summary summary = pipewave::Case::load(argv[1]).run();
    if (summary.status != pipewave::Summary::Status::complete) {
      std::fprintf(stderr, "%s\n", summary.failure.c_str());
      return 1;
    }
    std::printf("%.1f\n", summary.highest->pressure);
    return 0;
  } catch (const pipewave::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
