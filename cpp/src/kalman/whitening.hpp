// Passing the columns of a regression through a model's filter.
#pragma once

#include "armaid/model/fit.hpp"
#include "numeric/columns.hpp"

namespace armaid {

Columns differenced(const Columns& levels, const Differencing& by);

// The standardised innovations of each column, as if it were the series `like`, whose gaps it
// takes. They start after the values lost to differencing, and are 0 where the likelihood has no
// term. The model's mean is ignored.
Columns whitened(const Columns& levels, const Series& like, const Arma& model,
                 const Differencing& by, Method method = Method::ml);

// Replaces one series without gaps by its standardised innovations. Under css it follows zeros.
void whiten(const Arma& model, Output series, Method method = Method::ml);

}  // namespace armaid
