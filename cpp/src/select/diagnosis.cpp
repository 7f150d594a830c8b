#include "select/notes.hpp"

#include <numeric>

#include "select/outliers.hpp"
#include "select/scale.hpp"

namespace armaid {
namespace {

// A note that nobody asked for should be wrong for about one series in a hundred.
constexpr double kBeyondCritical = 0.6, kPlainLogGain = 8;
constexpr Index kLeastValues = 16, kMostSuspected = 1 << 16;

bool cancels_a_difference(const std::vector<double>& ma) {
  return std::accumulate(ma.begin(), ma.end(), 1.0) < 0.01;
}

void note_outlier(const Response& y, const Fit& fit, std::vector<std::string>& notes) {
  constexpr const char* kKindNames[] = {"spike", "level shift", "decaying shock"};
  const Errors z(y, fit);
  const Index skipped = std::max<Index>(z.values.size - kMostSuspected, 0);
  const Series recent = z.values.slice(skipped, z.values.size - skipped).trimmed();
  if (recent.size < fit.order.differencing().lost() + kLeastValues) return;
  const Index first = y.first + recent.origin - z.values.origin;
  const double critical = critical_t(fit.n) + kBeyondCritical;
  for (const Outlier& outlier : find_outliers(recent, first, fit, critical, 1).outliers) {
    notes.push_back(concat("There is likely an outlier, a ",
                           kKindNames[static_cast<int>(outlier.kind)], " at position ",
                           outlier.position, "; pass outliers=True to find and model them."));
  }
}

void note_log(const Series& x, const Response& y, const Draft& draft,
              std::vector<std::string>& notes) {
  constexpr double kLeastRange = 1.2;  // of the largest value to the smallest
  const Survey facts = survey(y.values);
  if (facts.lowest <= 0 || facts.highest < kLeastRange * facts.lowest) return;
  if (y.values.size > kMostSuspected) return;
  const Response logs(x, 0.0, y.regressors);
  if (log_gain(y, logs, draft, kBetaAlone) > kPlainLogGain) {
    notes.push_back(
        "The swings grow with the level, so the log would likely fit better; pass "
        "transform=\"auto\" or transform=\"log\".");
  }
}

}  // namespace

void note_weaknesses(const Fit& fit, std::vector<std::string>& notes) {
  if (fit.order.d && cancels_a_difference(fit.model.ma)) {
    notes.push_back(
        "The MA part all but cancels a difference: the level or trend may be fixed, and the series "
        "overdifferenced.");
  }
  if (fit.order.D && cancels_a_difference(fit.model.seasonal_ma)) {
    notes.push_back(
        "The seasonal MA part all but cancels the seasonal difference: the seasonal shape may be "
        "fixed.");
  }
  if (!fit.converged) {
    notes.push_back(
        "The chosen fit did not converge, so its scores are rough; the series may need another "
        "difference, or follow a formula exactly.");
  }
  if (std::ssize(fit.design.outliers) == kMostOutliers) {
    notes.push_back(concat("The search stopped at the limit of ", kMostOutliers,
                           " outliers; the errors may have heavy tails."));
  }
}

void note_suspicions(const Series& x, const Response& y, const Draft& draft,
                     const IdentifyOptions& options, std::vector<std::string>& notes) {
  if (draft.is_exact() || draft.has_failed() || draft.fit.n < kLeastValues) return;
  if (!options.outliers) note_outlier(y, draft.fit, notes);
  if (!options.choose_log && !options.power) note_log(x, y, draft, notes);
}

}  // namespace armaid
