#include "ensemble/member_errors.hpp"

#include <algorithm>
#include <cmath>

#include "armaid/model/arma.hpp"
#include "armaid/model/forecast.hpp"
#include "ensemble/odds.hpp"
#include "numeric/blas.hpp"

namespace armaid {

std::vector<const Member*> usable_members(const Mixture& mixture, const Survey& facts) {
  const auto is_of_levels = [](const Member& member) { return !member.fit.design.power; };
  const bool levels_only = facts.lowest <= 0 && std::ranges::any_of(mixture.members, is_of_levels);
  std::vector<const Member*> members;
  for (const Member& member : mixture.members) {
    const bool is_usable =
        member.of_odds ? has_odds(mixture.bounds, facts) : is_of_levels(member) || !levels_only;
    if (is_usable) members.push_back(&member);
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

void allow_for_constant(const Fit& fit, Output deviations) {
  if (!fit.order.constant) return;
  const std::vector<double> errors = errors_from_constant(fit, std::ssize(deviations));
  for (std::size_t step = 0; step < deviations.size(); ++step)
    deviations[step] = std::hypot(deviations[step], errors[step]);
}

std::vector<double> residuals_by_position(const Series& z, const Fit& arima) {
  std::vector<double> residuals = innovations(z, arima).residuals;
  residuals.insert(residuals.begin(), z.size - std::ssize(residuals), kUndefined);
  return residuals;
}

std::vector<double> error_sample(Values residuals) {
  constexpr std::size_t kMost = 500;  // each costs an exponential for each step of each member
  std::vector<double> sample;
  for (auto at = residuals.rbegin(); at != residuals.rend() && sample.size() < kMost; ++at) {
    if (!std::isnan(*at)) sample.push_back(*at);
  }
  const Survey facts = survey(sample);
  if (!(facts.lowest < facts.highest)) return {};
  const double unit = facts.scale();
  for (double& error : sample) error = (error - facts.mean) * unit;
  const double deviation = std::sqrt(inner(sample, sample) / sample.size());
  scale(sample, 1 / (deviation * kStudentScale));
  return sample;
}

Series recent_part(const Series& x, const Mixture& mixture) {
  const Index first = mixture.first < x.size ? mixture.first : 0;
  return x.slice(first, x.size - first);
}

}  // namespace armaid
