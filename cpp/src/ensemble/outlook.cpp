// Running the members of a mixture over a series.
#include <algorithm>
#include <cmath>

#include "armaid/model/forecast.hpp"
#include "armaid/numeric/parallel.hpp"
#include "armaid/select/mixture.hpp"
#include "ensemble/member_errors.hpp"
#include "ensemble/odds.hpp"
#include "model/missing_values.hpp"
#include "model/response.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

// Real errors have heavier tails than the normal, however many of them were seen.
Index freedom_of(const Fit& fit) {
  const Index freedom = std::clamp<Index>(fit.n - fit.parameters(), 2, kMostFreedom);
  return freedom - freedom % 2;  // an even number has a distribution in closed form
}

// The means stay the same if a gap holds what the model expects there, and only the latest gaps
// bear on the errors. So a long model need not skip its way through all the others.
Vector with_old_gaps_filled(const Series& z, const Fit& fit) {
  constexpr Index kManyGaps = 16, kLongReach = 16;  // with less of either, skipping is cheap
  constexpr Index kMostRecent = 64;                 // steps whose gaps are kept
  Vector values = z.to_vector();
  const Series seen = z.trimmed();
  const Differencing by = fit.order.differencing();
  const Index reach = by.lost() + std::max(fit.model.ar_degree(), fit.model.ma_degree());
  const Index old = seen.size - std::min<Index>(reach, kMostRecent);
  if (reach < kLongReach || old <= by.lost()) return values;
  if (seen.size - survey(seen).observed < kManyGaps) return values;
  const Vector expected = with_expected_values(seen, fit.model, by);
  std::copy_n(expected.begin(), old, values.begin() + (seen.origin - z.origin));
  return values;
}

bool has_same_effects(const Member& a, const Member& b) {
  return a.of_odds == b.of_odds && a.fit.design.power == b.fit.design.power &&
         a.fit.beta == b.fit.beta;
}

// Calls write(z, arima, component) for each member, with z the series less the member's effects
// and `arima` its ARIMA part. The effects are then added to the `count` centres, which end
// `horizon` steps after x.
template <class Write>
Outlook run_members(const Series& x, const Mixture& mixture, Regressors regressors, Index horizon,
                    Index count, Write write) {
  const Survey facts = validate(x.trimmed(), Missing::skip);
  check_regressors(regressors, x, horizon);
  require_within(mixture.bounds, x);
  const std::vector<const Member*> members = usable_members(mixture, facts);
  Outlook result{.components = std::vector<Component>(members.size()),
                 .lowest = facts.lowest,
                 .highest = facts.highest,
                 .bounds = mixture.bounds};
  // Members with the same effects share the work of taking them off.
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (!result.components[i].centres.empty()) continue;
    const Member& first_with_effects = *members[i];
    const Vector odds = first_with_effects.of_odds ? odds_of(x, mixture.bounds) : Vector();
    const RegressionErrors z(odds.empty() ? x : named_after(x, odds), first_with_effects.fit,
                             regressors, horizon);
    for (std::size_t j = i; j < members.size(); ++j) {
      const Fit& fit = members[j]->fit;
      if (!has_same_effects(*members[j], first_with_effects)) continue;
      Component& component = result.components[j];
      component = {.weight = members[j]->weight,
                   .power = fit.design.power,
                   .freedom = freedom_of(fit),
                   .centres = Vector(count),
                   .scales = Vector(count),
                   .of_odds = members[j]->of_odds};
      write(z.values, arima_part(fit), component);
      for (double& scale : component.scales) scale *= kStudentScale;
      for (Index k = 0; k < count; ++k)
        component.centres[k] += z.effect(x.size + horizon - count + k);
      check_interrupt();
    }
  }
  return result;
}

}  // namespace

Outlook outlook(const Series& x, const Mixture& mixture, Index horizon, Regressors regressors) {
  const auto write = [&](const Series& z, const Fit& arima, Component& component) {
    const Vector recent = with_old_gaps_filled(recent_part(z, mixture), arima);
    forecast(recent, arima, component.centres, component.scales);
    allow_for_constant(arima, component.scales);
    component.errors = error_sample(residuals_by_position(recent, arima));
  };
  return run_members(x, mixture, regressors, horizon, horizon, write);
}

Outlook one_step_outlook(const Series& x, const Mixture& mixture, Regressors regressors) {
  const auto write = [](const Series& z, const Fit& arima, Component& component) {
    component.centres = fitted(z, arima);
    std::ranges::fill(component.scales, std::sqrt(arima.model.sigma2));
    component.errors = error_sample(residuals_by_position(z, arima));
  };
  return run_members(x, mixture, regressors, 0, x.size, write);
}

}  // namespace armaid
