#include "armaid/select/mixture.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ensemble/candidate_members.hpp"
#include "ensemble/weights.hpp"
#include "pipeline/imputation.hpp"
#include "pipeline/season_choice.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

constexpr Index kFewValues = 12;

// The newest values are enough to choose by, and older ones may follow another law.
Index first_used(const Series& x, const IdentifyOptions& options) {
  constexpr Index kEnough = 6000, kMost = 40000, kCycles = 4;
  double longest = static_cast<double>(options.period.value_or(1));
  for (const Vector* periods : {&options.periods, &options.proposed_periods}) {
    for (const double period : *periods) {
      if (2 * period <= std::min(x.size, kMost)) longest = std::max(longest, period);
    }
  }
  Index wanted = std::max(kEnough, kCycles * static_cast<Index>(std::ceil(longest)));
  Index first = x.size;
  while (first > 0 && wanted > 0) wanted -= !std::isnan(x[--first]);
  return first;
}

// The share of the observed values that equal the commonest of the lowest, the highest and zero.
double share_at_one_value(const Series& x, const Survey& facts) {
  Index most = 0;
  for (const double value : {facts.lowest, facts.highest, 0.0}) {
    Index count = 0;
    for (Index t = 0; t < x.size; ++t) count += x[t] == value;
    most = std::max(most, count);
  }
  return static_cast<double>(most) / facts.observed;
}

// What is asked, less what the series cannot bear.
IdentifyOptions fitting_options(IdentifyOptions options, const Series& x, const Survey& facts,
                                std::vector<std::string>& notes) {
  constexpr double kSparse = 0.4;
  const Index regressors = std::ssize(options.regressors);
  if (regressors && facts.observed < regressors + 3) {
    x.reject(concat("is too short: ", regressors, " regressors need at least ", regressors + 3,
                    " observations, but it has ", facts.observed, "; pass fewer regressors."));
  }
  const bool constant = facts.lowest == facts.highest;
  const bool few = facts.observed - regressors < kFewValues;
  const bool sparse = !constant && !few && share_at_one_value(x, facts) > kSparse;
  if (facts.first_gap >= 0)
    notes.push_back(concat("Missing values: ", x.size - facts.observed, ". They were skipped."));
  if (few) {
    notes.push_back(concat("The series is very short, with ", facts.observed,
                           facts.observed == 1 ? " value" : " values", ", so all is rough."));
  }
  if (sparse) {
    notes.push_back(
        "The series is sparse: many of its values are the same. The forecast follows its average "
        "rate, and the interval is rough.");
  }
  if (constant || few || sparse) {
    options.choose_log = options.outliers = false;
    options.calendar.reset();
  }
  if (constant) options.period = 1;
  if (options.power || facts.lowest <= 0) options.choose_log = false;
  return options;
}

// Choosing is many times quicker without gaps. The forecasts still allow for them.
bool may_be_filled(const Survey& facts, Index size, const Vector& periods) {
  constexpr Index kLeastSize = 100;
  const bool fewer_than_a_third = 3 * (size - facts.observed) < size;
  const bool dear =
      !periods.empty() && is_dear_to_search(facts, size, std::llround(periods.back()));
  return facts.first_gap >= 0 && size >= kLeastSize && (fewer_than_a_third || dear);
}

// `storage` holds the values of x.
void fill_gaps(const Series& x, const Vector& periods, IdentifyOptions options, Vector& storage) {
  Seasons seasons = assign_roles(periods);
  options.period = seasons.period;
  if (const Vector filled = impute(x, seasons, options); !filled.empty())
    std::ranges::copy(filled, storage.begin());
}

// The values that the deepest differencing takes up.
Index values_given(const std::vector<SeasonalForm>& forms, Index observed) {
  Index given = observed < kFewValues ? 1 : 2;
  for (const SeasonalForm& form : forms) given = std::max(given, form.D * form.period + 1);
  return given;
}

// The log and the root. Over a narrow range they are the level again, and the Box-Cox form of the
// root would round tiny values away.
Vector other_scales(const Survey& facts) {
  constexpr double kLeastRange = 1.01, kLeastForRoot = 1e-10;
  if (facts.highest < kLeastRange * facts.lowest) return {};
  return facts.highest < kLeastForRoot ? Vector{0.0} : Vector{0.0, 0.5};
}

// -2 log of the slope of g, summed over the values that the scores count.
double jacobian_of(const Series& x, double power, Index given) {
  double sum = 0;
  for (Index t = given; t < x.size; ++t) sum += std::isnan(x[t]) ? 0 : std::log(x[t]);
  return 2 * (1 - power) * sum;
}

// `filled` values had no noise of their own.
void finish(Fit& fit, Index filled) {
  if (fit.order.P + fit.order.D + fit.order.Q == 0) fit.order.period = 0;
  fit.model.period = fit.order.period;
  fit.model.sigma2 *=
      static_cast<double>(fit.n) / std::max<Index>(fit.n - filled - fit.parameters(), 1);
  fit.errors.clear();
  fit.beta_errors.clear();
}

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
  const Survey all = validate(whole.trimmed(), Missing::skip);
  Mixture mixture{.members = {}, .periods = {}, .notes = {}, .first = first_used(whole, requested)};
  Vector recent = whole.to_vector();
  std::fill_n(recent.begin(), mixture.first, kUndefined);
  Series x(recent);
  x.name = whole.name;
  const Survey facts = survey(x.trimmed());
  IdentifyOptions options = fitting_options(requested, x.trimmed(), facts, mixture.notes);
  options.missing = Missing::skip;
  options.choose_log &= all.lowest > 0;
  if (facts.observed < all.observed)
    mixture.notes.push_back(concat("Only the last ", facts.observed, " values were used."));

  const Vector periods =
      plausible_periods(Response(x, options.power, options.regressors), options, mixture.notes);
  if (may_be_filled(facts, x.trimmed().size, periods)) fill_gaps(x, periods, options, recent);
  const Response y(x, options.power, options.regressors);
  const auto forms = seasonal_forms(periods, y.values);
  const Index given = values_given(forms, facts.observed);
  std::vector<CandidateMember> field = candidate_members(y, forms, given, options);
  if (options.choose_log && !(field.size() == 1 && field[0].score == -kInfinity)) {
    for (const double power : other_scales(facts)) {
      const Response scaled(x, power, options.regressors);
      const double jacobian = jacobian_of(y.values, power, given);
      for (CandidateMember& entrant : candidate_members(scaled, forms, given, options))
        field.push_back({.fit = std::move(entrant.fit), .score = entrant.score + jacobian});
    }
  }
  mixture.members = weighted_members(std::move(field), facts.observed);
  if (mixture.members.empty()) x.reject("has no model with a finite likelihood; rescale it.");
  const Index filled = survey(y.values).observed - facts.observed;
  for (Member& member : mixture.members) finish(member.fit, filled);
  mixture.periods = periods_of(mixture.members);
  if (mixture.members[0].fit.model.sigma2 == 0) {
    mixture.notes.push_back(
        concat("The series ", facts.lowest == facts.highest ? "is constant" : "follows a formula",
               ", so the interval has no width."));
  }
  return mixture;
}

}  // namespace armaid
