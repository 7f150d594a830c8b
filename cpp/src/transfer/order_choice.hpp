// The choice of every input's order under one model of the noise.
//
// The inputs take turns. Each has all its orders screened beside the others' present effects, and
// the few that may be best are fitted exactly, together with the rest of the model.
#pragma once

#include <map>

#include "armaid/transfer/identify.hpp"
#include "transfer/estimation.hpp"

namespace armaid {

class OrderChoice {
 public:
  // The start need not have been fitted under this regression.
  OrderChoice(TransferRegression& regression, const TransferSearch& search, Criterion criterion,
              TransferModel start);

  // Taken in turn from nothing, inputs that move together claim each other's effects. So this fits
  // them all with free weights, if the series has room, and starts from the orders that those show.
  void start_from_all_lags();

  // Goes on until no input gains.
  void improve();

  // Gives each input that acts one turn, among the orders that are no larger and suit the
  // regression.
  void simplify();

  const TransferModel& best() const { return best_; }

  // Returns the order of this input in the best other model, if that scores nearly as well.
  std::optional<TransferOrder> close_rival(Index input) const;

 private:
  std::vector<ScreenedOrder> screened_orders(const Input& input,
                                             const InputScreening& screening) const;
  bool improve(const Input& input);
  bool try_start(TransferModel start, bool is_new_start);
  double score_of(const TransferModel& model) const;

  TransferRegression& regression_;
  const TransferSearch& search_;
  const Criterion criterion_;
  const double cost_of_coefficient_, cost_of_delay_;
  bool may_grow_ = true;
  TransferModel best_;
  double best_score_;
  std::map<InputOrders, double> scores_;  // of all that were fitted exactly
};

}  // namespace armaid
