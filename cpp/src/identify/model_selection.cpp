#include "identify/model_selection.hpp"

#include "estimation/regression_fit.hpp"
#include "identify/differencing_selection.hpp"
#include "pipeline/imputation.hpp"
#include "regarima/effects.hpp"
#include "regarima/log_test.hpp"

namespace armaid {
namespace {

constexpr int kMostContests = 3;

// The whole model, on a scale that may change.
class Analysis {
 public:
  Analysis(const Response& y, const Seasons& seasons, const IdentifyOptions& options)
      : y_(&y),
        seasons_(seasons),
        options_(options),
        chooses_effects_(options.outliers || options.calendar || !seasons.others.empty()),
        preliminary_(first_draft(y, first_design(y, seasons, options), options)) {
    if (!chooses_effects_ && !options.choose_log) return;
    Evidence unread;
    preliminary_ = pilot(y, preliminary_.fit,
                         tested_differencing(y, preliminary_.fit, options, unread), options);
  }

  void move_to(const Response& y) {
    y_ = &y;
    preliminary_ = refit(y, preliminary_.fit.design, preliminary_.fit.order, preliminary_.point);
  }

  // Returns whether the terms changed.
  bool revise_effects() {
    if (!chooses_effects_) return false;
    PreliminaryFit revised = with_revised_effects(*y_, preliminary_, seasons_, options_);
    if (has_same_terms(revised.fit.design, preliminary_.fit.design)) return false;
    preliminary_ = std::move(revised);
    return true;
  }

  // Chooses the order and the effects in turn, until they agree.
  void choose_order() {
    for (int round = 1;; ++round) {
      const bool is_last = round == kMostContests;
      const Order revised_under = preliminary_.fit.order;
      preliminary_ = contest_.emplace(*y_, preliminary_.fit, options_).leader();
      const Order sketched = preliminary_.fit.order;
      if (!is_last && sketched != revised_under && revise_effects()) continue;
      contest_->decide();
      preliminary_ = contest_->leader();
      if (is_last || preliminary_.fit.order == sketched || !revise_effects()) return;
    }
  }

  const Response& response() const { return *y_; }
  const PreliminaryFit& preliminary() const { return preliminary_; }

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
  PreliminaryFit preliminary_;
  std::optional<DifferencingSelection> contest_;
};

// The scale is judged under a pilot model, then with its effects, and last under the chosen model.
Identification on_better_scale(const Series& x, const Seasons& seasons,
                               const IdentifyOptions& options) {
  const Response levels(x, std::nullopt, options.regressors), logs(x, 0.0, options.regressors);
  Analysis analysis(logs, seasons, options);
  double gain = 0;
  const auto changes_scale = [&] {
    gain = log_gain(levels, logs, analysis.preliminary(), kRoughly);
    const Response& better = gain > kLogMargin ? logs : levels;
    if (&better == &analysis.response()) return false;
    analysis.move_to(better);
    analysis.revise_effects();
    return true;
  };
  if (changes_scale() || analysis.revise_effects()) {
    if (analysis.preliminary().fit.design.columns()) changes_scale();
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
// The others keep their distance from it. Nothing if that does not pay, or does not work.
std::optional<Identification> searched_with_gaps_filled(const Series& x, const Seasons& seasons,
                                                        const IdentifyOptions& options) {
  const Series seen = x.trimmed();
  const Survey facts = survey(seen);
  const bool dear = is_dear_to_search(facts, seen.size, options.period.value_or(1));
  if (options.exhaustive || !(dear || has_few_gaps(facts, seen.size))) return {};
  const std::vector<double> filled = impute(x, seasons, options);
  if (filled.empty()) return {};
  Series whole(filled);
  whole.name = x.name;
  Identification result = searched(whole, seasons, options);
  // An outlier that was found in a filled value has nothing to stand on.
  std::erase_if(result.fit.design.outliers, [&](const Outlier& outlier) {
    return outlier.kind == OutlierKind::spike && std::isnan(x[outlier.position]);
  });
  const double tolerance = dear ? 1e-2 : StoppingRule{}.tolerance;
  const auto exact = fit_from(result.fit, x, options.regressors, options.threads, tolerance);
  if (!exact) return {};
  result.fit = *exact;
  const double shift = exact->score(options.criterion) - result.candidates[0].score;
  for (Candidate& candidate : result.candidates) candidate.score += shift;
  return result;
}

}  // namespace

Identification analysed(const Series& x, const Seasons& seasons, const IdentifyOptions& options) {
  std::optional<Identification> quick = searched_with_gaps_filled(x, seasons, options);
  return quick ? *std::move(quick) : searched(x, seasons, options);
}

}  // namespace armaid
