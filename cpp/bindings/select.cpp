#include "armaid/select/box_cox.hpp"
#include "armaid/select/many.hpp"
#include "common.hpp"

namespace armaid::bindings {
namespace {

IdentifyOptions options_of(py::handle settings, int threads) {
  const auto read = [&]<class Value>(const char* name, Value& into) {
    into = settings[name].cast<Value>();
  };
  IdentifyOptions o;
  read("period", o.period);
  read("d", o.d);
  read("D", o.D);
  read("constant", o.constant);
  read("max_p", o.max_p);
  read("max_q", o.max_q);
  read("max_P", o.max_P);
  read("max_Q", o.max_Q);
  read("max_d", o.max_d);
  read("max_D", o.max_D);
  read("exhaustive", o.exhaustive);
  const auto criterion = settings["criterion"].cast<std::string>();
  o.criterion = criterion == "aic"    ? Criterion::aic
                : criterion == "aicc" ? Criterion::aicc
                                      : Criterion::bic;
  o.missing = missing_of(settings["missing"].cast<std::string>() == "skip");
  o.threads = thread_count(threads);
  return o;
}

py::tuple identified(const Series& x, py::handle settings, int threads) {
  const IdentifyOptions options = options_of(settings, threads);
  const Identification found = released([&] { return identify(x, options); });
  const Evidence& evidence = found.evidence;
  py::list candidates, steps;
  for (const auto& [o, score, weight, rejection] : found.candidates) {
    candidates.append(py::make_tuple(py::make_tuple(o.p, o.d, o.q),
                                     py::make_tuple(o.P, o.D, o.Q, o.period), o.constant, score,
                                     weight, describe(rejection)));
  }
  for (const auto& step : evidence.steps)
    steps.append(py::make_tuple(step.d, tuple_of(step.kpss), tuple_of(step.adf)));
  py::dict suggestions;
  for (const Hint& hint : evidence.hints)
    suggestions[py::cast(hint.method)] = py::make_tuple(hint.p, hint.q);
  const py::dict reasons("period"_a = evidence.period, "D"_a = evidence.D, "d"_a = evidence.d);
  return py::make_tuple(fields_of(found.fit), found.period, candidates, reasons,
                        evidence.seasonal_strength, steps, suggestions, evidence.notes);
}

Panel ragged(const Series& values, const py::array& offsets) {
  const auto starts = view<Index>(offsets);
  if (starts.empty() || starts.front() < 0 || starts.back() > values.size ||
      !std::ranges::is_sorted(starts)) {
    throw py::value_error("The offsets do not split the values into series.");
  }
  return {values, std::ssize(starts) - 1, 0, starts.data()};
}

py::tuple identified_many(const Series& values, const py::array& offsets, const py::array& periods,
                          py::handle settings, int threads, py::handle progress) {
  const Panel panel = ragged(values, offsets);
  const IdentifyOptions options = options_of(settings, threads);
  const auto own_periods = view<Index>(periods);
  const Fresh rows({panel.count, fit_row_width(options)});
  std::atomic<Index> done = 0;
  const auto reasons =
      released([&] { return identify_many(panel, options, own_periods, rows.span, &done); },
               [&] { raise_pending_signal(), progress(done.load()); });
  return py::make_tuple(rows.array, reasons);
}

}  // namespace

void bind_select(py::module_& module) {
  module.def("identify", &identified);
  module.def("identify_many", &identified_many);
  module.def("forecast_many", [](const Series& values, const py::array& offsets,
                                 const py::array& rows, Index horizon, int threads) {
    const Panel panel = ragged(values, offsets);
    const Values fits = view(rows);
    const Fresh means({panel.count, horizon}), errors({panel.count, horizon});
    released([&] { forecast_many(panel, fits, threads, means.span, errors.span); });
    const Fresh<Index> unobserved({panel.count});  // at the end of each series
    for (Index row = 0; row < panel.count; ++row) {
      const Series seen = panel[row].trimmed();
      unobserved.span[row] = panel[row].size - seen.origin - seen.size;
    }
    return py::make_tuple(means.array, errors.array, unobserved.array);
  });
  module.def("box_cox_profile", [](const Series& x, const std::vector<double>& powers,
                                   bool yule_walker, int threads) {
    const auto profile = released([&] { return box_cox_profile(x, powers, yule_walker, threads); });
    return py::make_tuple(frozen(profile.loglik), frozen(profile.orders));
  });
  module.def("box_cox_transform", [](const Series& x, double power) {
    return adopted(released([&] { return box_cox_transform(x, power); }));
  });
}

}  // namespace armaid::bindings
