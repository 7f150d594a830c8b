// Uses every public declaration of the latest release, so that a change which would break a program
// fails here. This file changes only at a release, when it takes over the pins of unreleased.cpp.
//
// Each header is included just before its own pins, so a declaration cannot move to a later header.
#include <armaid/numeric/types.hpp>

#include "pins.hpp"

using namespace armaid;
using namespace pins;

void pin_numeric_types() {
  static_assert(std::same_as<Index, std::int64_t>);
  static_assert(std::same_as<Values, std::span<const double>>);
  static_assert(std::same_as<Output, std::span<double>>);
  constant<double>(kUndefined);
  constant<double>(kInfinity);
  static_assert(std::same_as<DoubleDouble, Twofold<double>>);
  fields<DoubleDouble>(FIELD(double, hi), FIELD(double, lo));
  constructor<DoubleDouble>();
  constructor<DoubleDouble, double, double>();
  static_assert(std::convertible_to<double, DoubleDouble>);
  aggregate<Suggestion>(FIELD(Index, p), FIELD(Index, q), FIELD(double, score));
  FUNCTION(concat, std::string(const char* const&, const Index&));
}

#include <armaid/numeric/cores.hpp>
void pin_numeric_cores() {
  FUNCTION(usable_cores, long());
  FUNCTION(quota_cores, std::optional<long>(Defaulted<const std::string&>));
}

#include <armaid/numeric/distributions.hpp>
void pin_numeric_distributions() {
  FUNCTION(normal_cdf, double(double));
  FUNCTION(chi_square_tail, double(double, Index));
}

#include <armaid/numeric/parallel.hpp>
void pin_numeric_parallel() {
  FUNCTION(thread_count, int(Defaulted<int>));
  FUNCTION(parallel_for, void(Index, int, const std::function<void(Index)>&));
  constructor<InterruptScope, std::function<void()>>();
  FUNCTION(check_interrupt, void());
}

#include <armaid/numeric/simd.hpp>
void pin_numeric_simd() {
  enumerators<Simd::scalar, Simd::baseline, Simd::avx2, Simd::avx512>();
  FUNCTION(simd_level, Simd());
  FUNCTION(use_simd_level, void(std::string_view));
  FUNCTION(simd_name, std::string(Simd));
  FUNCTION(usable_simd_levels, std::vector<std::string>());
}

#include <armaid/correlation/series.hpp>
void pin_correlation_series() {
  enumerators<Missing::raise, Missing::skip>();
  fields<SeriesError>(FIELD(std::string, subject), FIELD(std::string, complaint));
  static_assert(std::derived_from<SeriesError, std::invalid_argument>);
  constructor<SeriesError, const std::string&, const std::string&>();
  fields<MissingValueError>(FIELD(Index, position));
  static_assert(std::derived_from<MissingValueError, SeriesError>);
  constructor<MissingValueError, const std::string&, Index>();
  static_assert(std::derived_from<UnpairedLagError, SeriesError>);
  constructor<UnpairedLagError, const std::string&, Index>();
  fields<Series>(FIELD(const void*, data), FIELD(Index, size), FIELD(bool, single),
                 FIELD(std::string_view, name), FIELD(Index, row), FIELD(Index, origin));
  constructor<Series>();
  constructor<Series, Values>();
  static_assert(std::convertible_to<Values, Series>);
  constructor<Series, const std::vector<double>&>();
  static_assert(std::convertible_to<const std::vector<double>&, Series>);
  constructor<Series, std::span<const float>>();
  static_assert(std::convertible_to<std::span<const float>, Series>);
  METHOD(Series, operator[], double(Index) const);
  METHOD(Series, slice, Series(Index, Index) const);
  METHOD(Series, trimmed, Series() const);
  METHOD(Series, at_least, Series(Index, Defaulted<bool>) const);
  METHOD(Series, to_vector, std::vector<double>() const);
  METHOD(Series, rounding, double() const);
  METHOD(Series, reject, void(const std::string&) const);
  METHOD(Series, reject_gap, void(Index) const);
  METHOD(Series, reject_unpaired_lag, void(Index) const);
  METHOD(Series, reject_constant, void(double) const);
  aggregate<Panel>(FIELD(Series, values), FIELD(Index, count), FIELD(Index, length),
                   FIELD(const Index*, offsets));
  METHOD(Panel, operator[], Series(Index) const);
  aggregate<Survey>(FIELD(Index, observed), FIELD(Index, first_gap), FIELD(double, lowest),
                    FIELD(double, highest), FIELD(double, mean));
  METHOD(Survey, scale, double() const);
  FUNCTION(survey, Survey(const Series&, Defaulted<int>));
  FUNCTION(validate, Survey(const Series&, Missing, Defaulted<int>));
}

#include <armaid/correlation/lag_sums.hpp>
void pin_correlation_lag_sums() {
  aggregate<Frame>(FIELD(double, centre), FIELD(int, exponent));
  static_assert(std::same_as<Reader, std::function<void(Index, Output)>>);
  static_assert(std::same_as<ProductEngine, std::function<void(const Reader&, Index, Output)>>);
  aggregate<SumOptions>(FIELD(int, threads), FIELD(bool, exact), FIELD(ProductEngine, engine));
  fields<LagSums>(FIELD(Index, length), FIELD(Index, first_seen), FIELD(Index, last_seen),
                  FIELD(Index, first_gap), FIELD(Frame, frame),
                  FIELD(std::vector<DoubleDouble>, products),
                  FIELD(std::vector<DoubleDouble>, ends), FIELD(std::vector<double>, pairs),
                  FIELD(std::vector<double>, head), FIELD(std::vector<double>, tail),
                  FIELD(std::vector<Index>, early_gaps));
  constant<Index>(LagSums::kOpening);
  constructor<LagSums>();
  constructor<LagSums, Index>();
  constructor<LagSums, const Series&, Index>();
  constructor<LagSums, const Series&, Index, const SumOptions&>();
  METHOD(LagSums, max_lag, Index() const);
  METHOD(LagSums, observed, Index() const);
  METHOD(LagSums, standardised, double(double) const);
  METHOD(LagSums, mean, DoubleDouble() const);
  METHOD(LagSums, products_about, std::vector<DoubleDouble>(DoubleDouble) const);
  METHOD(LagSums, append, void(LagSums));
  METHOD(LagSums, require_consistent, void() const);
}

#include <armaid/correlation/gaps.hpp>
void pin_correlation_gaps() {
  fields<Gaps>(FIELD(std::vector<Index>, pairs), FIELD(std::vector<bool>, seen));
  constructor<Gaps>();
  constructor<Gaps, const LagSums&, Index>();
  METHOD(Gaps, empty, bool() const);
  FUNCTION(white_noise_errors, void(Index, const Gaps&, Output));
  FUNCTION(bartlett_errors, void(Values, Index, const Gaps&, Output));
  FUNCTION(pacf_errors, void(Values, Index, const Gaps&, Output));
  FUNCTION(ljung_box, double(Values, Index, const Gaps&));
}

#include <armaid/correlation/acf.hpp>
void pin_correlation_acf() {
  aggregate<AcfOptions>(FIELD(bool, covariances), FIELD(Missing, missing), FIELD(SumOptions, sums));
  aggregate<Sample>(FIELD(Index, observed), FIELD(double, variance));
  FUNCTION(acf,
           Sample(const Series&, const AcfOptions&, Output, Defaulted<Gaps*>, Defaulted<Output>));
  FUNCTION(acf, Sample(const LagSums&, const Series&, const AcfOptions&, Output));
  FUNCTION(standardised_ends, std::vector<double>(const LagSums&));
  FUNCTION(acf, void(const Panel&, const AcfOptions&, Output, std::span<Index>, Output,
                     Defaulted<std::span<Gaps>>, Defaulted<Output>));
  FUNCTION(ljung_box, double(Values, Index));
  FUNCTION(bartlett_errors, void(Values, Index, Output));
}

#include <armaid/correlation/ccf.hpp>
void pin_correlation_ccf() {
  aggregate<CcfOptions>(FIELD(std::optional<Index>, order), FIELD(std::optional<Index>, max_lag),
                        FIELD(Missing, missing));
  aggregate<Ccf>(FIELD(std::vector<double>, values), FIELD(std::vector<double>, errors),
                 FIELD(std::vector<double>, ar), FIELD(Index, n));
  FUNCTION(ccf, Ccf(const Series&, const Series&, Defaulted<const CcfOptions&>));
  FUNCTION(customary_ccf_lag, Index(const Series&, const Series&, const CcfOptions&));
}

#include <armaid/correlation/source.hpp>
void pin_correlation_source() {
  aggregate<Arma>(FIELD(std::vector<double>, ar), FIELD(std::vector<double>, ma),
                  FIELD(std::vector<double>, seasonal_ar), FIELD(std::vector<double>, seasonal_ma),
                  FIELD(Index, period), FIELD(double, sigma2), FIELD(double, mean));
  METHOD(Arma, ar_degree, Index() const);
  METHOD(Arma, ma_degree, Index() const);
  FUNCTION(model_acf, double(const Arma&, bool, Output));
  aggregate<AcfSource>(FIELD(Values, rho), FIELD(Index, n), FIELD(const Arma*, model),
                       FIELD(const Gaps*, gaps), FIELD(Values, ends));
  METHOD(AcfSource, is_rounded, bool() const);
}

#include <armaid/correlation/factors.hpp>
void pin_correlation_factors() {
  aggregate<Factor>(FIELD(std::complex<double>, reciprocal));
  METHOD(Factor, is_pair, bool() const);
  METHOD(Factor, modulus, double() const);
  METHOD(Factor, frequency, double() const);
  METHOD(Factor, coefficients, std::vector<double>() const);
  FUNCTION(factors, std::vector<Factor>(Values));
  FUNCTION(ar_factors, std::vector<Factor>(const Arma&));
  FUNCTION(ma_factors, std::vector<Factor>(const Arma&));
  FUNCTION(product, std::vector<double>(std::span<const Factor>));
}

#include <armaid/correlation/filter.hpp>
void pin_correlation_filter() {
  aggregate<Differencing>(FIELD(Index, d), FIELD(Index, D), FIELD(Index, period));
  METHOD(Differencing, lost, Index() const);
  METHOD(Differencing, coefficients, std::vector<double>() const);
  FUNCTION(difference, std::vector<double>(std::vector<double>, const Differencing&));
  FUNCTION(prefilter, std::vector<double>(const Series&, Values));
  aggregate<Overdifferencing>(FIELD(double, variance_ratio), FIELD(double, autocorrelation));
  METHOD(Overdifferencing, is_likely, bool() const);
  FUNCTION(check_difference, Overdifferencing(const Series&, Index));
}

#include <armaid/correlation/inverse_acf.hpp>
void pin_correlation_inverse_acf() {
  FUNCTION(inverse_acf, Index(const AcfSource&, Index, Output));
}

#include <armaid/correlation/leakage.hpp>
void pin_correlation_leakage() {
  FUNCTION(burg_lags, Index(const AcfSource&));
  FUNCTION(best_lags, Index(const AcfSource&, Index));
  FUNCTION(burg_acf, Index(const AcfSource&, Output));
  FUNCTION(has_leaked, bool(const AcfSource&));
}

#include <armaid/correlation/levinson.hpp>
void pin_correlation_levinson() {
  FUNCTION(pacf, void(const AcfSource&, Output));
  enumerators<ArCriterion::aic, ArCriterion::aicc, ArCriterion::bic, ArCriterion::fpe,
              ArCriterion::cat>();
  constant<Index>(kArCriteria);
  FUNCTION(ar_criteria, void(const AcfSource&, Output));
}

#include <armaid/correlation/robust.hpp>
void pin_correlation_robust() {
  FUNCTION(variance_inflation, void(const Series&, Output, Defaulted<const SumOptions&>));
  FUNCTION(variance_inflation, void(const LagSums&, Output));
  FUNCTION(robust_portmanteau, double(Values, Values, Index, Defaulted<const Gaps&>));
}

#include <armaid/patterns/inference.hpp>
void pin_patterns_inference() {
  aggregate<PatternErrors>(FIELD(double, theta), FIELD(double, lambda), FIELD(double, gpac));
  FUNCTION(pattern_errors, PatternErrors(const AcfSource&, Index, Index, Index));
  FUNCTION(theta_statistic, double(const AcfSource&, Index, Index, Index));
  FUNCTION(suggest_orders, std::vector<Suggestion>(const AcfSource&, Index, Index, Index));
  enumerators<Agreement::none, Agreement::rough, Agreement::close>();
  FUNCTION(agreement_with, Agreement(const AcfSource&, Index, Index));
}

#include <armaid/patterns/tables.hpp>
void pin_patterns_tables() {
  enumerators<Pattern::gpac, Pattern::three, Pattern::s_array, Pattern::s_alternating,
              Pattern::corner, Pattern::r_array, Pattern::r_alternating>();
  aggregate<TableShape>(FIELD(Pattern, pattern), FIELD(Index, max_p), FIELD(Index, max_q));
  METHOD(TableShape, last_lag, Index() const);
  METHOD(TableShape, cells, Index() const);
  FUNCTION(pattern_table, void(const AcfSource&, const TableShape&, Output));
  FUNCTION(pattern_tables, void(Values, Index, const TableShape&, int, Output));
}

#include <armaid/patterns/intervals.hpp>
void pin_patterns_intervals() {
  FUNCTION(pattern_intervals,
           void(const AcfSource&, const TableShape&, double, Values, int, Output, Output));
}

#include <armaid/patterns/yule_walker.hpp>
void pin_patterns_yule_walker() {
  FUNCTION(yule_walker, bool(const AcfSource&, Index, Output));
  FUNCTION(first_order_factor, double(const AcfSource&));
}

#include <armaid/regression/overfit.hpp>
void pin_regression_overfit() {
  aggregate<OverfitOptions>(FIELD(std::vector<Index>, orders), FIELD(double, threshold),
                            FIELD(int, threads));
  aggregate<Overfit>(FIELD(std::vector<Index>, orders), FIELD(double, threshold),
                     FIELD(std::vector<std::vector<Factor>>, fits),
                     FIELD(std::vector<Factor>, recurring), FIELD(std::vector<double>, ar));
  FUNCTION(overfit, Overfit(const Series&, Defaulted<const OverfitOptions&>));
}

#include <armaid/regression/tables.hpp>
void pin_regression_tables() {
  aggregate<Grid>(FIELD(Index, max_p), FIELD(Index, max_q));
  METHOD(Grid, index, Index(Index, Index) const);
  METHOD(Grid, cells, Index() const);
  fields<TestedTable>(FIELD(std::vector<double>, values), FIELD(std::vector<double>, pvalues),
                      FIELD(std::vector<char>, significant));
  constructor<TestedTable, Grid>();
  METHOD(TestedTable, set, void(Index, double, double, bool));
  FUNCTION(eacf_length, Index(Grid));
  FUNCTION(scan_length, Index(Grid));
  FUNCTION(minic_length, Index(Grid));
  FUNCTION(eacf,
           TestedTable(const Series&, Grid, Defaulted<bool>, Defaulted<int>, Defaulted<LagSums*>));
  FUNCTION(scan, TestedTable(const Series&, Grid, Defaulted<int>, Defaulted<LagSums*>));
  aggregate<Minic>(FIELD(std::vector<double>, bic), FIELD(Index, long_order));
  FUNCTION(minic, Minic(const Series&, Grid, Defaulted<int>, Defaulted<LagSums*>));
  enumerators<Region::triangle, Region::rectangle>();
  FUNCTION(rank_vertices, std::vector<Suggestion>(Values, std::span<const char>, Grid, Region));
  FUNCTION(largest_regions, std::vector<Suggestion>(Values, std::span<const char>, Grid, Region));
  FUNCTION(rank_cells, std::vector<Suggestion>(Values, Grid));
}

#include <armaid/regression/subsets.hpp>
void pin_regression_subsets() {
  aggregate<Subset>(FIELD(std::vector<Index>, ar_lags), FIELD(std::vector<Index>, ma_lags),
                    FIELD(double, bic));
  aggregate<Subsets>(FIELD(std::vector<Subset>, models), FIELD(Index, long_order),
                     FIELD(Index, rows));
  FUNCTION(subsets_length, Index(Grid));
  FUNCTION(best_subsets, Subsets(const Series&, Grid, Index, Defaulted<int>));
}

#include <armaid/regression/unit_root.hpp>
void pin_regression_unit_root() {
  enumerators<Trend::none, Trend::constant, Trend::linear>();
  enumerators<LagChoice::fixed, LagChoice::aic, LagChoice::bic>();
  enumerators<Bound::none, Bound::below, Bound::above>();
  aggregate<TestResult>(FIELD(double, statistic), FIELD(double, pvalue), FIELD(Bound, bound),
                        FIELD(Index, lags), FIELD(Index, n));
  FUNCTION(adf_length, Index(Trend, Index));
  FUNCTION(adf, TestResult(const Series&, Trend, Index, LagChoice, Defaulted<int>));
  FUNCTION(kpss, TestResult(const Series&, Trend, Defaulted<Index>));
}

#include <armaid/model/arma.hpp>
void pin_model_arma() {
  FUNCTION(is_stationary, bool(Values));
  FUNCTION(expanded, Arma(const Arma&));
  FUNCTION(psi_weights, void(const Arma&, Output));
  FUNCTION(spectrum, void(const Arma&, Values, Output));
  FUNCTION(simulate, void(const Arma&, Index, int, Output));
  FUNCTION(sum_of, Arma(const Arma&, const Arma&));
  FUNCTION(bartlett_covariance, void(const Arma&, Index, Output));
  FUNCTION(approximate_seasonal_pacf, void(const Arma&, Output));
}

#include <armaid/model/design.hpp>
void pin_model_design() {
  constant<Index>(kMostRegressors);
  constant<Index>(kMostOutliers);
  static_assert(std::same_as<Regressors, std::span<const Series>>);
  enumerators<OutlierKind::spike, OutlierKind::shift, OutlierKind::decay>();
  constant<double>(kDecay);
  aggregate<Outlier>(FIELD(OutlierKind, kind), FIELD(Index, position));
  static_assert(std::equality_comparable<Outlier>);
  aggregate<FourierSeason>(FIELD(double, period), FIELD(std::vector<Index>, harmonics));
  aggregate<Months>(FIELD(Index, year), FIELD(Index, month), FIELD(Index, step));
  aggregate<CalendarEffects>(FIELD(Months, months), FIELD(bool, working_days), FIELD(bool, easter));
  aggregate<Dates>(FIELD(std::vector<Index>, times), FIELD(Index, cycle));
  enumerators<Anchor::month_start, Anchor::month_end, Anchor::easter, Anchor::first_week>();
  enumerators<Roll::none, Roll::forward, Roll::backward>();
  aggregate<CalendarPlace>(FIELD(Anchor, anchor), FIELD(Index, month), FIELD(Index, every),
                           FIELD(Index, offset), FIELD(Index, weekday), FIELD(Roll, roll));
  static_assert(std::three_way_comparable<CalendarPlace>);
  aggregate<Recurrence>(FIELD(CalendarPlace, place), FIELD(Index, step), FIELD(double, spread));
  aggregate<Design>(FIELD(std::optional<double>, power), FIELD(Index, regressors),
                    FIELD(CalendarEffects, calendar), FIELD(std::vector<FourierSeason>, seasons),
                    FIELD(std::vector<Outlier>, outliers),
                    FIELD(std::vector<Recurrence>, recurrences), FIELD(Dates, dates));
  METHOD(Design, columns, Index() const);
  METHOD(Design, is_plain, bool() const);
  FUNCTION(transformed, double(double, std::optional<double>));
  FUNCTION(untransformed, double(double, std::optional<double>));
}

#include <armaid/model/fit.hpp>
void pin_model_fit() {
  aggregate<Order>(FIELD(Index, p), FIELD(Index, d), FIELD(Index, q), FIELD(Index, P),
                   FIELD(Index, D), FIELD(Index, Q), FIELD(Index, period), FIELD(bool, constant));
  METHOD(Order, coefficients, Index() const);
  METHOD(Order, parameters, Index() const);
  METHOD(Order, differencing, Differencing() const);
  static_assert(std::equality_comparable<Order>);
  enumerators<Method::ml, Method::css>();
  enumerators<Criterion::aic, Criterion::aicc, Criterion::bic>();
  FUNCTION(penalty, double(Criterion, const Order&, Index));
  FUNCTION(penalty, double(Criterion, Index, Index));
  aggregate<Coefficient>(FIELD(Index, place), FIELD(double, value));
  aggregate<Fit>(FIELD(Order, order), FIELD(Method, method), FIELD(Arma, model),
                 FIELD(std::vector<double>, errors), FIELD(double, loglik), FIELD(Index, n),
                 FIELD(bool, converged), FIELD(Design, design), FIELD(std::vector<double>, beta),
                 FIELD(std::vector<double>, beta_errors), FIELD(std::vector<Index>, held),
                 FIELD(std::vector<Index>, fixed), FIELD(std::vector<double>, covariance));
  METHOD(Fit, parameters, Index() const);
  METHOD(Fit, score, double(Criterion) const);
  aggregate<FitOptions>(FIELD(Method, method), FIELD(Missing, missing), FIELD(int, threads),
                        FIELD(Design, design), FIELD(Regressors, regressors),
                        FIELD(std::vector<Index>, held), FIELD(std::vector<Coefficient>, fixed),
                        FIELD(std::vector<Coefficient>, start));
  FUNCTION(fit, Fit(const Series&, const Order&, Defaulted<const FitOptions&>));
}

#include <armaid/model/forecast.hpp>
void pin_model_forecast() {
  aggregate<Innovations>(FIELD(std::vector<double>, residuals), FIELD(double, loglik),
                         FIELD(Index, n));
  FUNCTION(innovations, Innovations(const Series&, const Fit&, Defaulted<Regressors>));
  FUNCTION(fitted, std::vector<double>(const Series&, const Fit&, Defaulted<Regressors>));
  FUNCTION(forecast, void(const Series&, const Fit&, Output, Output, Defaulted<Regressors>));
  FUNCTION(to_own_scale, void(std::optional<double>, double, Output, Output, Output, Output));
  FUNCTION(regression_effect, std::vector<double>(const Fit&, Index, Defaulted<Regressors>));
  FUNCTION(linearised, std::vector<double>(const Series&, const Fit&, Defaulted<Regressors>));
}

#include <armaid/model/intervals.hpp>
void pin_model_intervals() {
  aggregate<Interval>(FIELD(double, low), FIELD(double, high));
  FUNCTION(profile_interval,
           Interval(const Series&, const Fit&, Index, double, Defaulted<Regressors>));
  FUNCTION(covariance_of, std::vector<double>(const Series&, const Fit&, Defaulted<Regressors>));
  FUNCTION(why_errors_are_undefined, std::string(const Fit&));
}

#include <armaid/model/likeliest_orders.hpp>
void pin_model_likeliest_orders() {
  constant<Index>(kLeastRankingLags);
  FUNCTION(likeliest_orders, std::vector<Suggestion>(const AcfSource&, Index, Index, Index,
                                                     Defaulted<std::span<const Suggestion>>));
}

#include <armaid/model/order_table.hpp>
void pin_model_order_table() {
  aggregate<OrderCell>(FIELD(double, score), FIELD(bool, on_circle), FIELD(bool, converged));
  FUNCTION(order_table, std::vector<OrderCell>(const Series&, const Order&, Criterion,
                                               Defaulted<const FitOptions&>));
  FUNCTION(order_table, std::vector<OrderCell>(const AcfSource&, double, Index, Index, Criterion));
}

#include <armaid/model/paths.hpp>
void pin_model_paths() {
  FUNCTION(draws_per_path, Index(const Fit&, Index));
  FUNCTION(simulate_future, std::vector<double>(const Series&, const Fit&, Index, Values,
                                                Defaulted<Regressors>, Defaulted<int>));
}

#include <armaid/select/bounds.hpp>
void pin_select_bounds() { aggregate<SeriesBounds>(FIELD(double, lower), FIELD(double, upper)); }

#include <armaid/select/identify.hpp>
void pin_select_identify() {
  aggregate<IdentifyOptions>(
      FIELD(std::optional<Index>, period), FIELD(std::optional<Index>, d),
      FIELD(std::optional<Index>, D), FIELD(std::optional<bool>, constant), FIELD(Index, max_p),
      FIELD(Index, max_q), FIELD(Index, max_P), FIELD(Index, max_Q), FIELD(Index, max_d),
      FIELD(Index, max_D), FIELD(Criterion, criterion), FIELD(bool, exhaustive),
      FIELD(Missing, missing), FIELD(int, threads), FIELD(Regressors, regressors),
      FIELD(std::optional<double>, power), FIELD(bool, choose_log), FIELD(bool, outliers),
      FIELD(std::optional<Months>, calendar), FIELD(std::vector<double>, proposed_periods),
      FIELD(std::vector<double>, periods), FIELD(bool, all_periods), FIELD(bool, diagnose),
      FIELD(bool, robust), FIELD(SeriesBounds, bounds), FIELD(std::optional<Dates>, dates));
  enumerators<Rejection::none, Rejection::unit_root, Rejection::abandoned, Rejection::not_converged,
              Rejection::failed>();
  FUNCTION(describe, std::string_view(Rejection));
  aggregate<Candidate>(FIELD(Order, order), FIELD(double, score), FIELD(double, weight),
                       FIELD(Rejection, rejection));
  aggregate<DifferenceStep>(FIELD(Index, d), FIELD(TestResult, kpss), FIELD(TestResult, adf));
  aggregate<Hint>(FIELD(std::string_view, method), FIELD(Index, p), FIELD(Index, q));
  aggregate<DifferenceScore>(FIELD(Order, order), FIELD(double, score));
  aggregate<Evidence>(FIELD(std::string, period), FIELD(std::string, D), FIELD(std::string, d),
                      FIELD(double, seasonal_strength), FIELD(std::vector<DifferenceStep>, steps),
                      FIELD(std::vector<Hint>, hints), FIELD(std::vector<std::string>, notes),
                      FIELD(std::vector<DifferenceScore>, differences), FIELD(double, log_gain));
  aggregate<Identification>(FIELD(Fit, fit), FIELD(Index, period),
                            FIELD(std::vector<Candidate>, candidates), FIELD(Evidence, evidence));
  METHOD(Identification, periods, std::vector<double>() const);
  FUNCTION(identify, Identification(const Series&, Defaulted<const IdentifyOptions&>));
}

#include <armaid/select/many.hpp>
void pin_select_many() {
  enumerators<kP, kD, kQ, kSeasonalP, kSeasonalD, kSeasonalQ, kPeriod, kConstant, kMean, kSigma2,
              kLoglik, kScore, kTerms, kConverged>();
  static_assert(std::same_as<std::underlying_type_t<FitField>, Index> && kFitFields > kConverged);
  FUNCTION(fit_row_width, Index(const IdentifyOptions&));
  enumerators<kPower, kRegressorCount, kFirstYear, kFirstMonth, kMonthsAStep, kWorkingDays, kEaster,
              kSeasonCount, kOutlierCount, kBetaCount>();
  static_assert(std::same_as<std::underlying_type_t<EffectField>, Index> &&
                kEffectFields > kBetaCount);
  static_assert(std::same_as<Reasons, std::map<Index, std::string>>);
  static_assert(std::same_as<Thrown, std::map<Index, std::exception_ptr>>);
  aggregate<PanelRegressors>(FIELD(Regressors, past), FIELD(Regressors, future));
  static_assert(std::same_as<SeriesTask, std::function<void(Index, const Series&, Regressors)>>);
  FUNCTION(for_each_series, Reasons(const Panel&, const PanelRegressors&, int, const SeriesTask&,
                                    Defaulted<std::atomic<Index>*>, Defaulted<Thrown*>));
  aggregate<PanelOptions>(FIELD(std::vector<IdentifyOptions>, distinct),
                          FIELD(std::span<const Index>, which), FIELD(Regressors, regressors));
  METHOD(PanelOptions, of, const IdentifyOptions&(Index) const);
  aggregate<PanelIdentification>(FIELD(Reasons, reasons), FIELD(std::vector<double>, effects),
                                 FIELD(std::vector<Index>, effect_offsets));
  FUNCTION(identify_many, PanelIdentification(const Panel&, const PanelOptions&, Output,
                                              Defaulted<std::atomic<Index>*>, Defaulted<Thrown*>));
  aggregate<PanelFits>(FIELD(Values, rows), FIELD(Values, effects),
                       FIELD(std::span<const Index>, effect_offsets));
  aggregate<PanelForecasts>(FIELD(Output, means), FIELD(Output, errors), FIELD(Output, lower),
                            FIELD(Output, upper), FIELD(double, deviations));
  FUNCTION(forecast_many, Reasons(const Panel&, const PanelFits&, const PanelRegressors&, int,
                                  const PanelForecasts&, Defaulted<Thrown*>));
  FUNCTION(identify_many, Reasons(const Panel&, const IdentifyOptions&, std::span<const Index>,
                                  Output, Defaulted<std::atomic<Index>*>));
  FUNCTION(forecast_many, void(const Panel&, Values, int, Output, Output));
}

#include <armaid/select/outlook.hpp>
void pin_select_outlook() {
  aggregate<Component>(FIELD(double, weight), FIELD(std::optional<double>, power),
                       FIELD(Index, freedom), FIELD(std::vector<double>, centres),
                       FIELD(std::vector<double>, scales), FIELD(bool, of_odds),
                       FIELD(std::vector<double>, errors));
  aggregate<Outlook>(FIELD(std::vector<Component>, components), FIELD(double, lowest),
                     FIELD(double, highest), FIELD(SeriesBounds, bounds),
                     FIELD(std::vector<double>, sizes), FIELD(std::vector<std::string>, notes));
  FUNCTION(quantiles, void(const Outlook&, double, Output));
  enumerators<PointForecast::median, PointForecast::mean>();
  FUNCTION(point_forecasts, void(const Outlook&, PointForecast, Output));
  aggregate<SummaryOptions>(FIELD(double, level), FIELD(PointForecast, point));
  enumerators<kPointRow, kErrorRow, kLowerRow, kUpperRow>();
  static_assert(std::same_as<std::underlying_type_t<SummaryRow>, Index> &&
                kSummaryRows > kUpperRow);
  FUNCTION(summarise, void(const Outlook&, const SummaryOptions&, Output));
}

#include <armaid/select/averages.hpp>
void pin_select_averages() {
  FUNCTION(average_many, Reasons(const Panel&, const PanelOptions&, Regressors, Values, Output,
                                 Defaulted<std::atomic<Index>*>, Defaulted<Thrown*>));
  FUNCTION(summarise_many,
           Reasons(const Panel&, const PanelOptions&, Regressors, const SummaryOptions&, Output,
                   Defaulted<std::atomic<Index>*>, Defaulted<Thrown*>));
}

#include <armaid/select/backtest.hpp>
void pin_select_backtest() {
  aggregate<BacktestPlan>(FIELD(Index, horizon), FIELD(Index, windows), FIELD(Index, step),
                          FIELD(bool, refit), FIELD(double, level), FIELD(PointForecast, point));
  aggregate<BacktestScores>(FIELD(double, mase), FIELD(double, naive_mase), FIELD(double, coverage),
                            FIELD(double, msis));
  aggregate<Backtest>(FIELD(std::vector<Index>, origins), FIELD(std::vector<double>, scales),
                      FIELD(std::vector<double>, actual), FIELD(std::vector<double>, median),
                      FIELD(std::vector<double>, lower), FIELD(std::vector<double>, upper),
                      FIELD(std::vector<double>, naive), FIELD(BacktestScores, overall),
                      FIELD(std::vector<BacktestScores>, by_step),
                      FIELD(std::vector<BacktestScores>, by_series), FIELD(Reasons, reasons));
  FUNCTION(backtest, Backtest(const Panel&, const PanelOptions&, const BacktestPlan&,
                              Defaulted<std::atomic<Index>*>, Defaulted<Thrown*>));
}

#include <armaid/select/box_cox.hpp>
void pin_select_box_cox() {
  aggregate<BoxCoxProfile>(FIELD(std::vector<double>, loglik), FIELD(std::vector<Index>, orders));
  FUNCTION(box_cox_profile, BoxCoxProfile(const Series&, Values, bool, Defaulted<int>));
  FUNCTION(box_cox_transform, std::vector<double>(const Series&, double));
}

#include <armaid/select/diagnosis.hpp>
void pin_select_diagnosis() {
  aggregate<Diagnosis>(FIELD(std::vector<Hint>, hints), FIELD(std::vector<std::string>, notes));
  FUNCTION(diagnose, Diagnosis(const Series&, const Fit&, Index, const IdentifyOptions&));
}

#include <armaid/select/mixture.hpp>
void pin_select_mixture() {
  aggregate<Member>(FIELD(Fit, fit), FIELD(double, weight), FIELD(bool, of_odds));
  aggregate<Mixture>(FIELD(std::vector<Member>, members), FIELD(std::vector<double>, periods),
                     FIELD(std::vector<std::string>, notes), FIELD(Index, first),
                     FIELD(SeriesBounds, bounds), FIELD(bool, is_adaptive),
                     FIELD(bool, is_intermittent), FIELD(std::optional<Index>, watched_from));
  FUNCTION(mixture_options, IdentifyOptions());
  FUNCTION(choose_mixture, Mixture(const Series&, Defaulted<const IdentifyOptions&>));
  FUNCTION(outlook,
           Outlook(const Series&, const Mixture&, Index, Defaulted<Regressors>, Defaulted<int>));
  FUNCTION(one_step_outlook, Outlook(const Series&, const Mixture&, Defaulted<Regressors>));
  FUNCTION(draws_per_path, Index(const Mixture&, Index));
  FUNCTION(simulate_future, std::vector<double>(const Series&, const Mixture&, Index, Values,
                                                Defaulted<Regressors>, Defaulted<int>));
}

#include <armaid/select/seasonality.hpp>
void pin_select_seasonality() {
  constant<Index>(kLongestFoundPeriod);
  aggregate<Period>(FIELD(Index, length), FIELD(bool, repeats));
  FUNCTION(find_period, Period(Values));
  FUNCTION(seasonal_strength, double(Values, Index));
}

int main() {}
