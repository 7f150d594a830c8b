// The weights g of  y[t] = Σ over inputs of Σ g[k] x[t-k] + noise,  and the tables made of them.
//
// With Δ(j,m) the determinant of the m×m matrix g(j+a-b), and g = 0 at negative lags, the corner
// table of Liu and Hanssens (1982) holds Δ, and Hagan's G-GPAC holds (-1)^(m-1) Δ(j+1,m) / Δ(j,m).
#pragma once

#include "armaid/correlation/filter.hpp"
#include "armaid/model/design.hpp"
#include "armaid/patterns/tables.hpp"

namespace armaid {

inline constexpr Index kMostWeights = 2048;  // of all the inputs together

struct Weights {
  std::vector<double> values;        // from lag 0
  std::vector<double> covariance{};  // row by row; empty for theoretical weights
  Index n = 0;                       // the rows of their regression; 0 for theoretical weights
};

struct ImpulseResponseOptions {
  std::optional<Index> max_lag{};  // by default 20, or less for a short series
  Differencing differencing{};     // of the series and the inputs alike
  Missing missing = Missing::raise;
};

struct ImpulseResponse {
  std::vector<Weights> inputs;
  std::vector<double> noise;  // of the differences, up to the last value of the series
};

// One regression on the lags of all the inputs, with autoregressive errors, from lagged cross sums.
// It has a few more lags than it reports, which take up the bias from the weights that it leaves
// out. The series may have gaps, but an input may not.
ImpulseResponse impulse_response(const Series& y, Regressors inputs,
                                 const ImpulseResponseOptions& options = {});

// The pattern is gpac or corner, with m in place of p and j in place of q. O(1) a cell, and exact
// where theoretical weights make a cell 0 or 0/0.
void weight_table(const Weights& weights, const TableShape& shape, Output out);

// As `pattern_intervals`, from draws of the weights. Each takes shape.last_lag() + 1 of the
// `normals`.
void weight_intervals(const Weights& weights, const TableShape& shape, double level, Values normals,
                      Output low, Output high);

// The `top` orders whose transfer functions fit the weights best by BIC, with any delay. It is
// empty if the weights show no effect.
std::vector<TransferOrder> suggest_transfer_orders(const Weights& weights, Index max_s, Index max_r,
                                                   Index top);

}  // namespace armaid
