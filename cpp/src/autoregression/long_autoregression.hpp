// A long autoregression, which holds nearly all that a series says of any ARMA model (Broersen and
// de Waele 2005). Each function takes its reflection coefficients.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

std::vector<double> ar_coefficients(Values reflections);

// Of the series' variance, what is left in the prediction errors.
double error_share(Values reflections);

// The order with the least AIC, for a series of n values.
Index order_by_aic(Values reflections, Index n);

// At lags 0..max_lag.
std::vector<double> implied_acf(Values reflections, Index max_lag);

// Divides a power series by 1 - ar[0] z - ar[1] z² - ..., in place and to as many terms.
void divide_by_ar(Output series, Values ar);

// The first `count` weights of its moving-average form, starting with 1.
std::vector<double> impulse_response(Values reflections, Index count);

// Whether its later coefficients are no more than noise. If not, the series has an MA root too near
// the unit circle for an autoregression of this order.
bool has_faded(Values reflections, Index n);

}  // namespace armaid
