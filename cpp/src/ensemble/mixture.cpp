// The pipeline's ending for forecasts: a weighted mixture of models.
#include "armaid/select/mixture.hpp"

#include <algorithm>
#include <cmath>

#include "ensemble/candidate_members.hpp"
#include "ensemble/weights.hpp"
#include "orders/search_space.hpp"
#include "pipeline/prepared_series.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

// The values that the deepest differencing takes up.
Index values_given(const std::vector<SeasonalForm>& forms, Index observed) {
  Index given = observed < kLeastForTwoDifferences ? 1 : 2;
  for (const SeasonalForm& form : forms) given = std::max(given, form.D * form.period + 1);
  return given;
}

// The log and the root. Over a narrow range they are the level again, and the Box-Cox form of the
// root would round tiny values away.
Vector other_scales(const Survey& facts) {
  constexpr double kLeastRange = 1.01, kLeastForRoot = 1e-10;
  if (facts.highest < kLeastRange * facts.lowest) return {};
  constexpr double kLog = 0, kRoot = 0.5;
  return facts.highest < kLeastForRoot ? Vector{kLog} : Vector{kLog, kRoot};
}

// -2 log of the slope of g, summed over the values that the scores count.
double jacobian_of(const Series& x, double power, Index given) {
  double sum = 0;
  for (Index t = given; t < x.size; ++t) sum += std::isnan(x[t]) ? 0 : std::log(x[t]);
  return 2 * (1 - power) * sum;
}

// On the scale that was asked for, and on the others if the choice is open. The scores compare.
std::vector<CandidateMember> candidates_on_every_scale(const Series& x,
                                                       const PreparedSeries& prepared) {
  const IdentifyOptions& options = prepared.options;
  const Response y(x, options.power, options.regressors);
  const auto forms = seasonal_forms(prepared.seasons.all_periods(), y.values);
  const Index given = values_given(forms, prepared.facts.observed);
  std::vector<CandidateMember> candidates = candidate_members(y, forms, given, options);
  const bool is_exact = !candidates.empty() && candidates[0].is_exact();
  if (!options.choose_log || is_exact) return candidates;

  for (const double power : other_scales(prepared.facts)) {
    const Response scaled(x, power, options.regressors);
    const double jacobian = jacobian_of(y.values, power, given);
    for (CandidateMember& candidate : candidate_members(scaled, forms, given, options)) {
      candidate.score += jacobian;
      candidates.push_back(std::move(candidate));
    }
  }
  return candidates;
}

// σ² allows for the parameters, and for the `imputed` values, which had no noise of their own.
void finish_member(Fit& fit, Index imputed) {
  const Index freedom = std::max<Index>(fit.n - imputed - fit.parameters(), 1);
  fit.model.sigma2 *= static_cast<double>(fit.n) / freedom;
  fit.errors.clear();
  fit.beta_errors.clear();
  drop_unused_period(fit);
}

// An ARIMA's period of 52 is the same season as a shape of 52.18.
Vector periods_of(const std::vector<Member>& members) {
  Vector periods;
  for (const Member& member : members) {
    for (const FourierSeason& season : member.fit.design.seasons) periods.push_back(season.period);
  }
  for (const Member& member : members) {
    const auto is_own = [&](double period) {
      return std::llround(period) == member.fit.order.period;
    };
    if (member.fit.order.period && std::ranges::none_of(periods, is_own))
      periods.push_back(static_cast<double>(member.fit.order.period));
  }
  std::ranges::sort(periods);
  periods.erase(std::unique(periods.begin(), periods.end()), periods.end());
  return periods;
}

}  // namespace

IdentifyOptions mixture_options() {
  IdentifyOptions options;
  options.missing = Missing::skip;
  options.choose_log = options.outliers = true;
  return options;
}

Mixture choose_mixture(const Series& whole, const IdentifyOptions& requested) {
  const PreparedSeries prepared(whole, requested, Ending::ensemble);
  const Survey& facts = prepared.facts;
  const Series x = prepared.imputed.value_or(prepared.x);
  std::vector<Member> members =
      weighted_members(candidates_on_every_scale(x, prepared), facts.observed);
  if (members.empty()) x.reject("has no model with a finite likelihood; rescale it.");
  const Index imputed = survey(x).observed - facts.observed;
  for (Member& member : members) finish_member(member.fit, imputed);

  std::vector<std::string> notes = prepared.notes;
  if (members[0].fit.model.sigma2 == 0) {
    const char* cause = facts.lowest == facts.highest ? "is constant" : "follows a formula";
    notes.push_back(concat("The series ", cause, ", so the interval has no width."));
  }
  Vector periods = periods_of(members);
  return {.members = std::move(members),
          .periods = std::move(periods),
          .notes = std::move(notes),
          .first = prepared.first};
}

}  // namespace armaid
