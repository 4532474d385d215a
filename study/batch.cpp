#include "study/batch.h"

#include <algorithm>
#include <mutex>
#include <utility>

#include "study/threads.h"

namespace pipewave::study {

Batch::Batch(Work& work, const std::filesystem::path& checkpoint, const std::string& fingerprint,
             bool resume, std::function<bool(double)> progress)
    : work_(work),
      checkpoint_(checkpoint, fingerprint, resume,
                  [&](std::string_view record) { work.store(record); }),
      progress_(std::move(progress)) {
  for (std::size_t run = 0; run < work.size(); ++run) wanted_ += work.is_done(run) ? 0 : 1;
}

std::optional<std::size_t> Batch::take() {
  while (next_ < work_.size() && work_.is_done(next_)) ++next_;
  return next_ < work_.size() && !interrupted_ ? std::optional(next_++) : std::nullopt;
}

void Batch::deliver(const std::string& record) {
  work_.store(record);
  checkpoint_.append(record);
  ++done_;
}

bool Batch::keep_going() {
  const double share =
      static_cast<double>(done_) / static_cast<double>(std::max<std::size_t>(wanted_, 1));
  if (progress_ && !progress_(share)) interrupted_ = true;
  return !interrupted_;
}

void Batch::retire() {
  if (complete()) checkpoint_.retire();
}

void Batch::work_on_threads(int threads) {
  std::mutex mutex;  // guards the queue
  const auto asked = [&] {
    const std::scoped_lock lock(mutex);
    return keep_going();
  };
  on_threads(threads, work_.size(), asked, [&](const KeepGoing& going) {
    for (std::string record;;) {
      std::unique_lock lock(mutex);
      if (!record.empty()) deliver(record);
      const std::optional<std::size_t> run = going() ? take() : std::nullopt;
      if (!run) return;
      lock.unlock();
      record = work_.compute(*run, going);
    }
  });
}

}  // namespace pipewave::study
