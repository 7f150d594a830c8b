// The one parallel loop, and the way to stop a long call.
#pragma once

#include <functional>

#include "armaid/numeric/types.hpp"

namespace armaid {

// `requested` if positive, else ARMAID_THREADS, else the cores this process may use.
int thread_count(int requested = 0);

// Runs task(0..count-1), handing tasks to threads as they fall idle. The threads are joined
// before it returns, and the error of the lowest failing task is rethrown. A loop inside a loop
// runs inline. Callers fix their tasks without regard to `threads`, so it changes no result.
void parallel_for(Index count, int threads, const std::function<void(Index)>& task);

// While one lives, long calls on this thread run `poll` about twenty times a second.
// Whatever `poll` throws ends the call, on all of its threads.
class InterruptScope {
 public:
  explicit InterruptScope(std::function<void()> poll);
  ~InterruptScope();
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;

 private:
  friend void check_interrupt();
  std::function<void()> poll_;
  InterruptScope* outer_;
  std::int64_t due_ = 0;
};

// Every loop that can run for long calls this.
void check_interrupt();

}  // namespace armaid
