#include "armaid/numeric/cores.hpp"
#include "armaid/numeric/distributions.hpp"
#include "armaid/numeric/simd.hpp"
#include "common.hpp"

namespace armaid::bindings {

void bind_numeric(py::module_& module) {
  module.def("simd_level", [] { return simd_name(simd_level()); });
  module.def("use_simd_level", &use_simd_level);
  module.def("usable_simd_levels", &usable_simd_levels);
  module.def("thread_count", &thread_count);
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
  bind_transfer(module);
  bind_vector(module);
  bind_forecast(module);
  bind_panel(module);
  bind_packed_fits(module);
  bind_outlooks(module);
}
