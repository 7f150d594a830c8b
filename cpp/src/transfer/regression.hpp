// The exact likelihood of a transfer function model, and its descent from a given start.
//
// Given the denominators, the model is a regression with ARIMA errors on the filtered inputs and on
// the responses to their first values. A step moves the denominators by Gauss and Newton's method,
// fits the noise to the errors that this leaves, and solves the regression again under that noise.
#pragma once

#include "estimation/parameters.hpp"
#include "linear_algebra/columns.hpp"
#include "linear_algebra/dense.hpp"
#include "model/response.hpp"
#include "transfer/inputs.hpp"
#include "transfer/transfer_model.hpp"

namespace armaid {

struct TransferDescent {
  double tolerance;
  int most_steps;
};

class TransferRegression {
 public:
  // One coefficient of the regression, which has a column.
  struct Term {
    double* value;
    Index place;  // as in a Fit; -1 for a first value of a response
    double scale;
  };

  // The likelihood is of y from the position `first` on. `planned` gives the order of the noise and
  // the design. The `known` coefficients are fixed, and have their places in a Fit.
  TransferRegression(const Series& y, Index first, const Inputs& inputs, const Fit& planned,
                     std::vector<Coefficient> known, int threads);

  const Inputs& inputs() const { return inputs_; }
  const Order& order() const { return order_; }
  const Design& design() const { return design_; }
  const Response& response() const { return y_; }
  std::span<const Coefficient> known() const { return known_; }
  int threads() const { return threads_; }
  Index size() const { return size_; }  // the terms of the likelihood
  bool is_fixed(Index place) const;
  bool has_free_mean() const { return order_.constant && !is_fixed(order_.coefficients()); }
  double centre_of(Index input) const;
  bool is_exact(const TransferModel& model) const { return model.squares <= least_squares_; }

  // Solves for all but the denominators and the noise, which may be of any order. The deviance is
  // infinite if a denominator is unstable.
  TransferModel solved(TransferModel model);
  // The start needs only its denominators, and some noise to weigh the first regression by.
  TransferModel minimise(TransferModel start, const TransferDescent& rule);
  // Tries all the starts of `fit` on the model's errors. Returns the model with the best of them.
  TransferModel with_searched_noise(TransferModel model, double tolerance);

  // The order is β, every b, every response's first values, and every a.
  std::vector<Term> terms_of(TransferModel& model) const;
  // Gives each term that is among the coefficients its value.
  void assign(std::span<const Coefficient> coefficients, TransferModel& model) const;
  // The errors, with the gaps of the series.
  std::vector<double> errors_at(const TransferModel& model);
  // After that call, these are the derivatives of the regression's effect in each term.
  const Columns& derivatives() const { return columns_; }

 private:
  struct Step {
    std::vector<double> move;   // of each term, on from the solved regression
    double linear_gain = 0;     // in deviance, that solving it brought
    double predicted_gain = 0;  // that the move would add
  };

  void write_plain_columns();
  void write_input_columns(const Transfer& transfer, Index numerators, Index starts,
                           Index denominators);
  void write_columns(const TransferModel& model);
  std::vector<double> written_errors() const;
  Matrix<double> whitened_factor(std::span<const Term> terms, const Arma& noise);
  Step regress(TransferModel& model);
  std::optional<Fit> fit_of_written_errors(const Arma* start, bool searches,
                                           double tolerance) const;
  void fit_noise(TransferModel& model, double tolerance, bool searches);
  double deviance_of(const TransferModel& model, double squares) const;
  double longest_stable_share(const TransferModel& model, const Step& step, double share) const;
  bool is_at_end(const TransferModel& model, const Step& step) const;
  TransferModel moved(TransferModel model, const Step& step, double share) const;

  const Inputs& inputs_;
  const Order order_;
  Design design_;  // of the plain columns
  const std::vector<Coefficient> known_;
  const int threads_;
  const std::vector<double> later_values_;
  const Response y_;
  const Survey facts_;
  const Index size_;
  const double least_squares_;
  std::vector<double> plain_scales_;
  Columns columns_;  // the plain ones come first, and stay
  Columns block_;
  std::vector<double> response_;
};

}  // namespace armaid
