#include "armaid/numeric/cores.hpp"
#include "armaid/numeric/distributions.hpp"
#include "armaid/numeric/simd.hpp"
#include "common.hpp"

namespace armaid::bindings {
namespace {

// Ctrl-C can deadlock a pool of Python's own, or leave its threads reading a call that has ended.
std::vector<py::object> parallel_map(const py::function& function,
                                     const std::vector<py::object>& items, int threads) {
  std::vector<py::object> results(items.size());
  const auto task = [&](Index index) {
    const py::gil_scoped_acquire gil;
    results[index] = function(items[index]);
  };
  released([&] { parallel_for(std::ssize(items), threads, task); });
  return results;
}

}  // namespace

void bind_numeric(py::module_& module) {
  module.def("simd_level", [] { return simd_name(simd_level()); });
  module.def("use_simd_level", &use_simd_level);
  module.def("usable_simd_levels", &usable_simd_levels);
  module.def("thread_count", &thread_count);
  module.def("parallel_map", &parallel_map);
  module.def("quota_cores", &quota_cores);
  module.def("chi_square_tail", py::vectorize(chi_square_tail));
}

}  // namespace armaid::bindings

PYBIND11_MODULE(_core, module) {
  using namespace armaid::bindings;
  pybind11::module_::import("atexit").attr("register")(pybind11::cpp_function(Polls::stop));
  bind_errors();
  bind_records(module);
  bind_numeric(module);
  bind_correlation(module);
  bind_patterns(module);
  bind_regression(module);
  bind_model(module);
  bind_identify(module);
  bind_forecast(module);
  bind_panel(module);
}
