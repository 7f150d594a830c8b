// The least-squares problem whose solution is what a model expects in the gaps of a series.
//
// A gap is a spike of unknown size (Gómez, Maravall and Peña 1999). So are the q innovations before
// the series. With π(B) the model's filter, the unknowns minimise the squares of those innovations
// and of π z. The first values of each AR factor are weighted by its stationary variance, which is
// exact for a factor of order 1.
#pragma once

#include "armaid/model/fit.hpp"
#include "linear_algebra/dense.hpp"
#include "model/sparse_filter.hpp"

namespace armaid {

// The unknowns are the changes to the values in the gaps, and then the earlier innovations. The
// errors are those innovations, and then one for each difference.
class GapEquations {
 public:
  using Vector = std::vector<double>;

  // `gaps` are rising positions among `size` values. `model` is that of their differences.
  GapEquations(std::vector<Index> gaps, Index size, const Arma& model, const Differencing& by);

  const std::vector<Index>& gaps() const { return gaps_; }

  // The errors of a series that has any values in its gaps, with the unknowns at zero.
  Vector errors_of(Vector levels, double mean) const;

  // Returns the unknowns that bring the squares of the errors to their least, short of about
  // `tolerance` variances of an innovation.
  Vector solve(Vector errors, double tolerance) const;

 private:
  struct ArFactor {
    ArFactor(Values coefficients, Index period);
    void weigh_first(Output values) const;

    SparseFilter filter;
    Index degree;
    double weight;
  };

  void write_errors(Vector& levels, double mean, Values earlier) const;
  void write_response(Values unknowns, Vector& errors) const;
  Vector gradient(Values errors, Vector& work) const;
  void factor_preconditioner(const Arma& model, Index d);
  Vector preconditioned(Vector gradient) const;

  const std::vector<Index> gaps_;
  const Index size_, lost_, earlier_;
  const SparseFilter differences_, ma_;
  const ArFactor seasonal_ar_, regular_ar_;

  // The preconditioner is L D L'. Row i holds D and then L, from column i back to first_[i].
  Matrix<double> band_;
  std::vector<Index> first_;
  double squares_of_earlier_ = 1;  // of the errors that one earlier innovation moves
};

}  // namespace armaid
