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

py::object fit_series(const Series& x, py::handle given) {
  const Order order = order_of(given);
  const FitOptions options{.method = method_of(given),
                           .missing = missing_of(field<bool>(given, "skip")),
                           .threads = field<int>(given, "threads")};
  return record_of(released([&] { return fit(x, order, options); }));
}

py::object innovations_of(const Series& x, py::handle given) {
  Fit fit = fit_of(given);
  Innovations found = released([&] { return innovations(x, fit); });
  fit.loglik = found.loglik;
  fit.n = found.n;
  return record("InnovationsRecord", {{"residuals", adopted(std::move(found.residuals))},
                                      {"n", fit.n},
                                      {"loglik", fit.loglik},
                                      {"aic", fit.score(Criterion::aic)},
                                      {"aicc", fit.score(Criterion::aicc)},
                                      {"bic", fit.score(Criterion::bic)}});
}

py::object forecast_of(const Series& x, py::handle given, Index horizon) {
  const Fit fit = fit_of(given);
  const Fresh means({horizon}), errors({horizon});
  released([&] { forecast(x, fit, means.span, errors.span); });
  return record("ForecastRecord", {{"mean", means.array}, {"se", errors.array}});
}

}  // namespace

void bind_model(py::module_& module) {
  module.def("fit", &fit_series);
  module.def("innovations", &innovations_of);
  module.def("forecast", &forecast_of);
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
    return record_of(released([&] { return sum_of(a, b); }));
  });
}

}  // namespace armaid::bindings
