// The regressors whose coefficients a stretch of a series can show. The series of a panel and the
// windows of a backtest share their columns, though some may never have had a promotion.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

class UsableRegressors {
 public:
  // Leaves out those that add nothing, where x has values, to the constant and the columns before.
  UsableRegressors(const Series& x, Regressors all, bool constant = true);

  Regressors columns() const { return columns_; }
  std::vector<std::string> notes() const;
  // Returns the place among the `columns` of one of all, unless it was left out.
  std::optional<Index> column_of(Index place) const;

  // From a fit on `columns` to one on all, where the others have a β of 0. Standard errors are
  // lost.
  void restore(Fit& fit) const;

 private:
  void leave_out(Index column);

  Regressors all_;
  std::vector<Series> columns_;
  std::vector<Index> places_;  // of each, among all
};

}  // namespace armaid
