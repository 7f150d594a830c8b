// Running the members of a mixture over a series.
#include <algorithm>
#include <cmath>

#include "armaid/model/forecast.hpp"
#include "armaid/numeric/parallel.hpp"
#include "armaid/select/mixture.hpp"
#include "ensemble/member_errors.hpp"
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

void allow_for_constant(const Fit& fit, Output scales) {
  if (!fit.order.constant) return;
  const Vector errors = errors_from_constant(fit, std::ssize(scales));
  for (std::size_t step = 0; step < scales.size(); ++step)
    scales[step] = std::hypot(scales[step], errors[step]);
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

bool has_same_effects(const Fit& a, const Fit& b) {
  return a.design.power == b.design.power && a.beta == b.beta;
}

// Calls write(z, arima, component) for each member, with z the series less the member's effects
// and `arima` its ARIMA part. The effects are then added to the `count` centres, which end
// `horizon` steps after x.
template <class Write>
Outlook run_members(const Series& x, const Mixture& mixture, Regressors regressors, Index horizon,
                    Index count, Write write) {
  const Survey facts = validate(x.trimmed(), Missing::skip);
  check_regressors(regressors, x, horizon);
  const std::vector<const Member*> members = usable_members(mixture, facts.lowest);
  Outlook result{.components = std::vector<Component>(members.size()),
                 .lowest = facts.lowest,
                 .highest = facts.highest};
  // Members with the same effects share the work of taking them off.
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (!result.components[i].centres.empty()) continue;
    const Fit& first_with_effects = members[i]->fit;
    const RegressionErrors z(x, first_with_effects, regressors, horizon);
    for (std::size_t j = i; j < members.size(); ++j) {
      const Fit& fit = members[j]->fit;
      if (!has_same_effects(fit, first_with_effects)) continue;
      Component& component = result.components[j];
      component = {.weight = members[j]->weight,
                   .power = fit.design.power,
                   .freedom = freedom_of(fit),
                   .centres = Vector(count),
                   .scales = Vector(count)};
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
  const Index first = mixture.first < x.size ? mixture.first : 0;
  const auto write = [&](const Series& z, const Fit& arima, Component& component) {
    const Vector recent = with_old_gaps_filled(z.slice(first, z.size - first), arima);
    forecast(recent, arima, component.centres, component.scales);
    allow_for_constant(arima, component.scales);
  };
  return run_members(x, mixture, regressors, horizon, horizon, write);
}

Outlook one_step_outlook(const Series& x, const Mixture& mixture, Regressors regressors) {
  const auto write = [](const Series& z, const Fit& arima, Component& component) {
    component.centres = fitted(z, arima);
    std::ranges::fill(component.scales, std::sqrt(arima.model.sigma2));
  };
  return run_members(x, mixture, regressors, 0, x.size, write);
}

}  // namespace armaid
