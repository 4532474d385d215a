#include "models/device.h"

namespace pipewave {

std::string_view name_of(Setting setting) {
  switch (setting) {
    case Setting::opening:
      return "opening";
    case Setting::status:
      return "status";
    case Setting::demand:
      return "demand";
    case Setting::leak:
      return "leak";
    case Setting::head:
      return "head";
  }
  return {};
}

}  // namespace pipewave
