#include <pybind11/complex.h>

#include "armaid/vector/fit.hpp"
#include "armaid/vector/tables.hpp"
#include "common.hpp"

namespace armaid::bindings {
namespace {

using Labels = std::vector<std::string>;

// Views an aligned matrix of doubles or floats, whatever its strides.
VectorSeries vector_series_of(const py::array& array, Labels names = {}, Index origin = 0) {
  const bool single = py::array_t<float, 0>::check_(array);
  const Index size = array.itemsize();
  if (!(single || py::array_t<double, 0>::check_(array)) || array.ndim() != 2 ||
      !(array.flags() & py::detail::npy_api::NPY_ARRAY_ALIGNED_))
    throw py::type_error("The core takes an aligned matrix of doubles or floats.");
  VectorSeries z;
  z.data = array.data();
  z.single = single;
  z.n = array.shape(0);
  z.k = array.shape(1);
  z.time_step = array.strides(0) / size;
  z.series_step = array.strides(1) / size;
  z.names = std::move(names);
  z.origin = origin;
  return z;
}

py::object correlations_record(const CrossCorrelations& found) {
  const Index k = found.k;
  std::vector<double> mean, mean_error;
  for (const DoubleDouble& each : found.mean) {
    mean.push_back(each.hi);
    mean_error.push_back(each.lo);
  }
  return record("MatrixCorrelationsRecord",
                {{"values", frozen(found.values, {found.max_lag() + 1, k, k})},
                 {"n", found.n},
                 {"mean", frozen(mean)},
                 {"mean_error", frozen(mean_error)},
                 {"deviation", frozen(found.deviation)},
                 {"head", frozen(found.head, {std::ssize(found.head) / k, k})},
                 {"tail", frozen(found.tail, {std::ssize(found.tail) / k, k})}});
}

// Copies the façade's CrossCorrelations.
CrossCorrelations matrix_correlations_of(py::handle given) {
  CrossCorrelations copy;
  copy.values = copied_field(given, "values");
  copy.n = field<std::optional<Index>>(given, "n").value_or(0);
  copy.deviation = copied_field(given, "deviation");
  copy.head = copied_field(given, "_head");
  copy.tail = copied_field(given, "_tail");
  copy.names = field<Labels>(given, "_labels");
  copy.k = std::ssize(copy.deviation);
  const std::vector<double> mean = copied_field(given, "mean");
  const std::vector<double> mean_error = copied_field(given, "_mean_error");
  if (copy.k == 0 || copy.values.empty() || std::ssize(copy.values) % (copy.k * copy.k) ||
      std::ssize(mean) != copy.k || std::ssize(mean_error) != copy.k ||
      std::ssize(copy.names) != copy.k)
    throw py::value_error("The parts of these correlations differ in size; compute them again.");
  for (Index j = 0; j < copy.k; ++j) copy.mean.emplace_back(mean[j], mean_error[j]);
  return copy;
}

// Reads the façade's Source, which keeps the series alive.
VectorSource vector_source_of(py::handle given) {
  VectorSource source;
  source.threads = field<int>(given, "threads");
  if (const py::object values = field(given, "values"); !values.is_none()) {
    source.series =
        vector_series_of(values, field<Labels>(given, "labels"), field<Index>(given, "origin"));
  }
  if (const py::object known = field(given, "correlations"); !known.is_none())
    source.correlations = matrix_correlations_of(known);
  return source;
}

py::array matrices(const std::vector<double>& values, Index k) {
  return frozen(values, {std::ssize(values) / (k * k), k, k});
}

py::tuple sentences(const Labels& notes) { return py::tuple(py::cast(notes)); }

Index series_count(const VectorSource& source) {
  return source.correlations ? source.correlations->k : source.series->k;
}

py::object matrix_gpac_record(py::handle given, Index max_p, Index max_q) {
  const VectorSource source = vector_source_of(given);
  const MatrixGpac table = released([&] { return matrix_gpac(source, max_p, max_q); });
  const Index k = series_count(source);
  return record("MatrixGpacRecord", {{"values", frozen(table.values, {max_q + 1, max_p, k, k})},
                                     {"notes", sentences(table.notes)}});
}

py::object var_order_record(py::handle given, Index max_p) {
  const VectorSource source = vector_source_of(given);
  const VarOrder table = released([&] { return var_order(source, max_p); });
  return record("VarOrderRecord", {{"partial", matrices(table.partial, series_count(source))},
                                   {"se", matrices(table.errors, series_count(source))},
                                   {"statistics", frozen(table.statistics)},
                                   {"pvalues", frozen(table.pvalues)},
                                   {"aic", frozen(table.aic)},
                                   {"bic", frozen(table.bic)},
                                   {"hq", frozen(table.hq)},
                                   {"notes", sentences(table.notes)}});
}

py::object eccm_record(py::handle given, Index max_p, Index max_q) {
  const VectorSource source = vector_source_of(given);
  const Eccm table = released([&] { return eccm(source, max_p, max_q); });
  py::object order = py::none();
  if (table.order) order = py::make_tuple(table.order->p, table.order->q);
  return record("EccmRecord", {{"values", frozen(table.pvalues, {max_p + 1, max_q + 1})},
                               {"order", order},
                               {"notes", sentences(table.notes)}});
}

py::object varma_fit_record(const VarmaFit& fit) {
  const Index k = fit.model.k();
  std::vector<double> errors = fit.errors.ar;
  errors.insert(errors.end(), fit.errors.ma.begin(), fit.errors.ma.end());
  return record("VarmaFitRecord", {{"constant", frozen(fit.model.constant)},
                                   {"ar", matrices(fit.model.ar, k)},
                                   {"ma", matrices(fit.model.ma, k)},
                                   {"sigma", frozen(fit.model.sigma, {k, k})},
                                   {"constant_errors", frozen(fit.errors.constant)},
                                   {"errors", matrices(errors, k)},
                                   {"n", fit.n},
                                   {"loglik", fit.loglik},
                                   {"aic", fit.aic},
                                   {"bic", fit.bic},
                                   {"converged", fit.converged},
                                   {"last_values", frozen(fit.last_values)},
                                   {"last_residuals", frozen(fit.last_residuals)},
                                   {"var_order", fit.var_order},
                                   {"correlations", correlations_record(fit.correlations)},
                                   {"notes", sentences(fit.notes)}});
}

py::object varma_identification_record(py::handle given, Index max_p, Index max_q) {
  const VectorSource source = vector_source_of(given);
  const auto found = released([&] { return identify_varma(source, max_p, max_q); });
  const py::tuple candidates = converted(found.candidates, [](const Suggestion& order) {
    return py::make_tuple(py::make_tuple(order.p, order.q), order.score);
  });
  return record("VarmaIdentificationRecord", {{"fit", varma_fit_record(found.fit)},
                                              {"candidates", candidates},
                                              {"notes", sentences(found.notes)}});
}

// Copies the coefficients of the façade's VarmaFit.
Varma vector_model_of(py::handle fit) {
  return {.constant = copied_field(fit, "constant"),
          .ar = copied_field(fit, "ar"),
          .ma = copied_field(fit, "ma"),
          .sigma = copied_field(fit, "sigma")};
}

py::array vector_residuals(py::handle fit, const py::array& values) {
  const Varma model = vector_model_of(fit);
  const VectorSeries z = vector_series_of(values);
  const Fresh residuals({field<Index>(fit, "n"), model.k()});
  released([&] { varma_residuals(model, z, residuals.span); });
  return residuals.array;
}

py::tuple vector_forecast(py::handle given, Index horizon) {
  VarmaFit fit;
  fit.model = vector_model_of(given);
  fit.n = field<Index>(given, "n");
  fit.last_values = copied_field(given, "_last_values");
  fit.last_residuals = copied_field(given, "_last_residuals");
  const Fresh means({horizon, fit.model.k()}), errors({horizon, fit.model.k()});
  released([&] { forecast_varma_fit(fit, means.span, errors.span); });
  return py::make_tuple(means.array, errors.array);
}

py::array vector_spectrum(py::handle fit, const py::array& at) {
  const Varma model = vector_model_of(fit);
  const Values frequencies = view(at);
  const Fresh<std::complex<double>> density({std::ssize(frequencies), model.k(), model.k()});
  released([&] { varma_spectrum(model, frequencies, density.span); });
  return density.array;
}

py::object vector_test_record(const VectorTest& test) {
  return record("VectorTestRecord", {{"statistic", test.statistic},
                                     {"pvalue", test.pvalue},
                                     {"df", test.freedom},
                                     {"denominator_df", test.denominator_freedom},
                                     {"n", test.n}});
}

void bind_vector_correlations(py::module_& module) {
  module.def("require_vector_shape", &require_vector_shape);
  module.def("longest_default_order", &longest_default_order);
  module.def("complete_rows", [](const py::array& values) {
    const VectorSeries complete = vector_series_of(values).trimmed();
    return py::make_tuple(complete.origin, complete.n);
  });
  module.def("matrix_correlations", [](py::handle given, Index max_lag) {
    const VectorSource source = vector_source_of(given);
    return correlations_record(released([&] { return correlations_of(source, max_lag); }));
  });
  module.def("chunk_correlations", [](py::handle given, Index max_lag) {
    const VectorSource source = vector_source_of(given);
    return correlations_record(
        released([&] { return cross_correlations(*source.series, max_lag, source.threads); }));
  });
  module.def("joined_correlations", [](py::handle earlier, py::handle later) {
    return correlations_record(
        joined(matrix_correlations_of(earlier), matrix_correlations_of(later)));
  });
  module.def("given_correlations", [](const py::array& values, Index n, Labels names) {
    const Index k = std::ssize(names);
    return correlations_record(given_correlations(view(values), k, n, std::move(names)));
  });
  module.def("correlation_notes", [](py::handle given) {
    const CrossCorrelations correlations = matrix_correlations_of(given);
    return sentences(released([&] { return notes_on(correlations); }));
  });
}

}  // namespace

void bind_vector(py::module_& module) {
  bind_vector_correlations(module);
  module.def("matrix_gpac", &matrix_gpac_record);
  module.def("var_order", &var_order_record);
  module.def("eccm", &eccm_record);
  module.def("fit_varma", [](py::handle given, Index p, Index q, int method) {
    const VectorSource source = vector_source_of(given);
    return varma_fit_record(released([&] { return fit_varma(source, p, q, VarmaMethod{method}); }));
  });
  module.def("identify_varma", &varma_identification_record);
  module.def("varma_residuals", &vector_residuals);
  module.def("varma_forecast", &vector_forecast);
  module.def("varma_spectrum", &vector_spectrum);
  module.def("vector_portmanteau", [](const py::array& values, Index lags, Index fitted) {
    const VectorSeries residuals = vector_series_of(values);
    return vector_test_record(
        released([&] { return portmanteau(cross_correlations(residuals, lags, 1), fitted); }));
  });
  module.def("granger_test", [](py::handle given, Index p, const std::vector<Index>& causes,
                                const std::vector<Index>& effects, int kind) {
    const VectorSource source = vector_source_of(given);
    return vector_test_record(
        released([&] { return granger_test(source, p, causes, effects, GrangerKind{kind}); }));
  });
}

}  // namespace armaid::bindings
