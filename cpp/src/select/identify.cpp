#include "armaid/select/identify.hpp"

#include <algorithm>

#include "select/contest.hpp"
#include "select/effects.hpp"
#include "select/notes.hpp"
#include "select/scale.hpp"
#include "select/seasons.hpp"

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

// The whole model on one scale.
class Analysis {
 public:
  Analysis(const Response& y, const Seasons& seasons, const IdentifyOptions& options)
      : y_(y),
        seasons_(seasons),
        options_(options),
        chooses_effects_(options.outliers || options.calendar || !seasons.others.empty()),
        draft_(first_draft(y, first_design(y, seasons, options), options)) {
    if (!chooses_effects_ && !options.choose_log) return;
    Evidence unread;
    draft_ = pilot(y, draft_.fit, tested_differencing(y, draft_.fit, options, unread), options);
    if (chooses_effects_) draft_ = with_revised_effects(y, std::move(draft_), seasons, options);
  }

  // Chooses the order and the effects in turn, until they agree.
  void run() {
    for (int round = 1;; ++round) {
      evidence_ = {};
      race_ = hold_contest(y_, draft_.fit, options_, evidence_);
      draft_ = race_->leader();
      if (!chooses_effects_ || round == kMostContests) return;
      const Design& design = draft_.fit.design;
      Draft revised = with_revised_effects(y_, draft_, seasons_, options_);
      if (has_same_terms(revised.fit.design, design)) return;
      draft_ = std::move(revised);
    }
  }

  const Response& response() const { return y_; }
  const Draft& draft() const { return draft_; }

  Identification finish() {
    Identification result{.fit = {}, .period = 1, .candidates = {}, .evidence = evidence_};
    race_->finish(result);
    if (seasons_.period) result.evidence.period = seasons_.reason;
    return result;
  }

 private:
  const Response& y_;
  const Seasons& seasons_;
  const IdentifyOptions& options_;
  const bool chooses_effects_;
  Draft draft_;
  Evidence evidence_;
  std::unique_ptr<Race> race_;
};

// A pilot model picks the scale. If the model that is then chosen prefers the other, that is taken.
Identification on_better_scale(const Series& x, const Response& levels, const Seasons& seasons,
                               const IdentifyOptions& options) {
  const Response logs(x, 0.0, options.regressors);
  std::optional<Analysis> analysis(std::in_place, logs, seasons, options);
  const auto measure = [&] { return log_gain(levels, logs, analysis->draft(), kRoughly); };
  const auto is_misplaced = [&](double gain) {
    return (gain > kLogMargin) != analysis->response().power.has_value();
  };
  if (is_misplaced(measure())) analysis.emplace(levels, seasons, options);
  analysis->run();
  double gain = measure();
  if (is_misplaced(gain)) {
    analysis.emplace(gain > kLogMargin ? logs : levels, seasons, options);
    analysis->run();
  }
  Identification result = analysis->finish();
  result.evidence.log_gain = gain;
  if (options.suspicions)
    note_suspicions(x, analysis->response(), analysis->draft(), options, result.evidence.notes);
  return result;
}

Identification on_given_scale(const Series& x, const Response& y, const Seasons& seasons,
                              const IdentifyOptions& options) {
  Analysis analysis(y, seasons, options);
  analysis.run();
  Identification result = analysis.finish();
  if (options.suspicions) note_suspicions(x, y, analysis.draft(), options, result.evidence.notes);
  return result;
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

  Identification result = options.choose_log ? on_better_scale(x, y, seasons, options)
                                             : on_given_scale(x, y, seasons, options);
  auto& all_notes = result.evidence.notes;
  all_notes.insert(all_notes.begin(), notes.begin(), notes.end());
  note_weaknesses(result.fit, all_notes);
  drop_idle_periods(result);
  return result;
}

}  // namespace armaid
