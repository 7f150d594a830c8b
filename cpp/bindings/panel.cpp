#include <array>

#include "armaid/select/averages.hpp"
#include "armaid/select/backtest.hpp"
#include "errors.hpp"
#include "request.hpp"

namespace armaid::bindings {
namespace {

// As `released`, but `progress` is called now and then with the count that `work` keeps.
template <class Work>
auto released_with_progress(py::handle progress, Work work) {
  std::atomic<Index> done = 0;
  const auto poll = [&] {
    raise_pending_signal();
    progress(done.load());
  };
  return released([&] { return work(&done); }, poll);
}

py::object identify_each(py::handle given, py::handle progress) {
  PanelRequest request(given);
  const py::list options = field(given, "distinct_options");
  request.options.transfer = transfer_search_of(given, options[0]);
  const Fresh rows({request.panel.count, fit_row_width(request.options.distinct[0])});
  Thrown thrown;
  const PanelIdentification found = released_with_progress(progress, [&](std::atomic<Index>* done) {
    return identify_many(request.panel, request.options, rows.span, done, &thrown);
  });
  return record("IdentificationsRecord", {{"rows", rows.array},
                                          {"effects", frozen(found.effects)},
                                          {"effect_offsets", frozen(found.effect_offsets)},
                                          {"feedback", found.feedback},
                                          {"errors", errors_of(thrown)}});
}

// Views the façade's PackedFits.
PanelFits fits_of(py::handle packed) {
  const Values effects = view(field<py::array>(packed, "effects"));
  return {.rows = view(field<py::array>(packed, "rows")),
          .effects = effects,
          .effect_offsets =
              offsets_of(field<py::array>(packed, "effect_offsets"), std::ssize(effects))};
}

// The columns of a fit's row, by the names that the façade shows.
std::map<std::string, Index> fit_fields() {
  return {{"p", kP},           {"d", kD},
          {"q", kQ},           {"P", kSeasonalP},
          {"D", kSeasonalD},   {"Q", kSeasonalQ},
          {"period", kPeriod}, {"constant", kConstant},
          {"mean", kMean},     {"sigma2", kSigma2},
          {"loglik", kLoglik}, {"score", kScore},
          {"n", kTerms},       {"converged", kConverged}};
}

// A column for each effect, from the fits' runs. The first `regressors` of each fit's β are those
// of the caller's regressors, where 0 marks an input or one that was left out.
py::object unpack_effects(py::handle packed, Index regressors) {
  const PanelFits fits = fits_of(packed);
  const Index count = std::ssize(fits.effect_offsets) - 1;
  std::vector<double> power(count, kUndefined), beta(regressors * count, kUndefined);
  std::vector<bool> working_days(count), easter(count);
  std::vector<Index> outliers(count);
  std::vector<bool> is_input(regressors * count);
  std::vector<Index> orders(regressors * count * 3, -1);
  std::vector<double> gains(regressors * count, kUndefined);
  std::map<Index, std::vector<double>> fourier_periods;
  for (Index series = 0; series < count; ++series) {
    const Index start = fits.effect_offsets[series];
    Fit fit;
    read_effects(fits.effects.subspan(start, fits.effect_offsets[series + 1] - start), fit);
    const Design& design = fit.design;
    power[series] = design.power.value_or(kUndefined);
    working_days[series] = design.calendar.working_days;
    easter[series] = design.calendar.easter;
    outliers[series] = std::ssize(design.outliers);
    for (Index j = 0; j < std::min<Index>(regressors, std::ssize(fit.beta)); ++j)
      beta[j * count + series] = fit.beta[j] == 0 ? kUndefined : fit.beta[j];
    for (const FourierSeason& season : design.seasons)
      fourier_periods[series].push_back(season.period);
    for (const Index input : fit.held) is_input.at(input * count + series) = true;
    for (Index number = 0; number < std::ssize(design.transfers); ++number) {
      const Index cell = design.transfers[number].input * count + series;
      const auto [delay, s, r] = design.transfers[number].order();
      gains.at(cell) = gain_of(fit, number).value;
      std::ranges::copy(std::array{delay, s, r}, orders.begin() + 3 * cell);
    }
  }
  return record("EffectsRecord", {{"power", frozen(power)},
                                  {"working_days", frozen(working_days)},
                                  {"easter", frozen(easter)},
                                  {"outliers", frozen(outliers)},
                                  {"beta", frozen(beta, {regressors, count})},
                                  {"is_input", frozen(is_input, {regressors, count})},
                                  {"orders", frozen(orders, {regressors, count, 3})},
                                  {"gains", frozen(gains, {regressors, count})},
                                  {"fourier_periods", fourier_periods}});
}

py::object forecast_each(py::handle given, py::handle packed, py::handle past_columns,
                         py::handle future_columns, Index horizon, bool forecasts_blanks,
                         double deviations, int threads) {
  const Panel panel =
      ragged_panel(field<py::array>(given, "values"), field<py::array>(given, "offsets"));
  const PanelFits fits = fits_of(packed);
  const RegressorViews past(past_columns), future(future_columns);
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
  const PanelRegressors regressors{
      .past = past, .future = future, .forecasts_blanks = forecasts_blanks};
  Thrown thrown;
  released([&] { return forecast_many(panel, fits, regressors, threads, out, &thrown); });
  return record("ForecastsRecord", {{"mean", means.array},
                                    {"se", errors.array},
                                    {"lower", lower.array},
                                    {"upper", upper.array},
                                    {"errors", errors_of(thrown)}});
}

py::object average_each(py::handle given, py::handle future_columns, Index horizon,
                        py::handle given_summary, py::handle progress) {
  const PanelRequest request(given);
  const RegressorViews future(future_columns);
  const SummaryOptions summary = summary_options_of(given_summary);
  const Fresh out({request.panel.count, kSummaryRows, horizon});
  Thrown thrown;
  released_with_progress(progress, [&](std::atomic<Index>* done) {
    return summarise_many(request.panel, request.options, future, summary, out.span, done, &thrown);
  });
  return record("AveragesRecord", {{"summary", out.array}, {"errors", errors_of(thrown)}});
}

py::array table_of_scores(std::span<const BacktestScores> rows) {
  constexpr Index kScores = 4;
  std::vector<double> cells;
  for (const BacktestScores& row : rows)
    cells.insert(cells.end(), {row.mase, row.naive_mase, row.coverage, row.msis});
  return frozen(cells, {std::ssize(rows), kScores});
}

py::object backtest_each(py::handle given, py::handle given_plan, py::handle progress) {
  const PanelRequest request(given);
  const BacktestPlan plan{.horizon = field<Index>(given_plan, "horizon"),
                          .windows = field<Index>(given_plan, "windows"),
                          .step = field<Index>(given_plan, "step"),
                          .refit = field<bool>(given_plan, "refit"),
                          .level = field<double>(given_plan, "level"),
                          .point = point_forecast_of(field<std::string>(given_plan, "point"))};
  Thrown thrown;
  Backtest test = released_with_progress(progress, [&](std::atomic<Index>* done) {
    return backtest(request.panel, request.options, plan, done, &thrown);
  });
  return record("BacktestRecord", {{"origins", frozen(test.origins)},
                                   {"actual", adopted(std::move(test.actual))},
                                   {"mean", adopted(std::move(test.median))},
                                   {"lower", adopted(std::move(test.lower))},
                                   {"upper", adopted(std::move(test.upper))},
                                   {"naive", adopted(std::move(test.naive))},
                                   {"overall", table_of_scores({&test.overall, 1})},
                                   {"by_step", table_of_scores(test.by_step)},
                                   {"by_series", table_of_scores(test.by_series)},
                                   {"errors", errors_of(thrown)}});
}

}  // namespace

void bind_panel(py::module_& module) {
  module.def("identify_many", &identify_each);
  module.attr("FIT_FIELDS") = fit_fields();
  module.def("unpack_effects", &unpack_effects);
  module.def("forecast_many", &forecast_each);
  module.def("average_many", &average_each);
  module.def("backtest", &backtest_each);
}

}  // namespace armaid::bindings
