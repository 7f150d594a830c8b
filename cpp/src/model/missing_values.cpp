// A gap is a spike of unknown size (Gómez, Maravall and Peña 1999). With π(B) the model's filter,
// the sizes minimise |π z|². Conjugate gradients find them at two passes of π a step, whatever the
// number of gaps. The filter starts from no past, so values near the start are rough.
#include "model/missing_values.hpp"

#include <algorithm>
#include <cmath>

#include "armaid/numeric/parallel.hpp"
#include "model/sparse_filter.hpp"
#include "numeric/blas.hpp"

namespace armaid {
namespace {

class GapEquations {
 public:
  using Vector = std::vector<double>;

  GapEquations(const Series& z, const Arma& model, const Differencing& by)
      : size_(z.size), lost_(by.lost()), filter_(model, by) {
    for (Index t = 0; t < z.size; ++t) {
      if (std::isnan(z[t])) gaps.push_back(t);
    }
  }

  Vector residuals(Vector levels, double mean) const {
    filter_.apply_differences(levels);
    std::fill_n(levels.begin(), lost_, 0.0);
    const Output changes = Output(levels).subspan(lost_);
    for (double& change : changes) change -= mean;
    filter_.apply_arma(changes);
    return levels;
  }

  Vector residuals_of_spikes(const Vector& sizes) const {
    Vector levels(size_);
    for (std::size_t i = 0; i < gaps.size(); ++i) levels[gaps[i]] = sizes[i];
    return residuals(std::move(levels), 0);
  }

  // Half the gradient of the sum of squares in each gap's value: the same filter, run backwards.
  Vector gradient(Vector errors) const {
    std::ranges::reverse(errors);
    filter_.apply_arma(Output(errors).first(size_ - lost_));
    filter_.apply_differences(errors);
    Vector result;
    for (const Index gap : gaps) result.push_back(errors[size_ - 1 - gap]);
    return result;
  }

  std::vector<Index> gaps;

 private:
  const Index size_, lost_;
  const ResidualFilter filter_;
};

// `part` holds the values of x from position `first` on. Blanks at the ends of x stay.
void fill_with_lines(const Series& x, Index first, Output part) {
  const auto is_gap = [](double value) { return std::isnan(value); };
  for (auto gap = part.begin(); (gap = std::find_if(gap, part.end(), is_gap)) != part.end();) {
    Index t = first + (gap - part.begin());
    Index before = t, after = t;
    while (before > 0 && is_gap(x[before])) --before;
    while (after < x.size - 1 && is_gap(x[after])) ++after;
    const double from = x[before], to = x[after];
    for (; gap != part.end() && is_gap(*gap); ++gap, ++t)
      *gap = std::lerp(from, to, static_cast<double>(t - before) / (after - before));
  }
}

}  // namespace

std::vector<double> interpolated(std::vector<double> x) {
  fill_with_lines(x, 0, x);
  return x;
}

std::vector<double> interpolated_part(const Series& x, Index first, Index count) {
  std::vector<double> part = x.slice(first, count).to_vector();
  fill_with_lines(x, first, part);
  return part;
}

std::vector<double> zeros_with_gaps_of(const Series& x) {
  std::vector<double> zeros = x.to_vector();
  for (double& value : zeros) value = std::isnan(value) ? kUndefined : 0;
  return zeros;
}

std::vector<double> with_expected_values(const Series& z, const Arma& model,
                                         const Differencing& by) {
  constexpr int kMostRounds = 60;    // bounds the cost where a long gap converges slowly
  constexpr double kSettled = 1e-3;  // a gain, in variances of an innovation
  const GapEquations equations(z, model, by);
  const double unit = survey(z).scale();
  std::vector<double> filled = interpolated(z.to_vector());
  std::vector<double> scaled = filled;
  scale(scaled, unit);
  std::vector<double> errors = equations.residuals(std::move(scaled), model.mean * unit);
  std::vector<double> direction(equations.gaps.size());
  double last_squared_norm = 1;
  for (int round = 0; round < kMostRounds; ++round) {
    const std::vector<double> gradient = equations.gradient(errors);
    const double squared_norm = inner(gradient, gradient);
    scale(direction, squared_norm / last_squared_norm);
    subtract(direction, 1, gradient);
    const std::vector<double> response = equations.residuals_of_spikes(direction);
    const double step = squared_norm / inner(response, response);
    const bool gains = step * squared_norm * z.size > kSettled * inner(errors, errors);
    if (!gains || !(step < kInfinity)) break;
    subtract(errors, -step, response);
    for (std::size_t i = 0; i < direction.size(); ++i)
      filled[equations.gaps[i]] += step * direction[i] / unit;
    last_squared_norm = squared_norm;
    check_interrupt();
  }
  return filled;
}

}  // namespace armaid
