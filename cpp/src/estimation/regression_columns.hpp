// The columns of a regression, standardised: the constant if there is one, the design's, and last
// the series. Those of a long series are never stored, but written out a block at a time.
#pragma once

#include "linear_algebra/columns.hpp"
#include "model/response.hpp"

namespace armaid {

// Some rows of the columns' levels. An outlier's column takes no room where it is constant.
struct ColumnBlock {
  struct Steady {
    Index place;
    double level;
  };

  Columns varying;            // the series is the last of them
  std::vector<Index> places;  // of those, among all the columns
  std::vector<Steady> steady;
};

class RegressionColumns {
 public:
  // Of `order`, only the differences and the constant count. y and the design must outlive this.
  RegressionColumns(const Response& y, const Design& design, const Order& order, Method method);

  Index count() const { return std::ssize(scales_); }
  const Series& series() const { return y_.values; }
  const Differencing& differencing() const { return by_; }
  Method method() const { return method_; }
  bool has_gaps() const { return has_gaps_; }

  // The blocks overlap by the values that differencing loses. Gaps and css allow only one block.
  Index blocks() const;
  const ColumnBlock& block(Index number, ColumnBlock& memory) const;

  // Puts a weighted sum of the columns in the place of the series. It may be called once.
  void replace_series(Values weights);

  // A weighted sum of all the rows, with the gaps of the series.
  void write_sum(Values weights, Output out) const;

  // Turns weights of the first columns into those of the caller's that have the same differences.
  void to_original_weights(Output weights) const;

 private:
  void store();
  void measure(Index place, const Survey& facts);
  void place_columns(Index position, Index rows, ColumnBlock& block) const;
  void write_levels(Index first, Values constant, ColumnBlock& block) const;
  Index first_outlier() const { return count() - 1 - std::ssize(outliers_); }

  const Response& y_;
  const std::span<const Outlier> outliers_;
  std::vector<Series> regressors_;  // trimmed like the series
  Design generated_;                // the rest of the design
  const Differencing by_;
  const bool has_constant_;
  const Method method_;
  bool has_gaps_ = false;
  bool is_stored_ = false;
  std::vector<double> scales_, centres_;  // a column is its original × scale - centre
  std::vector<double> series_weights_;    // empty until the series is replaced
  std::vector<double> constant_;          // levels whose differences are 1, for any block
  ColumnBlock stored_;
};

}  // namespace armaid
