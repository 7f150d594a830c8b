#include "select/contest.hpp"

#include <algorithm>
#include <numeric>

namespace armaid {
namespace {

// In fewer, a fixed season is cheaper to follow from step to step than to learn, and is lost.
constexpr Index kLeastSeasons = 8;
constexpr Index kLeastCommon = 16;  // values on which to judge

// A polynomial at B = 1, where a unit root makes it zero.
double at_one(const std::vector<double>& coefficients, double sign) {
  return 1 + sign * std::accumulate(coefficients.begin(), coefficients.end(), 0.0);
}

double adf_pvalue(const Evidence& evidence, Index d) {
  const auto step = std::ranges::find(evidence.steps, d, &DifferenceStep::d);
  return step == evidence.steps.end() ? kUndefined : step->adf.pvalue;
}

// One difference more or fewer, where the fit has a root that would allow it.
std::vector<Differencing> rivals_of(const Race& race, const Evidence& evidence,
                                    const IdentifyOptions& options) {
  const auto [d, D, period] = race.differencing();
  const Fit& fit = race.leader().fit;
  const Arma& model = fit.model;
  const auto is_shift = [](const Outlier& outlier) { return outlier.kind == OutlierKind::shift; };
  const bool shifted = std::ranges::any_of(fit.design.outliers, is_shift);
  const double regular = at_one(model.ma, 1) / at_one(model.ar, -1);
  const double seasonal = at_one(model.seasonal_ma, 1) / at_one(model.seasonal_ar, -1);
  std::vector<Differencing> rivals;
  if (!options.D && period > 1) {
    if (D < options.max_D && (seasonal > 2)) rivals.push_back({d, D + 1, period});
    if (D > 0 && fit.n >= kLeastSeasons * period && (seasonal < 0.5))
      rivals.push_back({d, D - 1, period});
  }
  if (!options.d) {
    if (d < options.max_d && (regular > 5)) rivals.push_back({d + 1, D, period});
    const bool reverts = adf_pvalue(evidence, d - 1) < 0.1 || regular < 0.3;
    if (d > 0 && (reverts || shifted)) rivals.push_back({d - 1, D, period});
  }
  return rivals;
}

class Contest {
 public:
  Contest(const Response& y, const IdentifyOptions& options, Evidence& evidence)
      : y_(y), options_(options), evidence_(evidence), observed_(survey(y.values).observed) {}

  std::unique_ptr<Race> hold(const Fit& effects) {
    const Differencing tested = tested_differencing(y_, effects, options_, evidence_);
    races_.push_back(std::make_unique<Race>(y_, effects, tested, options_));
    while (!races_[best_]->leader().is_exact() && run_next_rival()) elect();
    explain(tested, races_[best_]->differencing());
    return std::move(races_[best_]);
  }

 private:
  bool may_run(const Differencing& by) const {
    const auto is_same = [&](const auto& race) {
      return race->differencing().d == by.d && race->differencing().D == by.D;
    };
    const Index lost = std::max(by.lost(), races_[0]->differencing().lost());
    const Index left = observed_ - lost - races_[best_]->leader().fit.design.columns();
    const Order shape{.d = by.d,
                      .D = by.D,
                      .period = by.period,
                      .constant = options_.constant.value_or(by.lost() == 0)};
    return std::ranges::none_of(races_, is_same) &&
           left >= std::max(kLeastCommon, 2 * by.D * by.period) &&
           has_independent_regressors(y_, shape);
  }

  bool run_next_rival() {
    for (std::size_t i = 0; i < races_.size(); ++i) {
      if (i != best_) continue;
      const Race& leader = *races_[i];
      for (const Differencing& by : rivals_of(leader, evidence_, options_)) {
        if (!may_run(by)) continue;
        races_.push_back(std::make_unique<Race>(y_, leader.leader().fit, by, options_));
        return true;
      }
    }
    return false;
  }

  void elect() {
    std::vector<const Race*> all;
    for (const auto& race : races_) all.push_back(race.get());
    const std::vector<double> scores = common_scores(all, y_.values.size);
    evidence_.differences.clear();
    double least = kInfinity;
    for (std::size_t i = 0; i < scores.size(); ++i) {
      const Fit& fit = all[i]->leader().fit;
      evidence_.differences.push_back({fit.order, scores[i]});
      const Differencing& tested = all[0]->differencing();
      const Index dd = fit.order.d - tested.d, dD = fit.order.D - tested.D;
      const double margin = (dd > 0 ? 4 : dd < 0 ? 4 : 0) + (dD > 0 ? 4 : dD < 0 ? 4 : 0);
      if (!(scores[i] + margin < least) || (i > 0 && !fit.converged)) continue;
      least = scores[i] + margin;
      best_ = i;
    }
  }

  void explain(const Differencing& tested, const Differencing& chosen) {
    if (chosen.D != tested.D)
      evidence_.D = concat("the likelihood, over D = ", tested.D, " by ", evidence_.D);
    if (chosen.d != tested.d)
      evidence_.d = concat("the likelihood, over d = ", tested.d, " by ", evidence_.d);
  }

  const Response& y_;
  const IdentifyOptions& options_;
  Evidence& evidence_;
  const Index observed_;
  std::vector<std::unique_ptr<Race>> races_;
  std::size_t best_ = 0;
};

}  // namespace

// A gap among the first values costs a differenced model a later term, so more may have to be
// given.
std::vector<double> common_scores(std::span<const Race* const> races, Index size) {
  Index given = 0;
  for (const Race* race : races) given = std::max(given, race->differencing().lost());
  for (; given < size - kLeastCommon / 2; given += std::max<Index>(given / 2, 1)) {
    const Race::Standing first = races[0]->standing(given);
    std::vector<double> scores{first.score};
    for (const Race* race : races.subspan(1)) {
      const Race::Standing standing = race->standing(given);
      if (standing.terms == first.terms) scores.push_back(standing.score);
    }
    if (scores.size() == races.size()) return scores;
  }
  return {};
}

std::unique_ptr<Race> hold_contest(const Response& y, const Fit& effects,
                                   const IdentifyOptions& options, Evidence& evidence) {
  return Contest(y, options, evidence).hold(effects);
}

}  // namespace armaid
