// Fits in which the caller has fixed some coefficients.
//
// A fixed mean or β is an offset: its column comes off the series, and the rest is fitted to what
// is left. Fixed ARMA coefficients constrain the optimiser.
#pragma once

#include "fitting/estimator.hpp"

namespace armaid {

// The options' fixed coefficients and their held ones as zeros, in order of place. Rejects places
// that the fit lacks or that come twice, and values that are not finite.
std::vector<Coefficient> known_coefficients(const FitOptions& options, const Fit& planned);

// The same, of a finished fit.
std::vector<Coefficient> known_coefficients(const Fit& fit);

// Every coefficient of a fit, in order of place.
std::vector<double> estimates_of(const Fit& fit);

// Those of the ARMA part.
std::span<const Coefficient> arma_coefficients(std::span<const Coefficient> known,
                                               const Order& order);

// The options' start, with the fixed ARMA coefficients. Rejects one that is outside the region.
Point given_start(const FitOptions& options, std::span<const Coefficient> fixed,
                  const Fit& planned);

// Rejects fixed ARMA coefficients that allow no stationary and invertible model.
void require_model_inside(const Order& order, std::span<const Coefficient> fixed,
                          std::span<const Point> starts);

// Adds the places of the known coefficients to those that the fit has held or fixed.
void record_known(const FitOptions& options, std::span<const Coefficient> known, Fit& fit);

// A regression without its fixed terms.
class OffsetRegression {
 public:
  OffsetRegression(const Response& y, const Fit& planned, std::span<const Coefficient> known);
  OffsetRegression(const OffsetRegression&) = delete;

  const Response& response() const { return rest_ ? *rest_ : y_; }
  const Fit& planned() const { return rest_ ? planned_rest_ : planned_; }

  // A fit of those, with the fixed terms put back.
  Fit restored(Fit of_rest) const;

 private:
  const Response& y_;
  const Fit planned_;
  std::vector<Coefficient> fixed_;  // of the mean and β
  std::vector<double> values_;
  Columns columns_;
  std::vector<std::string> names_;
  std::vector<Series> free_columns_;
  std::optional<Response> rest_;
  Fit planned_rest_;
};

// Fits the model of `like` again, with these coefficients known. The known AR and MA coefficients
// may change from one fit to the next, which then share what has been learnt of the series.
class Refits {
 public:
  Refits(const Response& y, const Fit& like, std::span<const Coefficient> known);

  // Where the likelihood's maxima may lie.
  std::vector<Point> search() { return estimator_.search(); }
  Fit fit(std::vector<Point> starts, const RegressionFitting& how) {
    return offset_.restored(estimator_.fit(std::move(starts), how));
  }

 private:
  const OffsetRegression offset_;
  Estimator estimator_;
};

}  // namespace armaid
