#include "identify/caveats.hpp"

#include <numeric>

#include "armaid/model/intervals.hpp"
#include "identify/tuning.hpp"

namespace armaid {
namespace {

bool cancels_a_difference(const std::vector<double>& ma) {
  return std::accumulate(ma.begin(), ma.end(), 1.0) < kCancellingMaSum;
}

void note_maximum(std::string_view name, Index chosen, Index most,
                  std::vector<std::string>& notes) {
  if (chosen == 0 || chosen < most) return;
  notes.push_back(concat(name, " is at its maximum of ", most,
                         ", so a larger order may be better; raise max_", name, " to try."));
}

}  // namespace

void note_caveats(const Fit& fit, Index max_p, Index max_q, std::vector<std::string>& notes) {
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
  note_maximum("p", fit.order.p, max_p, notes);
  note_maximum("q", fit.order.q, max_q, notes);
  if (!fit.converged) {
    notes.push_back(
        concat("The fit did not converge, so its scores are rough: ", why_not_converged(fit), "."));
  }
  if (std::ssize(fit.design.outliers) == kMostOutliers) {
    notes.push_back(concat("The search stopped at the limit of ", kMostOutliers,
                           " outliers; the errors may have heavy tails."));
  }
}

}  // namespace armaid
