// pipewave-mpi: rank 0 hands the runs of a sweep or a study to the other ranks as they fall free,
// and writes the file. Each rank reads the case for itself. MPI's default handler ends the job on
// any error.
#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <functional>
#include <thread>

#include "tools/commands.h"
#include "tools/signals.h"

namespace pipewave::tools {
namespace {

constexpr int kTag = 0;
constexpr std::uint64_t kDismissed = UINT64_MAX;

int rank_of_this() {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

/// Waits for a message without holding a core, which a worker may be sharing.
MPI_Status await(int source, const std::function<void()>& meanwhile) {
  MPI_Status status;
  for (int arrived = 0;; std::this_thread::sleep_for(std::chrono::microseconds(50))) {
    if (meanwhile) meanwhile();
    MPI_Iprobe(source, kTag, MPI_COMM_WORLD, &arrived, &status);
    if (arrived != 0) return status;
  }
}

/// Each message to rank 0 is the record of the last run, or empty; the answer is the next run.
void work(const Runs& runs) {
  catch_stop_signals();
  for (std::string record;;) {
    MPI_Send(record.data(), static_cast<int>(record.size()), MPI_BYTE, 0, kTag, MPI_COMM_WORLD);
    await(0, {});
    std::uint64_t run = 0;
    MPI_Recv(&run, 1, MPI_UINT64_T, 0, kTag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    if (run == kDismissed) return;
    record = stop_signal() == 0 ? runs.compute(run, [] { return stop_signal() == 0; }) : "";
  }
}

class Workers {
 public:
  explicit Workers(int count) : left_(count) {}
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  /// Whatever stopped rank 0, the others must not wait for it.
  ~Workers() {
    while (left_ > 0) answer(receive({}).first, kDismissed);
  }

  void serve(SweepQueue& queue) {
    while (left_ > 0) {
      const auto [worker, record] = receive([&] { queue.keep_going(); });
      const std::optional<std::size_t> run = queue.take();
      answer(worker, run.value_or(kDismissed));
      if (!record.empty()) queue.deliver(record);
    }
  }

 private:
  static std::pair<int, std::string> receive(const std::function<void()>& meanwhile) {
    MPI_Status status = await(MPI_ANY_SOURCE, meanwhile);
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    std::string record(size, '\0');
    MPI_Recv(record.data(), size, MPI_BYTE, status.MPI_SOURCE, kTag, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return {status.MPI_SOURCE, std::move(record)};
  }

  void answer(int worker, std::uint64_t run) {
    MPI_Send(&run, 1, MPI_UINT64_T, worker, kTag, MPI_COMM_WORLD);
    if (run == kDismissed) --left_;
  }

  int left_;
};

/// Every rank must have read the same case. Throws on all of them otherwise.
Runs load_everywhere(const SweepArguments& arguments) {
  std::optional<Runs> runs;
  std::exception_ptr failure;
  try {
    runs = load_runs(arguments);
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  const std::uint64_t own = runs ? std::hash<std::string>()(runs->fingerprint) : 0;
  std::uint64_t least = 0;
  std::uint64_t most = 0;
  MPI_Allreduce(&own, &least, 1, MPI_UINT64_T, MPI_MIN, MPI_COMM_WORLD);
  MPI_Allreduce(&own, &most, 1, MPI_UINT64_T, MPI_MAX, MPI_COMM_WORLD);
  if (failure) std::rethrow_exception(failure);
  if (least != most)
    throw Error(
        Error::Kind::input,
        "the ranks do not all see the same case; its files must be on a shared file system");
  return runs.value();
}

int parallel_sweep(const SweepArguments& arguments) {
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (ranks == 1) return sweep_command(arguments);
  if (arguments.run.threads > 1)
    throw Error(Error::Kind::input,
                "each rank does one run at a time; start more ranks in place of --threads");
  const Runs runs = load_everywhere(arguments);
  if (rank_of_this() != 0) {
    try {
      work(runs);
    } catch (const std::exception&) {
      // Rank 0 would wait for this one for ever.
      MPI_Abort(MPI_COMM_WORLD, kExitFailed);
    }
    return kExitDone;
  }
  Workers workers(ranks - 1);
  return conduct(runs, arguments, [&](SweepQueue& queue) { workers.serve(queue); });
}

}  // namespace
}  // namespace pipewave::tools

int main(int argc, char** argv) {
  using namespace pipewave::tools;
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  survive_failed_writes();
  // Rank 0 speaks for all, and its status is the job's.
  const bool first = rank_of_this() == 0;
  for (std::FILE* stream : {stdout, stderr}) {
    if (!first && std::freopen("/dev/null", "w", stream) == nullptr)
      MPI_Abort(MPI_COMM_WORLD, kExitFailed);
  }
  const int status = execute(argc, argv, parallel_sweep);
  MPI_Finalize();
  return first ? status : kExitDone;
}
