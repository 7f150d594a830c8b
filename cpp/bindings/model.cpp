#include "armaid/model/arma.hpp"
#include "armaid/model/forecast.hpp"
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

Order order_of(py::handle regular, py::handle seasonal, bool constant) {
  const auto [p, d, q] = regular.cast<std::array<Index, 3>>();
  const auto [P, D, Q, period] = seasonal.cast<std::array<Index, 4>>();
  return {p, d, q, P, D, Q, period, constant};
}

Method method_of(std::string_view name) { return name == "css" ? Method::css : Method::ml; }

// As far as filtering needs it.
Fit fit_of(py::handle fields) {
  return {order_of(fields["order"], fields["seasonal_order"], fields["constant"].cast<bool>()),
          method_of(fields["method"].cast<std::string>()),
          model_of(fields["model"]),
          {}};
}

void bind_fit(py::module_& module) {
  module.def("fit", [](const Series& x, py::handle regular, py::handle seasonal, bool constant,
                       std::string_view method, bool skip, int threads) {
    const Order order = order_of(regular, seasonal, constant);
    return fields_of(
        released([&] { return fit(x, order, {method_of(method), missing_of(skip), threads}); }));
  });
  module.def("innovations", [](const Series& x, py::handle fields) {
    Fit fit = fit_of(fields);
    Innovations found = released([&] { return innovations(x, fit); });
    fit.loglik = found.loglik;
    fit.n = found.n;
    return py::make_tuple(adopted(std::move(found.residuals)), fit.n, fit.loglik,
                          fit.score(Criterion::aic), fit.score(Criterion::aicc),
                          fit.score(Criterion::bic));
  });
  module.def("forecast", [](const Series& x, py::handle fields, Index horizon) {
    const Fit fit = fit_of(fields);
    const Fresh means({horizon}), errors({horizon});
    released([&] { forecast(x, fit, means.span, errors.span); });
    return py::make_tuple(means.array, errors.array);
  });
}

}  // namespace

void bind_model(py::module_& module) {
  bind_fit(module);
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
  module.def("approximate_seasonal_pacf", [](py::handle arma, Index period, Index max_lag) {
    return from_model(arma, {max_lag + 1}, [&](Arma model, Output out) {
      model.period = period;
      approximate_seasonal_pacf(model, out);
    });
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
