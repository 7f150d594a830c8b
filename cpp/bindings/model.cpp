#include "armaid/model/arma.hpp"
#include "common.hpp"

namespace armaid::bindings {
namespace {

// Calls fill(model, out) on a new array.
template <class Fill>
py::array from_model(py::handle arma, const std::vector<Index>& shape, Fill fill) {
  const Arma model = model_of(arma);
  const Fresh out(shape);
  released([&] { fill(model, out.span); });
  return out.array;
}

}  // namespace

void bind_model(py::module_& module) {
  module.def("is_stationary", [](const std::vector<double>& ar) { return is_stationary(ar); });
  module.def("psi_weights",
             [](py::handle arma, Index count) { return from_model(arma, {count}, psi_weights); });
  module.def("spectrum", [](py::handle arma, const py::array& frequencies) {
    const Values at = view(frequencies);
    return from_model(arma, {std::ssize(at)},
                      [&](const Arma& model, Output out) { spectrum(model, at, out); });
  });
  module.def("bartlett_covariance", [](py::handle arma, Index max_lag) {
    return from_model(arma, {max_lag, max_lag}, [&](const Arma& model, Output out) {
      bartlett_covariance(model, max_lag, out);
    });
  });
  module.def("approximate_seasonal_pacf", [](py::handle arma, Index max_lag) {
    return from_model(arma, {max_lag + 1}, approximate_seasonal_pacf);
  });
  module.def("simulate", [](py::handle arma, py::array draws, Index length, int threads) {
    const Arma model = model_of(arma);
    const Output paths(static_cast<double*>(draws.mutable_data()), view(draws).size());
    released([&] { simulate(model, length, threads, paths); });
  });
  module.def("sum_of", [](py::handle left, py::handle right) {
    const Arma a = model_of(left), b = model_of(right);
    return fields_of(released([&] { return sum_of(a, b); }));
  });
}

}  // namespace armaid::bindings
