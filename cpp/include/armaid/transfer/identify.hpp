// From a series and its inputs to each input's delay and orders, and the order of the noise.
#pragma once

#include "armaid/select/identify.hpp"
#include "armaid/transfer/fit.hpp"

namespace armaid {

// A regressor that acts through a transfer function. Without an order, the search chooses one, or
// finds the input idle.
struct Input {
  Index place;
  std::optional<TransferOrder> order{};
};

struct TransferSearch {
  std::vector<Input> inputs{};
  TransferOrder largest{.delay = 12, .s = 2, .r = 2};  // it shrinks to fit a short series
};

struct TransferIdentification {
  // An idle input has its β held at zero, and no Transfer. The candidates and the evidence are
  // those of the noise, beside the chosen transfer functions.
  Identification best;
  std::vector<std::string> feedback;  // a sentence for each input that seems to follow the series
};

// The options hold all the regressors, and those that are not inputs stay plain. Each input that is
// kept must gain 2 log(number of delays) beyond its criterion.
TransferIdentification identify_transfer(const Series& y, const TransferSearch& search,
                                         const IdentifyOptions& options);

}  // namespace armaid
