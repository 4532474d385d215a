#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace pipewave {

/// Input that cannot be run. what() is ready to print, and holds every mistake that was found.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Bad input that only solving reveals. `keys` lead to the value at fault, such as
/// {"analysis", "time_step"}, so that the caller can add its file and line.
class ModelError : public std::runtime_error {
 public:
  ModelError(std::vector<std::string> keys, const std::string& message)
      : std::runtime_error(message), keys_(std::move(keys)) {}
  [[nodiscard]] const std::vector<std::string>& keys() const { return keys_; }

 private:
  std::vector<std::string> keys_;
};

/// Equations that did not converge.
class SolveError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A results file that could not be written or read.
class FileError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace pipewave
