#include "panel.hpp"

#include "armaid/numeric/cores.hpp"

namespace armaid::bindings {
namespace {

std::span<const Index> offsets_into(const py::array& offsets, Index size) {
  const auto starts = view<Index>(offsets);
  if (starts.empty() || starts.front() < 0 || starts.back() > size ||
      !std::ranges::is_sorted(starts)) {
    throw py::value_error("The offsets do not split the values into series.");
  }
  return starts;
}

py::object identified_many(py::handle batch, const py::list& distinct, const py::array& which,
                           py::handle regressors, py::handle progress) {
  const Panel panel = ragged_panel(batch);
  const RegressorViews columns(regressors);
  PanelOptions options = panel_options(panel, distinct, which);
  options.regressors = columns;
  const Fresh rows({panel.count, fit_row_width(options.distinct[0])});
  const PanelIdentification found = released_with_progress(progress, [&](std::atomic<Index>* done) {
    return identify_many(panel, options, rows.span, done);
  });
  return record("ManyRecord", {{"rows", rows.array},
                               {"effects", frozen(found.effects)},
                               {"effect_offsets", frozen(found.effect_offsets)},
                               {"reasons", found.reasons}});
}

py::object forecasts_of_many(py::handle run, Index horizon, double deviations, int threads) {
  const Panel panel = ragged_panel(run);
  const RegressorViews past(field(run, "regressors")), future(field(run, "future"));
  const Values effects = view(field<py::array>(run, "effects"));
  const PanelFits fits{
      .rows = view(field<py::array>(run, "rows")),
      .effects = effects,
      .effect_offsets = offsets_into(field<py::array>(run, "effect_offsets"), std::ssize(effects))};
  if (std::ssize(fits.effect_offsets) != panel.count + 1 ||
      std::ssize(fits.rows) < kFitFields * panel.count) {
    throw py::value_error("Each series needs a fit.");
  }
  const std::vector<Index> shape{panel.count, horizon};
  const Fresh means(shape), errors(shape), lower(shape), upper(shape);
  const PanelForecasts out{.means = means.span,
                           .errors = errors.span,
                           .lower = lower.span,
                           .upper = upper.span,
                           .deviations = deviations};
  const Reasons reasons = released(
      [&] { return forecast_many(panel, fits, {.past = past, .future = future}, threads, out); });
  return record("ManyForecastsRecord", {{"mean", means.array},
                                        {"se", errors.array},
                                        {"lower", lower.array},
                                        {"upper", upper.array},
                                        {"reasons", reasons}});
}

}  // namespace

Panel ragged_panel(py::handle batch) {
  const Series values = series_of(field<py::array>(batch, "values"));
  const auto starts = offsets_into(field<py::array>(batch, "offsets"), values.size);
  return {.values = values, .count = std::ssize(starts) - 1, .offsets = starts.data()};
}

PanelOptions panel_options(const Panel& panel, const py::list& distinct, const py::array& which) {
  PanelOptions options{.distinct = {}, .which = view<Index>(which)};
  for (const py::handle given : distinct) options.distinct.push_back(options_of(given));
  const auto is_place = [&](Index place) {
    return place >= 0 && place < std::ssize(options.distinct);
  };
  if (distinct.empty() || std::ssize(options.which) != panel.count ||
      !std::ranges::all_of(options.which, is_place)) {
    throw py::value_error("Each series needs its options.");
  }
  return options;
}

void bind_panel(py::module_& module) {
  module.def("identify_many", &identified_many);
  module.def("forecast_many", &forecasts_of_many);
  module.def("quota_cores", &quota_cores);
}

}  // namespace armaid::bindings
