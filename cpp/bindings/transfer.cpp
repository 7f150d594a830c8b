#include "armaid/transfer/cross_test.hpp"
#include "armaid/transfer/fit.hpp"
#include "armaid/transfer/impulse_response.hpp"
#include "common.hpp"

namespace armaid::bindings {
namespace {

// Copies the façade's ImpulseResponse of one input.
Weights weights_of(py::handle given) {
  Weights weights{.values = copied_field(given, "values")};
  if (field(given, "covariance").is_none()) return weights;
  weights.covariance = copied_field(given, "covariance");
  weights.n = field<Index>(given, "n");
  return weights;
}

TableShape weight_shape(std::string_view pattern, Index max_p, Index max_q) {
  return {.pattern = pattern_of(pattern), .max_p = max_p, .max_q = max_q};
}

py::object response_record(const py::array& output, py::handle regressors,
                           std::optional<Index> max_lag, Index d, Index D, Index period,
                           bool skip) {
  const Series y = series_of(output, "y");
  const RegressorViews inputs(regressors);
  const ImpulseResponseOptions options{.max_lag = max_lag,
                                       .differencing = {.d = d, .D = D, .period = period},
                                       .missing = missing_of(skip)};
  ImpulseResponse found = released([&] { return impulse_response(y, inputs, options); });
  std::vector<double> values, covariances;
  for (const Weights& weights : found.inputs) {
    values.insert(values.end(), weights.values.begin(), weights.values.end());
    covariances.insert(covariances.end(), weights.covariance.begin(), weights.covariance.end());
  }
  const Index count = std::ssize(found.inputs), lags = std::ssize(found.inputs[0].values);
  return record("ImpulseResponseRecord", {{"values", frozen(values, {count, lags})},
                                          {"covariance", frozen(covariances, {count, lags, lags})},
                                          {"noise", adopted(std::move(found.noise))},
                                          {"n", found.inputs[0].n}});
}

py::array table_of_weights(py::handle given, std::string_view pattern, Index max_p, Index max_q) {
  const Weights weights = weights_of(given);
  const Fresh cells({max_p, max_q + 1});
  released([&] { weight_table(weights, weight_shape(pattern, max_p, max_q), cells.span); });
  return cells.array;
}

py::tuple intervals_of_weights(py::handle given, std::string_view pattern, Index max_p, Index max_q,
                               double level, const py::array& draws) {
  const Weights weights = weights_of(given);
  const Values normals = view(draws);
  const Fresh low({max_p, max_q + 1}), high({max_p, max_q + 1});
  const TableShape shape = weight_shape(pattern, max_p, max_q);
  released([&] { weight_intervals(weights, shape, level, normals, low.span, high.span); });
  return py::make_tuple(low.array, high.array);
}

py::tuple suggested_transfers(py::handle given, Index max_s, Index max_r, Index top) {
  const Weights weights = weights_of(given);
  const auto orders = released([&] { return suggest_transfer_orders(weights, max_s, max_r, top); });
  return converted(
      orders, [](const TransferOrder& each) { return py::make_tuple(each.delay, each.s, each.r); });
}

py::object cross_test_record(py::handle given, Index input, Index lags, bool feedback) {
  const ModelWithData model(given);
  const CrossLags which = feedback ? CrossLags::feedback : CrossLags::response;
  const CrossTest test = released(
      [&] { return cross_test(model.x, model.fit, model.regressors, input, lags, which); });
  return record("CrossTestRecord", {{"statistic", test.statistic},
                                    {"pvalue", test.pvalue},
                                    {"df", test.freedom},
                                    {"n", test.n}});
}

}  // namespace

void bind_transfer(py::module_& module) {
  module.attr("LARGEST_TRANSFER") =
      py::make_tuple(kLongestDelay, kLargestNumerator, kLargestDenominator);
  module.def("impulse_response", &response_record);
  module.def("weight_table", &table_of_weights);
  module.def("weight_intervals", &intervals_of_weights);
  module.def("suggest_transfer_orders", &suggested_transfers);
  module.def("cross_test", &cross_test_record);
  module.def("impulse_weights", [](py::handle transfer, Index count) {
    return adopted(impulse_weights(transfer_of(transfer), count));
  });
  module.def("step_weights", [](py::handle transfer, Index count) {
    return adopted(step_weights(transfer_of(transfer), count));
  });
}

}  // namespace armaid::bindings
