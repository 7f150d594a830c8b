#include "vector/requirements.hpp"

#include <algorithm>

#include "linear_algebra/matrix_algebra.hpp"
#include "vector/tuning.hpp"
#include "vector/vector_series.hpp"

namespace armaid {
namespace {

Index most_correlation_lags(Index k) {
  return std::min(kMostVectorRegressors, kMostVectorCorrelations / (k * k) - 1);
}

void require_series_count(Index k) {
  if (k >= 1 && k <= kMostVectorSeries) return;
  throw SeriesError("z", concat("has ", k, " series (columns), but 1 to ", kMostVectorSeries,
                                " are allowed; pass fewer, or transpose it if each row is one."));
}

void require_rows(const VectorSource& source, Index needed, const std::string& request) {
  const auto [n, k] = shape_of(source);
  if (n == 0 && source.correlations) return;
  require_vector_shape(n, k);
  if (n >= needed) return;
  throw std::invalid_argument(concat(request, " needs at least ", needed, " rows of ", k,
                                     " series, but z has only ", n,
                                     "; ask for less, or pass fewer series or longer ones."));
}

CrossCorrelations requested_correlations(const VectorSource& source, Index max_lag,
                                         const std::string& request) {
  require_rows(source, max_lag + 1, request);
  const bool is_known = source.correlations && source.correlations->max_lag() >= max_lag;
  if (!is_known && !source.series) {
    throw std::invalid_argument(concat(request, " needs ", max_lag, " lags, but the correlations ",
                                       "end at lag ", source.correlations->max_lag(),
                                       "; ask for less, or compute them to more lags."));
  }
  const CrossCorrelations found =
      is_known ? *source.correlations : cross_correlations(*source.series, max_lag, source.threads);
  if (!found.head.empty() || !found.tail.empty()) require_ends(found);
  std::vector<Index> constant;
  for (Index j = 0; j < found.k; ++j) {
    if (found.deviation[j] == 0) constant.push_back(j);
  }
  if (constant.empty()) return found;
  throw error_in(found.names, constant,
                 constant.size() == 1 ? "is constant; drop it." : "are constant; drop them.");
}

}  // namespace

void require_vector_shape(Index n, Index k) {
  if (n == 0 || k == 0) throw SeriesError("z", "is empty; pass series with values.");
  if (n <= k) {
    throw SeriesError("z",
                      concat("has ", k, " series (columns) and ", n, " times (rows), but needs ",
                             "at least one row more than it has columns; transpose it if a ",
                             "series lies in each row, or else pass fewer series."));
  }
  require_series_count(k);
}

void require_correlation_size(Index k, Index max_lag, const std::vector<std::string>& names) {
  require_series_count(k);
  if (max_lag < 0 || max_lag > most_correlation_lags(k)) {
    throw std::invalid_argument(concat("For ", k, " series the lags are limited to ",
                                       most_correlation_lags(k), ", but ", max_lag,
                                       " are needed; ask for fewer."));
  }
  if (!names.empty() && std::ssize(names) != k) {
    throw std::invalid_argument(
        concat("There are ", names.size(), " names for ", k, " series; give one to each."));
  }
}

void require_ends(const CrossCorrelations& correlations) {
  const Index k = correlations.k, n = correlations.n, max_lag = correlations.max_lag();
  if (n > 0 && std::ssize(correlations.head) == std::min(2 * max_lag, n) * k &&
      std::ssize(correlations.tail) == std::min(max_lag, n) * k)
    return;
  throw std::invalid_argument(
      "This needs the first and last values of the series, which given correlations lack; pass "
      "the series, or correlations that were computed from it.");
}

std::optional<SeriesError> collinearity(const CrossCorrelations& correlations) {
  Matrix<double> lower = matrix_from(correlation_at(correlations, 0));
  const Index finished = cholesky(lower);
  Index series = 0;
  while (series < finished && std::pow(lower[series][series], 2) > kCollinearVariance) ++series;
  if (series == correlations.k) return {};
  const Matrix<double> weights =
      divided_by_lower(part_of(lower, series, 0, 1, series), part_of(lower, 0, 0, series, series));
  std::vector<Index> others;
  for (Index j = 0; j < series; ++j) {
    if (std::fabs(weights[0][j]) > kNegligibleWeight) others.push_back(j);
  }
  return error_in(correlations.names, {series},
                  concat("is collinear with ", series_named(correlations.names, others),
                         "; drop one of them."));
}

CrossCorrelations correlations_of(const VectorSource& source, Index max_lag) {
  if (max_lag < 0) throw std::invalid_argument("max_lag is negative; pass 0 or more.");
  CrossCorrelations found = requested_correlations(source, max_lag, concat("max_lag=", max_lag));
  const Index k = found.k;
  found.values.resize((max_lag + 1) * k * k);
  found.head.resize(std::min<Index>(std::ssize(found.head), 2 * max_lag * k));
  const Index dropped = std::max<Index>(std::ssize(found.tail) - max_lag * k, 0);
  found.tail.erase(found.tail.begin(), found.tail.begin() + dropped);
  return found;
}

CrossCorrelations independent_correlations(const VectorSource& source, Index max_lag,
                                           const std::string& request) {
  const Index k = shape_of(source).second;
  require_rows(source, max_lag + 1, request);
  if (max_lag > kMostVectorRegressors / k) {
    throw std::invalid_argument(concat(request, " needs ", max_lag, " lags, but for ", k,
                                       " series the limit is ", kMostVectorRegressors / k,
                                       "; ask for less, or pass fewer series."));
  }
  CrossCorrelations correlations = requested_correlations(source, max_lag, request);
  if (const auto error = collinearity(correlations)) throw *error;
  return correlations;
}

CrossCorrelations regression_correlations(const VectorSource& source, Index lags,
                                          const std::string& request) {
  const auto [n, k] = shape_of(source);
  if (n == 0 && source.correlations) {
    throw std::invalid_argument(
        "This needs a sample, but the correlations are those of a model; give them an n. A model's "
        "partial autoregression matrices are row 0 of its GPAC.");
  }
  require_rows(source, (k + 1) * (lags + 1), request);
  return independent_correlations(source, lags, request);
}

std::pair<Index, Index> shape_of(const VectorSource& source) {
  if (source.correlations && source.series &&
      (source.correlations->n != source.series->n || source.correlations->k != source.series->k))
    throw std::invalid_argument("The correlations are of other series; pass only one of the two.");
  if (source.correlations) return {source.correlations->n, source.correlations->k};
  if (source.series) return {source.series->n, source.series->k};
  throw std::invalid_argument("The source is empty; give it series or correlations.");
}

void require_orders(Index p, Index q, Index least_p) {
  if (p >= least_p && q >= 0 && std::max(p, q) <= kMostVectorRegressors) return;
  throw std::invalid_argument(concat("The orders (", p, ", ", q, ") are out of range; pass p from ",
                                     least_p, " and q from 0, up to ", kMostVectorRegressors, "."));
}

Index longest_default_order(Index n, Index k) {
  if (k < 1) return 0;
  const Index limit = std::min(kMostVectorRegressors / k, most_correlation_lags(k));
  return std::max<Index>(std::min((n - k - 2) / (2 * k + 1), limit), 0);
}

}  // namespace armaid
