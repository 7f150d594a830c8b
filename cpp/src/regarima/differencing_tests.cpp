#include "regarima/differencing_tests.hpp"

#include <algorithm>
#include <cmath>

#include "armaid/select/seasonality.hpp"
#include "model/missing_values.hpp"
#include "seasonality/thresholds.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

constexpr Index kLeastLeft = 4, kMostAdfLags = 24;

class Chooser {
 public:
  Chooser(const Series& x, const Survey& facts, const IdentifyOptions& options, Evidence& evidence)
      : options_(options),
        evidence_(evidence),
        values_(x.to_vector()),
        left_(facts.observed),
        rounding_(2 * x.rounding()) {
    for (const double scale = facts.scale(); double& value : values_) value *= scale;
    if (facts.first_gap >= 0) values_ = interpolated(std::move(values_));
  }

  Differencing choose() {
    by_.period = period();
    by_.D = seasonal_differences();
    for (Index i = 0; i < by_.D; ++i) take(by_.period);
    evidence_.d = options_.d ? "given" : "the KPSS test at 5%";
    for (; wants_difference(); ++by_.d) take(1);
    return by_;
  }

 private:
  void take(Index lag) {
    values_ = difference(std::move(values_), {0, 1, lag});
    left_ -= lag;
    rounding_ *= 2;
  }

  // Whether the values, or with a lag their differences, are all the same but for rounding.
  bool is_flat(Index lag = 0) const {
    const auto at = [&](Index t) { return lag ? values_[t] - values_[t - lag] : values_[t]; };
    for (Index t = lag; t < std::ssize(values_); ++t) {
      if (std::fabs(at(t) - at(lag)) > (lag ? 2 : 1) * rounding_) return false;
    }
    return true;
  }

  Index period() {
    evidence_.period = "given";
    if (options_.period) return *options_.period;
    const Period found = find_period(values_);
    evidence_.period = found.length == 1 ? "no season found"
                       : found.repeats   ? "a repeating shape in the data"
                                         : "a spike in the ACF";
    return found.length;
  }

  Index seasonal_differences() {
    const Index period = by_.period, size = std::ssize(values_);
    const bool measurable =
        period > 1 && size > 2 * period && left_ - period - options_.d.value_or(0) >= kLeastLeft;
    if (measurable)
      evidence_.seasonal_strength = is_flat(1) ? 0 : seasonal_strength(values_, period);
    if (options_.D) {
      evidence_.D = "given";
      return *options_.D;
    }
    if (period == 1) {
      evidence_.D = "no period";
      return 0;
    }
    if (options_.max_D == 0) {
      evidence_.D = "max_D=0";
      return 0;
    }
    if (!measurable) {
      evidence_.notes.push_back(
          concat(left_, " values are too few to judge a seasonal difference at period ", period,
                 ", which takes more than two full periods."));
      evidence_.D = "too few values";
      return 0;
    }
    const double threshold = strong_season(size, period);
    evidence_.D = concat("seasonal strength, against ", threshold);
    Index D = evidence_.seasonal_strength > threshold;
    while (D && D < options_.max_D && size > (D + 3) * period && left_ > (D + 2) * period) {
      if (!(seasonal_strength(difference(values_, {0, D, period}), period) > kStrongSeason)) break;
      ++D;
    }
    return D;
  }

  // Records the tests of the series as it now stands.
  bool wants_difference() {
    const Index size = std::ssize(values_);
    if (options_.d && by_.d < *options_.d) return true;
    if (size < 3 || is_flat()) return false;
    const bool free = !options_.d && by_.d < options_.max_d;
    if (free && left_ >= 3 && is_flat(1)) {
      evidence_.d = "the differences are constant";
      return true;
    }

    DifferenceStep& step =
        evidence_.steps.emplace_back(DifferenceStep{by_.d, kpss(values_, Trend::constant), {}});
    const Index lags =
        std::min({static_cast<Index>(std::cbrt(size - 1.0)), size / 2 - 4, kMostAdfLags});
    try {
      if (lags >= 0)
        step.adf = adf(values_, Trend::constant, lags, LagChoice::fixed, options_.threads);
    } catch (const std::invalid_argument&) {
      // It varies only in its last bits, and the statistic stays undefined.
    }
    if (options_.d || !(step.kpss.pvalue < 0.05)) return false;
    if (!free) {
      evidence_.d = concat("max_d=", options_.max_d, ", though the KPSS test asks for more");
      return false;
    }
    if (left_ <= kLeastLeft) {
      evidence_.d = "too few values to difference";
      return false;
    }
    if (!is_overdifferencing(step)) return true;
    evidence_.d = "the overdifferencing check, though the KPSS test asks for more";
    return false;
  }

  // One KPSS rejection in twenty is false, and a second difference that is not needed ruins
  // forecasts. So a weak first rejection yields to the other evidence, and a second must be
  // confirmed by it.
  bool is_overdifferencing(const DifferenceStep& step) const {
    constexpr double kBeyondDoubt = 2;
    if (step.d > 0)
      return step.kpss.statistic < kBeyondDoubt &&
             check_difference(values_, 1).variance_ratio > 0.5;
    return step.kpss.bound != Bound::below && step.adf.pvalue < 0.05 &&
           check_difference(values_, 1).is_likely();
  }

  const IdentifyOptions& options_;
  Evidence& evidence_;
  Vector values_;
  Index left_;  // observed values after the differences so far
  double rounding_;
  Differencing by_;
};

}  // namespace

Differencing choose_differencing(const Series& x, const Survey& facts,
                                 const IdentifyOptions& options, Evidence& evidence) {
  return Chooser(x, facts, options, evidence).choose();
}

}  // namespace armaid
