// A transfer function model while it is being estimated.
#pragma once

#include <map>

#include "armaid/model/fit.hpp"

namespace armaid {

// The responses are to the inputs less their centres, and the mean makes up for that.
struct TransferModel {
  std::vector<Transfer> transfers{};  // in the order of their inputs
  std::vector<double> beta{};         // the mean if there is one, and then the plain columns
  Arma noise{};
  bool is_pilot = true;        // whether the noise only stands in for one of the planned order
  double log_determinant = 0;  // of the noise's covariance, in units of σ²
  double squares = kInfinity;  // of the innovations
  double deviance = kInfinity;
  double deviance_at_search = kInfinity;  // when the noise's starts were last searched
  Shortfall shortfall = Shortfall::none;

  // Gives an input this order, and starts it at these denominator's coefficients.
  void set(Index input, const TransferOrder& order, std::vector<double> a);
  void drop(Index input);
  const Transfer* transfer_of(Index input) const;
  Index poles() const;  // of all the transfer functions
};

using InputOrders = std::map<Index, TransferOrder>;  // of the inputs that act

InputOrders orders_of(const TransferModel& model);

}  // namespace armaid
