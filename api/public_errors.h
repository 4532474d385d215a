#pragma once

#include <pipewave/error.h>

#include "io/text/text.h"
#include "io/view/stored_file.h"
#include "models/errors.h"

namespace pipewave::api {

/// Calls `action`, and turns what it throws into pipewave::Error.
template <class Action>
auto with_public_errors(const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw Error(Error::Kind::input, io::printable_lines(error.what()));
  } catch (const io::UnreadableFile& error) {
    throw Error(Error::Kind::input, io::printable_lines(error.what()));
  } catch (const SolveError& error) {
    throw Error(Error::Kind::solve, io::printable_lines(error.what()));
  } catch (const FileError& error) {
    throw Error(Error::Kind::file, io::printable_lines(error.what()));
  }
}

}  // namespace pipewave::api
