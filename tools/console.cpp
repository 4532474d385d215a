#include "tools/console.h"

#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <initializer_list>

namespace pipewave::tools {
namespace {

void write_to(std::FILE* stream, std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), stream);
  std::fflush(stream);
}

void print_labelled(const char* label, std::string_view text) {
  std::fprintf(stderr, "%s: %.*s\n", label, static_cast<int>(text.size()), text.data());
}

}  // namespace

void reserve_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // open() takes the lowest free number, which is this one.
    if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", O_RDWR) < 0) return;
  }
}

void print(std::string_view text) { write_to(stdout, text); }

void print_aside(std::string_view text) { write_to(stderr, text); }

void print_warning(std::string_view warning) { print_labelled("warning", warning); }

void print_error(std::string_view error) { print_labelled("error", error); }

}  // namespace pipewave::tools
