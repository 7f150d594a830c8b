// Columns of a regression, and their passage through a model's filter.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

// Columns of one length, laid end to end.
class Columns {
 public:
  Columns() = default;
  Columns(Index count, Index length) : count_(count), length_(length), cells_(count * length) {}

  Index count() const { return count_; }
  Index length() const { return length_; }
  double* data() { return cells_.data(); }
  Output operator[](Index j) { return Output(cells_).subspan(j * length_, length_); }
  Values operator[](Index j) const { return Values(cells_).subspan(j * length_, length_); }

 private:
  Index count_ = 0, length_ = 0;
  std::vector<double> cells_;
};

double inner(Values a, Values b);
void subtract(Output a, double factor, Values b);  // a ← a - factor b
void scale(Output a, double factor);

Columns differenced(const Columns& levels, const Differencing& by);

// The standardised innovations of each column, as if it were the series `like`, whose gaps it
// takes. They start after the values lost to differencing, and are 0 where the likelihood has no
// term. The model's mean is ignored.
Columns whitened(const Columns& levels, const Series& like, const Arma& model,
                 const Differencing& by, Method method = Method::ml);

}  // namespace armaid
