// A forecast's error at step t is  Σ ψ[j] e[t-j] + u[t]:  the shocks to come, and the effect u of
// the error in the state, which gaps and a short past leave. The two are independent. After the
// model's last lag r, u follows the AR recursion, so only its first r steps are drawn. Their
// covariance is that of the whole error, read off the filter that forecasts, less the shocks' part.
#include "armaid/model/paths.hpp"

#include <algorithm>
#include <cmath>

#include "armaid/model/forecast.hpp"
#include "armaid/numeric/parallel.hpp"
#include "correlation/theoretical.hpp"
#include "model/missing_values.hpp"
#include "model/response.hpp"
#include "model/sparse_filter.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

constexpr Index kLeastThreadedWork = 1 << 16;  // values; less is quicker on one thread

// The first steps, over which u is drawn.
Index state_steps(const Fit& fit, Index horizon) {
  const Index ar_degree = fit.model.ar_degree() + fit.order.differencing().lost();
  return std::min(horizon, std::max(ar_degree, fit.model.ma_degree()));
}

// The AR polynomial with the differences multiplied in.
Vector integrated_ar(const Fit& fit) {
  const Vector ar = ar_polynomial(fit.model);
  const Vector differences = fit.order.differencing().coefficients();
  return full_polynomial<double>(ar, differences, 1, 1);
}

// The ARIMA's difference equation, with zeros before the first step.
class Recursion {
 public:
  explicit Recursion(const Fit& fit) : ar_(integrated_ar(fit)), ma_(ma_polynomial(fit.model)) {}

  void respond(Values shocks, Output path) const {
    for (Index t = 0; t < std::ssize(path); ++t)
      path[t] = shocks[t] - ma_.lagged_sum(shocks, t) + ar_.lagged_sum(path, t);
  }

  // Fills the path from `first` on, with no more shocks.
  void extend(Output path, Index first) const {
    for (Index t = first; t < std::ssize(path); ++t) path[t] = ar_.lagged_sum(path, t);
  }

 private:
  SparseFilter ar_, ma_;
};

struct Prediction {
  Vector means, errors;

  Prediction(const Vector& past, const Fit& fit, Index horizon) : means(horizon), errors(horizon) {
    forecast(past, fit, means, errors);
  }
};

// Zeros with the gaps of x, from as far back as bears on the errors of the next `steps`.
Vector zero_past(const Series& x, const Fit& unit, Index steps) {
  constexpr double kClose = 1e-7;  // the relative error that a shorter past may cause
  const Vector all = zeros_with_gaps_of(x);
  const Vector wanted = Prediction(all, unit, steps).errors;
  const auto is_close = [](double a, double b) { return std::fabs(a - b) <= kClose * b; };
  const Series seen = Series(all).trimmed();
  for (Index back = 4 * state_steps(unit, x.size) + 1; back < seen.size; back *= 2) {
    const Index first = seen.origin + seen.size - back;
    if (std::isnan(all[first])) continue;
    Vector recent(all.begin() + first, all.end());
    if (std::ranges::equal(Prediction(recent, unit, steps).errors, wanted, is_close)) return recent;
  }
  return all;
}

// The covariance of u over `steps`, in units of σ². A surprise at step k moves the forecasts of the
// later steps, and the errors are the sum of such moves, which are independent.
std::vector<Vector> state_error_covariance(const Series& x, const Fit& fit, Index steps,
                                           int threads) {
  Fit unit = arima_part(fit);
  unit.model.sigma2 = 1;
  unit.model.mean = 0;
  const Vector past = zero_past(x, unit, steps);
  std::vector<Vector> moves(steps);
  Vector deviations(steps + 1, Prediction(past, unit, 1).errors[0]);
  if (std::ssize(past) * steps < kLeastThreadedWork) threads = 1;
  parallel_for(steps, threads, [&](Index k) {
    Vector surprised = past;
    surprised.resize(past.size() + k + 1);
    surprised.back() = 1;
    const Prediction after(surprised, unit, steps - k);
    moves[k] = after.means;
    moves[k].insert(moves[k].begin(), 1);
    deviations[k + 1] = after.errors[0];
  });

  Vector impulse(steps), psi(steps);
  impulse[0] = 1;
  Recursion(fit).respond(impulse, psi);
  std::vector<Vector> covariance(steps, Vector(steps));
  for (Index k = 0; k < steps; ++k) {
    check_interrupt();
    const double variance = deviations[k] * deviations[k];
    for (Index i = 0; k + i < steps; ++i) {
      for (Index j = 0; k + j < steps; ++j)
        covariance[k + i][k + j] += variance * moves[k][i] * moves[k][j] - psi[i] * psi[j];
    }
  }
  return covariance;
}

// Columns c with Σ c c' = covariance, by Cholesky's method with pivoting. A known state has none.
std::vector<Vector> covariance_factor(std::vector<Vector> covariance) {
  constexpr double kNegligible = 1e-6;  // of the variance of one shock
  const std::size_t size = covariance.size();
  std::vector<Vector> factor;
  while (factor.size() < size) {
    check_interrupt();
    std::size_t pivot = 0;
    for (std::size_t i = 1; i < size; ++i) {
      if (covariance[i][i] > covariance[pivot][pivot]) pivot = i;
    }
    if (!(covariance[pivot][pivot] > kNegligible)) break;
    const double deviation = std::sqrt(covariance[pivot][pivot]);
    Vector& column = factor.emplace_back(covariance[pivot]);
    for (double& value : column) value /= deviation;
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j) covariance[i][j] -= column[i] * column[j];
    }
  }
  return factor;
}

}  // namespace

Index draws_per_path(const Fit& fit, Index horizon) { return horizon + state_steps(fit, horizon); }

std::vector<double> simulate_future(const Series& x, const Fit& fit, Index horizon, Values draws,
                                    Regressors regressors, int threads) {
  constexpr Index kBatch = 64;  // paths in a task
  const Index steps = state_steps(fit, horizon);
  const Index stride = draws_per_path(fit, horizon);
  if (horizon < 1 || std::ssize(draws) % stride)
    throw std::invalid_argument("Paths need a horizon, and draws_per_path draws for each.");
  Vector means(horizon), errors(horizon);
  forecast(x, fit, means, errors, regressors);
  if (std::ranges::any_of(means, [](double mean) { return std::isnan(mean); }))
    x.reject("was never observed in some seasons, which have no law; fill a value in for each.");
  const auto factor = steps ? covariance_factor(state_error_covariance(x, fit, steps, threads))
                            : std::vector<Vector>();
  const Recursion recursion(fit);
  const double sigma = std::sqrt(fit.model.sigma2);

  const Index count = std::ssize(draws) / stride;
  Vector paths(count * horizon);
  if (std::ssize(paths) < kLeastThreadedWork) threads = 1;
  parallel_for((count + kBatch - 1) / kBatch, threads, [&](Index task) {
    for (Index row = task * kBatch; row < std::min((task + 1) * kBatch, count); ++row) {
      const Values own = draws.subspan(row * stride, stride);
      Vector state_error(horizon);
      for (Index j = 0; j < std::ssize(factor); ++j) {
        for (Index t = 0; t < steps; ++t) state_error[t] += own[horizon + j] * factor[j][t];
      }
      recursion.extend(state_error, steps);
      const Output path = Output(paths).subspan(row * horizon, horizon);
      recursion.respond(own, path);
      for (Index t = 0; t < horizon; ++t)
        path[t] = untransformed(means[t] + sigma * (path[t] + state_error[t]), fit.design.power);
    }
  });
  return paths;
}

}  // namespace armaid
