// With a the prediction-error filter of order m, padded with a zero, let R be the cross products
// of lags 0..m+1 over the rows that lie inside the series, summed forwards and backwards. With J
// the reversal, Burg's coefficient is a'JRa / a'Ra. Each order loses a row at either end, which
// changes R by rank two, so g = Ra follows in O(m) (Vos 2013, "A fast implementation of Burg's
// method").
#include "correlation/burg.hpp"

#include <algorithm>
#include <cmath>

#include "armaid/numeric/parallel.hpp"
#include "correlation/lag_products.hpp"
#include "numeric/blas.hpp"

namespace armaid {

std::vector<double> burg_reflections(Values products, Values head, Values tail) {
  constexpr double kRounding = 1e-14;  // of the sums, relative to the one at lag 0
  constexpr Index kSlowOrder = 1024;   // below it, a step is too quick to poll for an interrupt
  const Index most = std::ssize(products) - 1;
  std::vector<double> reflections;
  if (most < 1) return reflections;
  reflections.reserve(most);
  const std::vector<double> head_reversed(head.rbegin(), head.rend());
  const std::vector<double> tail_reversed(tail.rbegin(), tail.rend());
  std::vector<double> a(most + 1), g(most + 1), reversal(most + 1), new_lag_products(most);
  const auto reversed = [&](Values values) {
    std::ranges::reverse_copy(values, reversal.begin());
    return Values(reversal).first(values.size());
  };

  a[0] = 1;
  g[0] = 2 * products[0] - head.front() * head.front() - tail.back() * tail.back();
  g[1] = new_lag_products.back() = 2 * products[1];
  for (Index m = 1;; ++m) {
    if (m > kSlowOrder) check_interrupt();
    const Output filter = Output(a).first(m + 1);
    const Output weighted = Output(g).first(m + 1);
    const Values backward_filter = reversed(filter);
    const double squares = inner(filter, weighted);
    const double reflection = inner(backward_filter, weighted) / squares;
    const double rounding = kRounding * products[0] * inner(filter, filter);
    if (!(squares > rounding && std::fabs(reflection) < 1)) return reflections;
    reflections.push_back(reflection);
    if (m == most) return reflections;
    subtract(filter, reflection, backward_filter);
    subtract(weighted, reflection, reversed(weighted));

    // The row that starts each end of the series drops out.
    const Values first_row = Values(head_reversed).last(m + 1);
    const Values last_row = tail.last(m + 1);
    subtract(weighted, inner(first_row, filter), first_row);
    subtract(weighted, inner(last_row, filter), last_row);

    // The products of the new lag with the others, kept at the back so that they can grow.
    const Output with_new_lag = Output(new_lag_products).last(m + 1);
    with_new_lag[0] = 2 * products[m + 1];
    subtract(with_new_lag.subspan(1), head[m], head.first(m));
    subtract(with_new_lag.subspan(1), tail_reversed[m], Values(tail_reversed).first(m));
    g[m + 1] = inner(with_new_lag, filter);
  }
}

std::vector<double> burg_reflections(Values x, Index order) {
  return burg_reflections(lag_products(x, 0, order), x.first(order), x.last(order));
}

}  // namespace armaid
