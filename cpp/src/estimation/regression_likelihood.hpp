// The likelihood of a regression with ARIMA errors, with the mean and β concentrated out.
//
// At each point the columns pass through the filter beside the series, and generalised least
// squares gives β. There the likelihood is flat in β, so its gradient in the ARMA coefficients is
// that of the errors y - Xβ taken as a series.
#pragma once

#include "estimation/likelihood.hpp"
#include "estimation/optimiser.hpp"
#include "estimation/regression_columns.hpp"

namespace armaid {

class RegressionLikelihood final : public ExactObjective {
 public:
  // Of `order`, only the differences, the period and the constant count. It starts at the ordinary
  // least squares fit of the differences.
  RegressionLikelihood(const Response& y, Design design, const Order& order,
                       Method method = Method::ml, int threads = 1);

  // The first of the design's columns that adds nothing to those before it. If there is one,
  // nothing else may be asked.
  std::optional<Index> redundant_column() const { return redundant_; }
  void reject_redundant_column() const;

  // Whether the columns leave nothing of the series but rounding.
  bool is_exact() const { return exact_; }

  // Orders come without their constant, and a point's mean is ignored.
  void evaluate(const Order& order, const Point& point, ValueAndGradient& out,
                Matrix<double>* hessian = nullptr) override;
  void evaluate_deviance(const Order& order, const Point& point, ValueAndGradient& out) override;
  Index size() const override { return y_.values.size; }
  // β is that of the first point.
  ValueAndGradient deviances(const Order& order, Values points, Output out, bool nearby) override;
  Optimum minimise(Order order, Point start, double tolerance, double most_trials = kInfinity);

  // Moves to the generalised least squares fit under this model.
  void solve(const Arma& model);

  // While β is held, evaluations leave the present fit as it is.
  void hold_beta(bool is_held) { beta_follows_ = !is_held; }

  // How the fit under another model differs from the present one, which stays.
  struct Move {
    std::vector<double> coefficients;
    std::vector<double> whitened;  // its square is that of the change in the innovations
  };
  Move move_under(const Arma& model);

  // The rest describe the present fit.
  std::vector<double> errors() const;        // y - Xβ - the mean's part, in arbitrary units
  std::vector<double> coefficients() const;  // the mean, if there is one, and β
  double squares() const {
    return solution_.squares;
  }  // of its innovations, in the units of `errors`

  // The errors of the mean and of β take the ARMA coefficients as known; theirs are left out.
  Fit fit_at(const Order& order, const Arma& model, const ValueAndGradient& at) const;
  // Of the `coefficients`, likewise.
  Matrix<double> covariance(const ValueAndGradient& at) const;

 private:
  // Least squares on the orthonormal set, once it is whitened.
  struct Solution {
    Matrix<double> gram;  // factored; empty if that failed
    std::vector<double> weights;
    double squares = kUndefined;
  };

  template <class Evaluate>
  void evaluate_errors(const Order& order, const Point& point, ValueAndGradient& out,
                       Evaluate evaluate_at);
  void orthonormalise();
  bool find_basis();
  void find_original_basis();
  Solution fit_to(const Matrix<double>& whitened) const;
  void solve_for_white_noise();
  Optimum least_squares(Point point);
  bool should_alternate() const;
  Optimum minimise_with_beta_held(const Order& order, Point start, const StoppingRule& rule);
  Optimum alternate(const Order& order, Point start, const StoppingRule& rule);
  double solve_for_gain(const Arma& model);
  std::vector<double> standardised_move(Values move) const;
  void write_errors(Output out) const;
  Index columns() const { return columns_.count() - 1; }
  Index differences() const { return y_.values.size - order_.differencing().lost(); }
  double units() const { return 1 / basis_[columns()][columns()]; }

  const Response& y_;
  Design design_;
  Order order_;
  Method method_;
  int threads_;
  RegressionColumns columns_;
  // Row j combines the columns into the j-th of a set whose differences are orthonormal. The series
  // comes last, so its row gives the residual of ordinary least squares.
  Matrix<double> standard_basis_;  // in terms of columns_
  Matrix<double> basis_;           // in terms of the caller's columns
  Solution solution_;
  std::vector<double> solved_for_;  // the ARMA coefficients of the present fit
  std::vector<double> errors_;
  std::optional<Likelihood> of_errors_;  // kept for as long as β stays
  std::optional<Index> redundant_;
  bool redundant_alone_ = false;  // it is constant, whatever the other columns
  bool exact_ = false;
  bool beta_follows_ = true;  // whether `evaluate` estimates β again
};

}  // namespace armaid
