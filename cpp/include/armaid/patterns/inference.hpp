// PatternReading the pattern tables statistically, after Kim and Choi's Property 3.1.
//
// Under ARMA(p,q), √n θ̂(k,i) along the row k = p and the column i = q is asymptotically normal,
// and two cells have covariance a(m), where m is the difference of their k + i and
//   a(m) = Σ_j σz(j) σz(j+m),   σz(j) = Σ_r Σ_s φ_r φ_s ρ(j+r-s) for |j| <= q,   φ_0 = -1.
// For a sample with gaps, the covariance that they add is counted too.
// Results are NaN where the Yule-Walker equations of (p,q) are singular.
#pragma once

#include <optional>

#include "armaid/correlation/source.hpp"

namespace armaid {

struct PatternErrors {
  double theta;   // of θ̂(p, q+j) and θ̂(p+j, q), j >= 0
  double lambda;  // of λ̂(p, i), i > q
  double gpac;    // of φ̂(k, q), k > p
};

// Needs lags up to p + q. With gaps the cells' errors differ a little; these are of the first.
PatternErrors pattern_errors(const AcfSource& source, Index p, Index q, Index n);

// Chi-square on `terms` degrees of freedom, at most 64, of the variables that θ̂(p, q+j) and
// θ̂(p+j, q) both estimate. Needs lags up to p + q + terms. If p > 0 and the source's ends reach
// that far, it works from Burg's ACF.
double theta_statistic(const AcfSource& source, Index p, Index q, Index terms);

// The same where the variance of the innovations changes over time. `inflation` is theirs, as in
// correlation/robust.hpp, and is taken as 1 past its last lag.
double robust_theta_statistic(const AcfSource& source, Index p, Index q, Index terms,
                              Values inflation);

// The arguments of `innovation_inflation` that suit that statistic.
struct InflationSpan {
  Index order;  // of the autoregression
  Index max_lag;
};
InflationSpan theta_inflation_span(Index p, Index q, Index terms, Index n);

// The `top` best (p,q) within the maxima that the source's lags can test.
// For a sample the score is that statistic over those lags, less its degrees of freedom,
// plus (p + q)(log n - 1). For a theoretical ACF, the orders whose patterns hold exactly lead,
// or within its rounding if it has few digits. A sample's ends, if given, keep leakage out.
std::vector<Suggestion> suggest_orders(const AcfSource& source, Index max_p, Index max_q,
                                       Index top);

// Returns the first of those orders, or nothing if the source's lags can test none.
std::optional<PatternReading> read_pattern(const AcfSource& source, Index max_p, Index max_q);

// Of a theoretical ACF with an order. It is rough if the ACF has so few digits that a weak term
// could hide in their rounding.
enum class Agreement { none, rough, close };

Agreement agreement_with(const AcfSource& source, Index p, Index q);

}  // namespace armaid
