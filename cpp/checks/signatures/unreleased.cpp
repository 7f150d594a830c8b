// Pins what the public headers have gained since the latest release.
#include <armaid/numeric/types.hpp>

#include "pins.hpp"

using namespace armaid;
using namespace pins;

#include <armaid/correlation/filter.hpp>
void pin_new_correlation_filter() {
  FUNCTION(check_last_difference, Overdifferencing(const Series&, const Differencing&));
}

#include <armaid/correlation/periodogram.hpp>
void pin_new_correlation_periodogram() {
  FUNCTION(periodogram, std::vector<double>(const Series&, Defaulted<int>));
}

#include <armaid/model/fit.hpp>
void pin_new_model_fit() {
  enumerators<Shortfall::none, Shortfall::out_of_steps, Shortfall::no_descent,
              Shortfall::cost_limit, Shortfall::gaps_filled>();
  aggregate<Fit>(FIELD(Order, order), FIELD(Method, method), FIELD(Arma, model),
                 FIELD(std::vector<double>, errors), FIELD(double, loglik), FIELD(Index, n),
                 FIELD(bool, converged), FIELD(Design, design), FIELD(std::vector<double>, beta),
                 FIELD(std::vector<double>, beta_errors), FIELD(std::vector<Index>, held),
                 FIELD(std::vector<Index>, fixed), FIELD(std::vector<double>, covariance),
                 FIELD(Shortfall, shortfall));
}

#include <armaid/model/forecast.hpp>
void pin_new_model_forecast() {
  FUNCTION(window_start, Index(Values, Values, const Design&, Values));
}

#include <armaid/model/intervals.hpp>
void pin_new_model_intervals() { FUNCTION(why_not_converged, std::string_view(const Fit&)); }

#include <armaid/model/order_table.hpp>
void pin_new_model_order_table() {
  aggregate<OrderCell>(FIELD(double, score), FIELD(bool, on_circle), FIELD(bool, converged),
                       FIELD(bool, gaps_filled));
}

#include <armaid/select/box_cox.hpp>
void pin_new_select_box_cox() {
  aggregate<BoxCoxEstimate>(FIELD(double, power), FIELD(double, low), FIELD(double, high));
  FUNCTION(box_cox_estimate, BoxCoxEstimate(const BoxCoxProfile&, Values, double));
}

#include <armaid/select/identify.hpp>
void pin_new_select_identify() {
  FUNCTION(constant_regressors, std::vector<Index>(const Series&, Regressors));
}

#include <armaid/select/seasonality.hpp>
void pin_new_select_seasonality() {
  FUNCTION(follows_wall_clock, bool(Values, std::span<const Index>, Index));
}
