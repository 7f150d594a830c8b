#include "armaid/patterns/inference.hpp"

#include <queue>

#include "armaid/patterns/tables.hpp"
#include "armaid/patterns/yule_walker.hpp"
#include "numeric/dense.hpp"
#include "numeric/ranking.hpp"
#include "patterns/trench_zohar.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

constexpr Index kMostTerms = 64, kMostRanked = 24;

// The series filtered by a candidate's AR polynomial, which is MA(q) if the candidate is right.
class Filtered {
 public:
  explicit Filtered(Values rho) : rho_(rho) {}

  void assume(Values ar, Index q) {
    q_ = q;
    filter_.assign(1, 1.0);
    for (const double value : ar) filter_.push_back(-value);
    const Index p = std::ssize(ar);
    once_.resize(std::min<Index>(std::ssize(rho_), p + q + 1 + kMostTerms));
    for (Index lag = 0; lag < std::ssize(once_); ++lag) once_[lag] = applied(rho_, lag, -1);
    sigma_.resize(q + 1);
    for (Index j = 0; j <= q; ++j) sigma_[j] = applied(once_, j, 1);
  }

  double lambda() const { return once_[q_]; }

  double covariance(Index m) const {
    double sum = 0;
    for (Index j = -q_; j + m <= q_; ++j) sum += sigma_[std::abs(j)] * sigma_[std::abs(j + m)];
    return sum;
  }

  // Moves to the AR coefficients that best satisfy p + terms equations, each weighted by its
  // covariance. Those of p equations alone are erratic when the ACF at lag q is small.
  void refine(Index terms) {
    const Index p = std::ssize(filter_) - 1, size = p + terms;
    if (p == 0) return;
    matrix_.reset(size, size);
    for (Index m = 0; m < size; ++m) {
      double value = 0;
      for (Index j = -q_; j <= q_; ++j)
        value += j + m < std::ssize(rho_) ? sigma_[std::abs(j)] * rho_[std::abs(j + m)] : 0;
      for (Index j = m; j < size; ++j) matrix_[j][j - m] = value;
    }
    if (factor_symmetric(matrix_, 1e-13) < size) return;
    Matrix<double> columns(p + 1, size), gram(p + 1, p + 1);
    for (Index a = 0; a <= p; ++a) {
      for (Index i = 0; i < size; ++i) columns[a][i] = rho_[std::abs(q_ + i + (a < p ? -a : 1))];
      solve_lower(matrix_, size, columns[a]);
      for (Index i = 0; i < size; ++i) {
        const double weighted = columns[a][i] / matrix_[i][i];
        for (Index b = 0; b <= a; ++b) gram[a][b] += weighted * columns[b][i];
      }
    }
    if (factor_symmetric(gram, 1e-13) < p) return;
    solve_upper(gram, p, gram[p]);
    assume({gram[p], gram[p] + p}, q_);
  }

  // To first order, θ̂(p, q+j) and θ̂(p+j, q) both equal φ(B)² ρ̂ at lag p + q + 1 + j. Unlike
  // the cells, that needs no further equations solved, and so has no heavy tails.
  double statistic(Index terms, Index n) {
    refine(terms);
    cells_.resize(terms);
    for (Index j = 0; j < terms; ++j) cells_[j] = applied(once_, std::ssize(filter_) + q_ + j, -1);
    matrix_.reset(terms, terms);
    for (Index m = 0; m < std::min(terms, 2 * q_ + 1); ++m) {
      const double value = covariance(m);
      for (Index j = m; j < terms; ++j) matrix_[j][j - m] = value;
    }
    if (factor_symmetric(matrix_, 1e-13) < terms) return kUndefined;
    solve_lower(matrix_, terms, cells_.data());
    double sum = 0;
    for (Index j = 0; j < terms; ++j) sum += cells_[j] * cells_[j] / matrix_[j][j];
    return n * sum;
  }

 private:
  double applied(Values values, Index lag, Index direction) const {
    double sum = 0;
    for (Index r = 0; r < std::ssize(filter_); ++r)
      sum += filter_[r] * values[std::abs(lag + direction * r)];
    return sum;
  }

  Values rho_;
  Index q_ = 0;
  Vector filter_, once_, sigma_, cells_;
  Matrix<double> matrix_;
};

Vector coefficients(const AcfSource& source, Index p, Index q) {
  Vector ar(p);
  yule_walker(source, q, ar);
  return ar;
}

// The score is the share of the θ row and column that is not exactly zero.
std::vector<Suggestion> exact_orders(const AcfSource& source, Index max_p, Index max_q) {
  const Index last = std::ssize(source.rho) - 1;
  // A table of θ(k,i) for every k + i < last would be far larger than the one being read.
  const Index p_reach = std::min(last - 1, max_p + 2), q_reach = std::min(last - 1, max_q + 2);
  Vector padded(source.rho.begin(), source.rho.end());
  const TableShape shape{Pattern::three, p_reach, q_reach};
  padded.resize(std::max<Index>(last, shape.last_lag()) +
                1);  // cells that use the padding are not read
  Vector table(shape.cells());
  pattern_table({padded, 0, source.model}, shape, table);
  const Index known = source.model ? shape.last_lag() : last;

  std::vector<Suggestion> orders;
  for (Index p = 0; p <= std::min(max_p, p_reach); ++p) {
    for (Index q = 0; q <= std::min(max_q, q_reach) && p + q < known; ++q) {
      double cells = 0, misses = 0;
      const auto read = [&](Index k, Index i) {
        if (k + i < known) {
          cells += 1;
          misses += table[k * (q_reach + 1) + i] != 0;
        }
      };
      for (Index k = p; k <= p_reach; ++k) read(k, q);
      for (Index i = q + 1; i <= q_reach; ++i) read(p, i);
      orders.push_back({p, q, misses / cells});
    }
  }
  return ranked(std::move(orders));
}

std::vector<Suggestion> sample_orders(const AcfSource& source, Index max_p, Index max_q,
                                      Index top) {
  const Index last = std::ssize(source.rho) - 1;
  const double penalty = std::log(source.n) - 1;
  std::vector<Suggestion> orders;
  std::priority_queue<double> leaders;  // their scores; an order that cannot join them is skipped
  Filtered filtered(source.rho);
  for (Index q = 0; q <= std::min(max_q, last - 1); ++q) {
    if (max_p > 16) check_interrupt();
    TrenchZohar<double> equations{source.rho.data(), q};
    for (Index p = 0; p <= max_p && p + q < last; ++p) {
      if (p) equations.advance();
      const Index terms = std::min(kMostRanked, last - p - q);
      const double least = penalty * (p + q) - terms;
      if (std::ssize(leaders) == top && least > leaders.top()) continue;
      filtered.assume(equations.ar, q);
      orders.push_back({p, q, least + filtered.statistic(terms, source.n)});
      if (!std::isnan(orders.back().score)) leaders.push(orders.back().score);
      if (std::ssize(leaders) > top) leaders.pop();
    }
  }
  return ranked(std::move(orders));
}

}  // namespace

PatternErrors pattern_errors(const AcfSource& source, Index p, Index q, Index n) {
  const Vector ar = coefficients(source, p, q);
  Filtered filtered(source.rho);
  filtered.assume(ar, q);
  const double theta = std::sqrt(filtered.covariance(0) / n);
  return {theta, p ? theta / std::fabs(ar.back()) : theta, theta / std::fabs(filtered.lambda())};
}

double theta_statistic(const AcfSource& source, Index p, Index q, Index terms) {
  Filtered filtered(source.rho);
  filtered.assume(coefficients(source, p, q), q);
  return filtered.statistic(std::min(terms, kMostTerms), source.n);
}

std::vector<Suggestion> suggest_orders(const AcfSource& source, Index max_p, Index max_q,
                                       Index top) {
  auto orders =
      source.n ? sample_orders(source, max_p, max_q, top) : exact_orders(source, max_p, max_q);
  orders.resize(std::min(std::ssize(orders), top));
  return orders;
}

}  // namespace armaid
