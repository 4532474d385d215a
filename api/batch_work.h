#pragma once

#include <pipewave/sweep.h>

#include "study/batch.h"

namespace pipewave::api {

class PublicQueue final : public SweepQueue {
 public:
  explicit PublicQueue(study::Batch& batch) : batch_(batch) {}

  std::optional<std::size_t> take() override { return batch_.take(); }
  void deliver(const std::string& record) override { batch_.deliver(record); }
  bool keep_going() override { return batch_.keep_going(); }

 private:
  study::Batch& batch_;
};

/// Has the runs done by the dispatcher, or else on threads.
inline void work_through(study::Batch& batch, const SweepOptions& options) {
  if (PublicQueue queue(batch); options.dispatcher) {
    options.dispatcher(queue);
  } else {
    batch.work_on_threads(options.threads);
  }
}

}  // namespace pipewave::api
