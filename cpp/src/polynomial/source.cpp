#include "polynomial/theoretical.hpp"
#include "precision/modular.hpp"

namespace armaid {

double model_acf(const Arma& model, bool covariances, Output out) {
  const Index max_lag = std::ssize(out) - 1;
  const auto gamma = model_autocovariances<DoubleDouble>(model, max_lag);
  const auto residues = model_autocovariances<Modular>(model, max_lag);
  for (Index k = 0; k <= max_lag; ++k) {
    const double value = covariances ? gamma[k].hi * model.sigma2 : (gamma[k] / gamma[0]).hi;
    out[k] = residues[k].is_zero() ? 0 : value;
  }
  return gamma[0].hi * model.sigma2;
}

}  // namespace armaid
