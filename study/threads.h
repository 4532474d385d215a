#pragma once

#include <cstddef>
#include <functional>

namespace pipewave::study {

using KeepGoing = std::function<bool()>;

/// Runs `work` on that many threads, or with 0 on one for each core, but on no more than `most`.
/// The caller's thread asks `keep_going` meanwhile, and each worker hears the answer through its
/// argument. What a worker throws stops the others, and passes through.
void on_threads(int threads, std::size_t most, const KeepGoing& keep_going,
                const std::function<void(const KeepGoing&)>& work);

/// Calls `task` once for each index below `count`, in the same way. False if it was stopped.
bool for_each_on_threads(int threads, std::size_t count, const KeepGoing& keep_going,
                         const std::function<void(std::size_t, const KeepGoing&)>& task);

}  // namespace pipewave::study
