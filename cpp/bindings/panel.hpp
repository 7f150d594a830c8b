// What the bindings of every call on many series share.
#pragma once

#include "armaid/select/many.hpp"
#include "identify.hpp"

namespace armaid::bindings {

// Views the `values` and `offsets` of a structure, such as the façade's Batch.
Panel ragged_panel(py::handle batch);

// From a list of the façade's options, and the place in it of each series'.
PanelOptions panel_options(const Panel& panel, const py::list& distinct, const py::array& which);

// As `released`, but `progress` is called now and then with the count that `work` keeps.
template <class Work>
auto released_with_progress(py::handle progress, Work work) {
  std::atomic<Index> done = 0;
  const auto poll = [&] {
    raise_pending_signal();
    progress(done.load());
  };
  return released([&] { return work(&done); }, poll);
}

}  // namespace armaid::bindings
