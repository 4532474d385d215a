#pragma once

#include <stdexcept>
#include <string>

namespace pipewave {

/// Why a call gave no result. what() is ready to print.
class Error : public std::runtime_error {
 public:
  enum class Kind {
    input,  ///< A file to be read, an override or an option is wrong; every mistake is listed.
    solve,  ///< The starting state, or what `solve` asks for, could not be found.
    file,   ///< Writing the results failed.
  };

  Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  [[nodiscard]] Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

}  // namespace pipewave
