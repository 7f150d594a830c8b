// Releasing the GIL and taking it back, in a way that lets Python shut down in the meantime.
//
// Once it has begun to, Python before 3.14 ends any other thread that asks for the GIL. On Linux
// that unwinds the stack, and aborts the process at the first destructor or catch-all on the way,
// so such a thread is made to wait for the end instead. Elsewhere the stack simply vanishes, under
// any threads that are working for it, so nothing polls once Python starts to exit.
#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <chrono>
#include <exception>
#include <thread>

#include "armaid/numeric/parallel.hpp"

namespace armaid::bindings {

template <class Call>
void waiting_out_shutdown(Call call) {
  try {
    call();
  } catch (const std::exception&) {
    throw;
  } catch (...) {  // only pthread_exit throws anything else through Python
    while (true) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

inline void take_gil(PyThreadState* thread) {
  waiting_out_shutdown([&] { PyEval_RestoreThread(thread); });
}

class GilRelease {
 public:
  GilRelease() = default;
  GilRelease(const GilRelease&) = delete;
  ~GilRelease() { take_gil(thread); }

  PyThreadState* const thread = PyEval_SaveThread();
};

// On the `thread` that released it. Looking that up again would not be safe after a shutdown.
template <class Call>
void with_gil(PyThreadState* thread, Call call) {
  take_gil(thread);
  struct ReleaseAgain {
    ~ReleaseAgain() { PyEval_SaveThread(); }
  } const release_again;
  const InterruptScope no_polling([] {});  // a poll would ask for the GIL, which this thread has
  waiting_out_shutdown(call);
}

// The calls into Python from the midst of a computation.
class Polls {
 public:
  template <class Call>
  static void run(PyThreadState* thread, Call call) {
    struct Counted {
      Counted() { ++running_; }
      ~Counted() { --running_; }
    } const counted;
    if (!stopped_) with_gil(thread, call);
  }

  // For atexit. The wait is bounded, since a forked child may count polls of threads that it lacks.
  static void stop() {
    constexpr int kMostMilliseconds = 1000;
    stopped_ = true;
    const GilRelease release;
    for (int waited = 0; running_ > 0 && waited < kMostMilliseconds; ++waited)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }

 private:
  static inline std::atomic<int> running_ = 0;
  static inline std::atomic<bool> stopped_ = false;
};

}  // namespace armaid::bindings
