// The fits of many orders to one ACF, each started from the others.
#pragma once

#include <optional>

#include "armaid/regression/tables.hpp"
#include "estimation/acf_likelihood.hpp"
#include "estimation/hannan_rissanen.hpp"
#include "estimation/optimiser.hpp"

namespace armaid {

class AcfFits {
 public:
  // It uses as many lags as the source has and the sample can bear.
  AcfFits(const AcfSource& source, Grid grid);
  AcfFits(const AcfFits&) = delete;

  const AcfLikelihood& likelihood() const { return likelihood_; }

  // Whether the order is in the grid, and has no more coefficients than there are lags.
  bool allows(const Order& order) const;

  // Its best fit so far, if it has had one.
  const Optimum* find(const Order& order) const;

  // Each replaces the order's fit only by a better one. A source must have been fitted.

  // From Hannan and Rissanen's estimates.
  void fit_from_regression(const Order& order, const StoppingRule& rule);
  // From the model of this order that is most like the source's.
  void fit_from_other(const Order& order, const Order& source, const StoppingRule& rule);
  // From a source with one or two fewer of each kind, and a pair of roots where its residuals ask.
  void fit_with_common_roots(const Order& order, const Order& source, const StoppingRule& rule);

 private:
  void minimise(const Order& order, Point start, const StoppingRule& rule);

  Grid grid_;
  AcfLikelihood likelihood_;
  HannanRissanen regressions_;
  Optimiser optimiser_;
  std::vector<std::optional<Optimum>> optima_;  // by the grid's index
};

}  // namespace armaid
