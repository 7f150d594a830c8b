#include "ensemble/member_errors.hpp"

#include <algorithm>
#include <cmath>

#include "armaid/model/arma.hpp"

namespace armaid {

std::vector<const Member*> usable_members(const Mixture& mixture, double lowest) {
  const auto is_of_levels = [](const Member& member) { return !member.fit.design.power; };
  const bool levels_only = lowest <= 0 && std::ranges::any_of(mixture.members, is_of_levels);
  std::vector<const Member*> members;
  for (const Member& member : mixture.members) {
    if (is_of_levels(member) || !levels_only) members.push_back(&member);
  }
  return members;
}

// An error in the constant acts as a bias in every innovation, of variance σ² / n. At step h the
// biases have added up to that times Σ ψ[j] over j < h.
std::vector<double> errors_from_constant(const Fit& fit, Index horizon) {
  std::vector<double> sums(horizon);
  if (!fit.order.constant) return sums;
  psi_weights(fit.model, sums);
  for (Index round = 0; round <= fit.order.d + fit.order.D; ++round) {
    const Index lag = round <= fit.order.d ? 1 : fit.order.period;
    for (Index step = lag; step < horizon; ++step) sums[step] += sums[step - lag];
  }
  const double bias = std::sqrt(fit.model.sigma2 / fit.n);
  for (double& sum : sums) sum *= bias;
  return sums;
}

}  // namespace armaid
