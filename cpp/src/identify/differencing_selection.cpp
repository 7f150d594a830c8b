#include "identify/differencing_selection.hpp"

#include <algorithm>

namespace armaid {
namespace {

constexpr Index kLeastCommon = 16;  // values on which to judge

// In fewer, a fixed season is cheaper to follow from step to step than to learn, and is lost.
constexpr Index kLeastSeasons = 8;
constexpr Index kFixedSeasons = 20;  // a season that remembers this many is as good as fixed

constexpr Index kLongSeason = 24;   // past this, a race without the seasonal difference is dear
constexpr double kSketchError = 3;  // by which a completed race may overtake

// What a rival must win by. On short series the tests forecast better than the likelihood alone.
// Without a seasonal difference, a model gains a little in each season from the first cycle alone.
double margin_over(const Differencing& tested, const Order& rival, Index n) {
  constexpr double kPerSeason = 0.4;
  const Index departures = std::abs(rival.d - tested.d) + std::abs(rival.D - tested.D);
  const Index seasons = rival.D < tested.D ? std::max<Index>(tested.period - 12, 0) : 0;
  return departures * std::min(150.0 / n, 4.0) + kPerSeason * seasons;
}

// Whether 1 - sign (c[0] B + c[1] B² + ...) has an inverse root about as near 1 as the estimate of
// a unit root may fall. That is `reach` / n at the most.
bool may_have_unit_root(const std::vector<double>& c, double sign, double reach, Index n) {
  const double distance = std::min(reach / n, 0.6);
  const auto value_at = [&](double z) {
    double sum = 0;
    for (auto term = c.rbegin(); term != c.rend(); ++term) sum = (sum + *term) * z;
    return 1 - sign * sum;
  };
  const bool has_one = value_at(1 / (1 - distance)) < 0;
  return has_one || value_at(1) < distance * distance;
}

bool rejects_unit_root(const Evidence& evidence, Index d) {
  const auto step = std::ranges::find(evidence.steps, d, &DifferenceStep::d);
  return step != evidence.steps.end() && step->adf.pvalue < 0.05;
}

// One difference more or fewer, where the fit or the tests leave room for doubt. A rival needs an
// AR term to stand in for a difference.
std::vector<Differencing> rivals_of(const FixedDifferencingSearch& race, const Evidence& evidence,
                                    const IdentifyOptions& options) {
  constexpr double kReach = 27, kSeasonalReach = 6, kSureStrength = 0.8;
  const auto [d, D, period] = race.differencing();
  const Fit& fit = race.leader().fit;
  std::vector<Differencing> rivals;
  if (!options.D && period > 1 && options.max_P > 0) {
    const Index seasons = std::max<Index>(fit.n / period, 1);
    if (D < options.max_D && may_have_unit_root(fit.model.seasonal_ar, 1, kSeasonalReach, seasons))
      rivals.push_back({d, D + 1, period});
    // A fixed season would only draw the rival's AR and MA roots into a corner.
    const bool fixed = may_have_unit_root(fit.model.seasonal_ma, -1, 1, kFixedSeasons);
    const bool weak = evidence.seasonal_strength < kSureStrength && !fixed;
    const bool cancels = may_have_unit_root(fit.model.seasonal_ma, -1, 2, seasons);
    const bool doubtful = D > 1 || (weak && (period <= kLongSeason || cancels || fit.order.P));
    if (D > 0 && seasons >= kLeastSeasons && doubtful) rivals.push_back({d, D - 1, period});
  }
  if (!options.d && options.max_p > 0) {
    if (d < options.max_d && may_have_unit_root(fit.model.ar, 1, kReach, fit.n))
      rivals.push_back({d + 1, D, period});
    // Differences measure a shift roughly, and the tests take what is left of it for wandering.
    const auto is_shift = [](const Outlier& outlier) { return outlier.kind == OutlierKind::shift; };
    const bool doubtful = d > 1 || rejects_unit_root(evidence, d - 1) ||
                          may_have_unit_root(fit.model.ma, -1, kReach, fit.n) ||
                          std::ranges::any_of(fit.design.outliers, is_shift);
    if (d > 0 && doubtful) rivals.push_back({d - 1, D, period});
  }
  return rivals;
}

// The scores of the same later values, or else nothing. A gap among the first values costs a
// differenced model a later term, so more may have to be given.
std::vector<double> common_scores(std::span<const std::unique_ptr<FixedDifferencingSearch>> races,
                                  Index size) {
  Index given = 0;
  for (const auto& race : races) given = std::max(given, race->differencing().lost());
  for (; given < size - kLeastCommon / 2; given += std::max<Index>(given / 2, 1)) {
    const FixedDifferencingSearch::Standing first = races[0]->standing(given);
    std::vector<double> scores{first.score};
    for (const auto& race : races.subspan(1)) {
      const FixedDifferencingSearch::Standing standing = race->standing(given);
      if (standing.terms == first.terms) scores.push_back(standing.score);
    }
    if (scores.size() == races.size()) return scores;
  }
  return {};
}

}  // namespace

DifferencingSelection::DifferencingSelection(const Response& y, const Fit& effects,
                                             const IdentifyOptions& options)
    : y_(y), options_(options), tested_(tested_differencing(y, effects, options, evidence_)) {
  races_.push_back(std::make_unique<FixedDifferencingSearch>(y_, effects, tested_, options_));
  sketch_rivals();
}

void DifferencingSelection::decide() {
  const auto is_open = [&](std::size_t i) {
    const bool is_close = i < scores_.size() && scores_[i] < scores_[best_] + kSketchError;
    return !races_[i]->is_complete() && (i == best_ || is_close);
  };
  for (std::size_t i = 0; i < races_.size();) {
    if (!is_open(i++)) continue;
    races_[i - 1]->complete();
    if (races_.size() > 1) elect();
    sketch_rivals();
    i = 0;
  }
}

Identification DifferencingSelection::finish() {
  const Differencing& chosen = races_[best_]->differencing();
  Identification result{.fit = {}, .period = 1, .candidates = {}, .evidence = evidence_};
  if (chosen.D != tested_.D)
    result.evidence.D = concat("the likelihood, over D = ", tested_.D, " by ", evidence_.D);
  if (chosen.d != tested_.d)
    result.evidence.d = concat("the likelihood, over d = ", tested_.d, " by ", evidence_.d);
  races_[best_]->finish(result);
  return result;
}

bool DifferencingSelection::may_run(const Differencing& by) const {
  const auto has_run = [&](const auto& race) {
    return race->differencing().d == by.d && race->differencing().D == by.D;
  };
  const Fit& first = races_[0]->leader().fit;
  const Index more_lost = std::max<Index>(by.lost() - tested_.lost(), 0);
  const Index left = first.n - more_lost - first.design.columns();
  const Order shape{.d = by.d,
                    .D = by.D,
                    .period = by.period,
                    .constant = options_.constant.value_or(by.lost() == 0)};
  return std::ranges::none_of(races_, has_run) &&
         left >= std::max(kLeastCommon, 2 * by.D * by.period) &&
         has_independent_regressors(y_, shape);
}

void DifferencingSelection::sketch_rivals() {
  while (!leader().is_exact()) {
    const std::vector<Differencing> rivals = rivals_of(*races_[best_], evidence_, options_);
    const auto rival = std::ranges::find_if(rivals, [&](const auto& by) { return may_run(by); });
    if (rival == rivals.end()) return;
    races_.push_back(std::make_unique<FixedDifferencingSearch>(y_, leader().fit, *rival, options_));
    elect();
  }
}

void DifferencingSelection::elect() {
  scores_ = common_scores(races_, y_.values.size);
  evidence_.differences.clear();
  best_ = 0;
  for (std::size_t i = 0; i < scores_.size(); ++i) {
    const Fit& fit = races_[i]->leader().fit;
    evidence_.differences.push_back({fit.order, scores_[i]});
    scores_[i] += margin_over(tested_, fit.order, races_[0]->leader().fit.n);
    if (scores_[i] < scores_[best_] && fit.converged) best_ = i;
  }
}

}  // namespace armaid
