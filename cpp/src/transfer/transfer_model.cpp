#include "transfer/transfer_model.hpp"

#include <algorithm>

#include "model/input_responses.hpp"

namespace armaid {

void TransferModel::set(Index input, const TransferOrder& order, std::vector<double> a) {
  drop(input);
  transfers.insert(std::ranges::lower_bound(transfers, input, {}, &Transfer::input),
                   {.input = input,
                    .delay = order.delay,
                    .b = std::vector<double>(order.s + 1),
                    .a = std::move(a),
                    .initial = std::vector<double>(order.r)});
}

void TransferModel::drop(Index input) {
  std::erase_if(transfers, [&](const Transfer& each) { return each.input == input; });
}

const Transfer* TransferModel::transfer_of(Index input) const {
  return find_transfer(transfers, input);
}

Index TransferModel::poles() const {
  Index count = 0;
  for (const Transfer& transfer : transfers) count += std::ssize(transfer.a);
  return count;
}

InputOrders orders_of(const TransferModel& model) {
  InputOrders orders;
  for (const Transfer& transfer : model.transfers) orders[transfer.input] = transfer.order();
  return orders;
}

}  // namespace armaid
