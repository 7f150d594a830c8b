// The regressors of a transfer function model, sorted into inputs and plain columns.
#pragma once

#include "armaid/transfer/fit.hpp"

namespace armaid {

class Inputs {
 public:
  // Rejects places that the regressors lack or that come twice, and an input that is constant or
  // has a gap before the last value of y.
  Inputs(const Series& y, Regressors regressors, std::vector<Index> input_places);

  // Returns the first position whose response depends on the unseen past only through r values.
  Index first_scored(Index input, const TransferOrder& order) const;
  // Returns the first such position for all these transfer functions.
  Index first_scored(std::span<const Transfer> transfers) const;

  Regressors all;
  std::vector<Index> places, plain_places;  // among all, in rising order
  std::vector<Series> plain;
  std::vector<Survey> facts;  // by place among all; only inputs have theirs

 private:
  std::vector<Index> starts_;  // likewise, the first position that is not blank
};

// Rejects an order that is negative or past the limits.
void check_transfer_order(const TransferOrder& order);

// Rejects a series with too few values from the position `first` on for the planned fit.
void require_values_from(Index first, const Series& y, const Fit& planned);

// Rejects a regressor that follows from the others under the differences and constant of an order.
void reject_collinear(const Series& y, const Inputs& inputs, const Order& order);

// Returns a copy of y with blanks before the position `first`.
std::vector<double> blank_before(const Series& y, Index first);

}  // namespace armaid
