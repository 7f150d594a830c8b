// What the outlook of a mixture and its sample paths both assume of the members.
#pragma once

#include <memory>

#include "armaid/select/mixture.hpp"

namespace armaid {

// Whether it is of the odds, and the power.
using Scale = std::pair<bool, std::optional<double>>;
inline Scale scale_of(const Member& member) { return {member.of_odds, member.fit.design.power}; }

// From some position on: x on a member's scale less its effects, and those effects, which go on
// through the steps ahead.
struct AdjustedSeries {
  std::vector<double> z, effects;
};

// One for each member. Those with the same effects share it.
std::vector<std::shared_ptr<const AdjustedSeries>> adjusted_series(
    const Series& x, const Mixture& mixture, const std::vector<const Member*>& members,
    Regressors regressors, Index first, Index horizon);

// Without centres and scales.
Component blank_component(const Member& member);

// Those whose scale can hold every value of the series. An outlook has a component for each, in
// this order, or after a jump two.
std::vector<const Member*> usable_members(const Mixture& mixture, const Survey& facts);

// The weights of past shocks in the series itself, from ψ[0] = 1.
std::vector<double> integrated_psi(const Fit& fit, Index count);

// How far one standard error of the constant moves the forecast of each step.
std::vector<double> errors_from_constant(const Fit& fit, Index horizon);
void allow_for_constant(const Fit& fit, Output deviations);

// The one-step error at each position of z, scaled to variance σ². NaN where there is none.
std::vector<double> residuals_by_position(const Series& z, const Fit& arima);

// The latest of them about their mean, with the variance of the Student errors.
std::vector<double> error_sample(Values residuals);

// Without the values that are too old to bear on the mixture.
Series recent_part(const Series& x, const Mixture& mixture);

// Only the latest gaps bear much on the errors, so a long model need not skip its way through all
// the others. Returns how many steps at the start of x, which is trimmed, count as observed.
Index steps_with_filled_gaps(const Series& x, const Fit& fit);

}  // namespace armaid
