#include "armaid/select/identify.hpp"

#include <algorithm>

#include "armaid/select/diagnosis.hpp"
#include "model/regression_fit.hpp"
#include "select/contest.hpp"
#include "select/effects.hpp"
#include "select/scale.hpp"
#include "select/seasons.hpp"
#include "select/stand_in.hpp"
#include "select/weaknesses.hpp"

namespace armaid {
namespace {

constexpr Index kFewestDistinct = 3;
constexpr Index kLeastForEffects = 12;  // values, to choose outliers or the scale
constexpr int kMostContests = 3;

// Whether all but one or two values are the same.
bool is_nearly_constant(const Series& x, Index observed) {
  if (observed < 2 * kFewestDistinct + 2) return false;
  for (Index guess = 0, tried = 0; tried < kFewestDistinct; ++guess) {
    if (std::isnan(x[guess])) continue;
    Index others = 0;
    for (Index t = 0; t < x.size && others < kFewestDistinct; ++t)
      others += x[t] < x[guess] || x[t] > x[guess];
    if (others < kFewestDistinct) return others > 0;
    ++tried;
  }
  return false;
}

// Whether most values are the lowest, early and late alike, as in demand for a spare part.
bool is_intermittent(const Series& x, const Survey& facts) {
  const auto rests = [&](const Series& half) {
    Index lowest = 0;
    for (Index t = 0; t < half.size; ++t) lowest += half[t] == facts.lowest;
    return 2 * lowest > half.size;
  };
  const Index middle = x.size / 2;
  return facts.lowest < facts.highest && rests(x.slice(0, middle)) &&
         rests(x.slice(middle, x.size - middle));
}

void require_length(const Series& x, Index observed, const IdentifyOptions& options) {
  const Index needed = options.d.value_or(0) + options.D.value_or(0) * options.period.value_or(0) +
                       std::ssize(options.regressors) + 3;
  if (observed < needed) {
    x.reject(concat("is too short: this needs at least ", needed, " observations, but it has ",
                    observed, "; pass a longer series."));
  }
}

// What is asked, less what the series cannot bear.
IdentifyOptions bearable(IdentifyOptions options, const Series& x, const Survey& facts,
                         std::vector<std::string>& notes) {
  if (options.regressors.empty() && is_nearly_constant(x, facts.observed)) {
    notes.push_back(
        "All but one or two values are the same, which is too little to model; no AR or MA term "
        "was tried.");
    options.max_p = options.max_q = options.max_P = options.max_Q = 0;
    options.max_d = options.max_D = 0;
  } else if (!options.d && options.max_d && is_intermittent(x, facts)) {
    notes.push_back("Most values are at the lowest level, so the series cannot wander: d is 0.");
    options.max_d = 0;
  }
  if (facts.first_gap >= 0) {
    notes.push_back(
        concat("Missing values: ", x.size - facts.observed,
               ". The likelihood skips them; the tests and tables see them interpolated."));
  }
  if (options.power) options.choose_log = false;
  if (options.choose_log && facts.lowest <= 0) {
    notes.push_back("The log was not tried, as some values are not positive.");
    options.choose_log = false;
  }
  const Index spare = facts.observed - std::ssize(options.regressors) -
                      options.D.value_or(0) * options.period.value_or(0);
  if (spare < kLeastForEffects && (options.outliers || options.choose_log || options.calendar)) {
    notes.push_back(concat("Outliers, the log and calendar effects are left out: they take ",
                           kLeastForEffects, " usable values."));
    options.outliers = options.choose_log = false;
    options.calendar.reset();
  }
  return options;
}

// The whole model, on a scale that may change.
class Analysis {
 public:
  Analysis(const Response& y, const Seasons& seasons, const IdentifyOptions& options)
      : y_(&y),
        seasons_(seasons),
        options_(options),
        chooses_effects_(options.outliers || options.calendar || !seasons.others.empty()),
        draft_(first_draft(y, first_design(y, seasons, options), options)) {
    if (!chooses_effects_ && !options.choose_log) return;
    Evidence unread;
    draft_ = pilot(y, draft_.fit, tested_differencing(y, draft_.fit, options, unread), options);
  }

  void move_to(const Response& y) {
    y_ = &y;
    draft_ = refit(y, draft_.fit.design, draft_.fit.order, draft_.point);
  }

  // Returns whether the terms changed.
  bool revise_effects() {
    if (!chooses_effects_) return false;
    Draft revised = with_revised_effects(*y_, draft_, seasons_, options_);
    if (has_same_terms(revised.fit.design, draft_.fit.design)) return false;
    draft_ = std::move(revised);
    return true;
  }

  // Chooses the order and the effects in turn, until they agree.
  void choose_order() {
    for (int round = 1;; ++round) {
      const bool is_last = round == kMostContests;
      const Order revised_under = draft_.fit.order;
      draft_ = contest_.emplace(*y_, draft_.fit, options_).leader();
      const Order sketched = draft_.fit.order;
      if (!is_last && sketched != revised_under && revise_effects()) continue;
      contest_->decide();
      draft_ = contest_->leader();
      if (is_last || draft_.fit.order == sketched || !revise_effects()) return;
    }
  }

  const Response& response() const { return *y_; }
  const Draft& draft() const { return draft_; }

  Identification finish() {
    Identification result = contest_->finish();
    if (seasons_.period) result.evidence.period = seasons_.reason;
    return result;
  }

 private:
  const Response* y_;
  const Seasons& seasons_;
  const IdentifyOptions& options_;
  const bool chooses_effects_;
  Draft draft_;
  std::optional<Contest> contest_;
};

// The scale is judged under a pilot model, then with its effects, and last under the chosen model.
Identification on_better_scale(const Series& x, const Seasons& seasons,
                               const IdentifyOptions& options) {
  const Response levels(x, std::nullopt, options.regressors), logs(x, 0.0, options.regressors);
  Analysis analysis(logs, seasons, options);
  double gain = 0;
  const auto changes_scale = [&] {
    gain = log_gain(levels, logs, analysis.draft(), kRoughly);
    const Response& better = gain > kLogMargin ? logs : levels;
    if (&better == &analysis.response()) return false;
    analysis.move_to(better);
    analysis.revise_effects();
    return true;
  };
  if (changes_scale() || analysis.revise_effects()) {
    if (analysis.draft().fit.design.columns()) changes_scale();
  }
  analysis.choose_order();
  if (changes_scale()) analysis.choose_order();
  Identification result = analysis.finish();
  result.evidence.log_gain = gain;
  return result;
}

Identification searched(const Series& x, const Seasons& seasons, const IdentifyOptions& options) {
  if (options.choose_log) return on_better_scale(x, seasons, options);
  const Response y(x, options.power, options.regressors);
  Analysis analysis(y, seasons, options);
  analysis.revise_effects();
  analysis.choose_order();
  return analysis.finish();
}

// The search runs on the filled series, and its winner climbs the likelihood of the true one.
// The others keep their distance from it.
std::optional<Identification> searched_with_gaps_filled(const Series& x, const Seasons& seasons,
                                                        const IdentifyOptions& options) {
  const std::vector<double> filled = stand_in(x, seasons, options);
  if (filled.empty()) return {};
  Series whole(filled);
  whole.name = x.name;
  Identification result = searched(whole, seasons, options);
  // An outlier that was found in a filled value has nothing to stand on.
  std::erase_if(result.fit.design.outliers, [&](const Outlier& outlier) {
    return outlier.kind == OutlierKind::spike && std::isnan(x[outlier.position]);
  });
  const bool dear = is_dear_to_search(survey(x.trimmed()), x.trimmed().size, result.period);
  const double tolerance = dear ? 1e-2 : Goal{}.tolerance;
  const auto exact = fit_from(result.fit, x, options.regressors, options.threads, tolerance);
  if (!exact) return {};
  result.fit = *exact;
  const double shift = exact->score(options.criterion) - result.candidates[0].score;
  for (Candidate& candidate : result.candidates) candidate.score += shift;
  return result;
}

void add_diagnosis(const Diagnosis& found, Evidence& evidence) {
  evidence.hints.insert(evidence.hints.end(), found.hints.begin(), found.hints.end());
  evidence.notes.insert(evidence.notes.end(), found.notes.begin(), found.notes.end());
}

void drop_idle_periods(Identification& result) {
  const auto drop = [](Order& order) {
    if (order.P + order.D + order.Q == 0) order.period = 0;
  };
  for (Candidate& candidate : result.candidates) drop(candidate.order);
  for (DifferenceScore& entry : result.evidence.differences) drop(entry.order);
  drop(result.fit.order);
  result.fit.model.period = result.fit.order.period;
}

}  // namespace

std::vector<double> Identification::periods() const {
  std::vector<double> all;
  if (fit.order.period > 1) all.push_back(static_cast<double>(fit.order.period));
  for (const FourierSeason& season : fit.design.seasons) all.push_back(season.period);
  std::ranges::sort(all);
  return all;
}

Identification identify(const Series& x, const IdentifyOptions& requested) {
  const Survey facts = validate(x.trimmed(), requested.missing);
  require_length(x, facts.observed, requested);
  std::vector<std::string> notes;
  IdentifyOptions options = bearable(requested, x.trimmed(), facts, notes);
  const Response y(x, options.power, options.regressors);
  const Seasons seasons = choose_seasons(y, options, notes);
  options.period = seasons.period;
  if (options.D.value_or(0) > 0 && options.period.value_or(1) < 2) {
    throw std::invalid_argument(
        concat("D=", *options.D, " needs a period; pass period=2 or more."));
  }
  require_length(x, facts.observed, options);

  std::optional<Identification> quick;
  const bool dear = is_dear_to_search(facts, y.values.size, options.period.value_or(1));
  if (!options.exhaustive && (dear || has_few_gaps(facts, y.values.size)))
    quick = searched_with_gaps_filled(x, seasons, options);
  Identification result = quick ? *std::move(quick) : searched(x, seasons, options);
  auto& all_notes = result.evidence.notes;
  all_notes.insert(all_notes.begin(), notes.begin(), notes.end());
  note_weaknesses(result.fit, all_notes);
  drop_idle_periods(result);
  if (options.diagnose)
    add_diagnosis(diagnose(x, result.fit, result.period, requested), result.evidence);
  return result;
}

}  // namespace armaid
