// The averaged forecast of each series of a panel.
#include <algorithm>

#include "armaid/select/averages.hpp"
#include "armaid/select/mixture.hpp"
#include "model/response.hpp"

namespace armaid {

Reasons average_many(const Panel& panel, const PanelOptions& options, Regressors future,
                     Values probabilities, Output out, std::atomic<Index>* done, Thrown* thrown) {
  if (out.empty()) return {};
  const Index rows = std::ssize(probabilities);
  const Index horizon = std::ssize(out) / (panel.count * rows);
  std::ranges::fill(out, kUndefined);
  const auto average_one = [&](Index index, const Series& x, Regressors regressors) {
    check_regressors(regressors, x, horizon);
    const std::vector<Series> past = first_rows(regressors, x.size);
    IdentifyOptions own = options.of(index);
    own.regressors = past;
    const Mixture mixture = choose_mixture(x, own);
    const Outlook ahead = outlook(x, mixture, horizon, regressors);
    for (Index row = 0; row < rows; ++row)
      quantiles(ahead, probabilities[row], out.subspan((index * rows + row) * horizon, horizon));
  };
  return for_each_series(panel, {.past = options.regressors, .future = future},
                         options.distinct.at(0).threads, average_one, done, thrown);
}

}  // namespace armaid
