#include "armaid/select/many.hpp"

#include "armaid/numeric/cores.hpp"
#include "select.hpp"

namespace armaid::bindings {
namespace {

Panel ragged(const Series& values, const py::array& offsets) {
  const auto starts = view<Index>(offsets);
  if (starts.empty() || starts.front() < 0 || starts.back() > values.size ||
      !std::ranges::is_sorted(starts)) {
    throw py::value_error("The offsets do not split the values into series.");
  }
  return {values, std::ssize(starts) - 1, 0, starts.data()};
}

py::object identified_many(const Series& values, const py::array& offsets, const py::array& periods,
                           py::handle given, py::handle progress) {
  const Panel panel = ragged(values, offsets);
  const IdentifyOptions options = options_of(given);
  const auto own_periods = view<Index>(periods);
  const Fresh rows({panel.count, fit_row_width(options)});
  std::atomic<Index> done = 0;
  const auto reasons =
      released([&] { return identify_many(panel, options, own_periods, rows.span, &done); },
               [&] { raise_pending_signal(), progress(done.load()); });
  return record("ManyRecord", {{"rows", rows.array}, {"reasons", reasons}});
}

py::object forecasts_of_many(const Series& values, const py::array& offsets, const py::array& rows,
                             Index horizon, int threads) {
  const Panel panel = ragged(values, offsets);
  const Values fits = view(rows);
  const Fresh means({panel.count, horizon}), errors({panel.count, horizon});
  released([&] { forecast_many(panel, fits, threads, means.span, errors.span); });
  const Fresh<Index> unobserved({panel.count});  // at the end of each series
  for (Index row = 0; row < panel.count; ++row) {
    const Series seen = panel[row].trimmed();
    unobserved.span[row] = panel[row].size - seen.origin - seen.size;
  }
  return record("ManyForecastsRecord",
                {{"mean", means.array}, {"se", errors.array}, {"unobserved", unobserved.array}});
}

}  // namespace

void bind_many(py::module_& module) {
  module.def("identify_many", &identified_many);
  module.def("forecast_many", &forecasts_of_many);
  module.def("quota_cores", &quota_cores);
}

}  // namespace armaid::bindings
