// Releasing the GIL and taking it back, in a way that lets Python shut down in the meantime.
//
// Once it has begun to, Python before 3.14 ends any other thread that asks for the GIL, by
// pthread_exit. That unwinds the stack, and aborts the process at the first destructor or
// catch-all on the way. So such a thread is made to wait for the end instead, as 3.14 does itself.
#pragma once

#include <pybind11/pybind11.h>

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

}  // namespace armaid::bindings
