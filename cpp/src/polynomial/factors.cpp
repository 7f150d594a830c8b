#include "armaid/correlation/factors.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "polynomial/roots.hpp"
#include "polynomial/theoretical.hpp"
#include "polynomial/tuning.hpp"

namespace armaid {
namespace {

using Factors = std::vector<Factor>;

// Factors that are equally near, as a season's are, go by frequency.
Factors nearest_first(Factors found) {
  std::ranges::sort(found, {}, [](const Factor& factor) {
    const double distance = std::fabs(std::log(factor.modulus()));
    return std::pair(std::round(distance * kFactorTieScale), factor.frequency());
  });
  return found;
}

// Apart, each part keeps the accuracy that their product would lose.
Factors model_factors(Values regular, Values seasonal, Index period, double sign) {
  Factors found = factors(full_polynomial<double>(regular, {}, period, sign));
  for (const Factor& factor : factors(full_polynomial<double>({}, seasonal, period, sign)))
    found.push_back(factor);
  return nearest_first(std::move(found));
}

}  // namespace

double Factor::frequency() const {
  return std::fabs(std::arg(reciprocal)) / (2 * std::numbers::pi);
}

std::vector<double> Factor::coefficients() const {
  if (!is_pair()) return {reciprocal.real()};
  return {2 * reciprocal.real(), -std::norm(reciprocal)};
}

Factors factors(Values a) {
  while (!a.empty() && a.back() == 0) a = a.first(a.size() - 1);
  // The reciprocals are the roots of the same coefficients, taken the other way round.
  std::vector<double> reversed(a.rbegin(), a.rend());
  reversed.push_back(-1);
  auto z = roots(reversed);

  // From the top down: one of each pair, the real roots, and the pairs' other halves.
  std::ranges::sort(z, std::greater{}, [](auto root) { return root.imag(); });
  Factors found;
  for (Index top = 0, bottom = std::ssize(z) - 1; top <= bottom; ++top) {
    const bool is_pair = z[top].imag() > 0 && z[bottom].imag() < 0;
    const bool is_imaginary = std::fabs(z[top].real()) < kRealPartRounding * z[top].imag();
    found.push_back({{is_imaginary ? 0 : z[top].real(), is_pair ? z[top].imag() : 0}});
    if (is_pair) --bottom;
  }
  return nearest_first(std::move(found));
}

Factors ar_factors(const Arma& model) {
  return model_factors(model.ar, model.seasonal_ar, model.period, 1);
}

Factors ma_factors(const Arma& model) {
  return model_factors(model.ma, model.seasonal_ma, model.period, -1);
}

// Neighbours on the circle multiply to huge coefficients that must cancel later. So the next
// factor is always the one furthest from those taken (Leja's order).
std::vector<double> product(std::span<const Factor> given) {
  std::vector<double> a, log_distances(given.size());
  std::vector<bool> taken(given.size());
  for (std::size_t count = 0; count < given.size(); ++count) {
    std::size_t next = std::ranges::find(taken, false) - taken.begin();
    for (std::size_t i = next; i < given.size(); ++i) {
      if (!taken[i] && log_distances[i] > log_distances[next]) next = i;
    }
    taken[next] = true;
    a = full_polynomial<double>(a, given[next].coefficients(), 1, 1);
    for (std::size_t i = 0; i < given.size(); ++i) {
      const auto here = given[i].reciprocal, there = given[next].reciprocal;
      log_distances[i] += std::log(std::abs(here - there) * std::abs(here - std::conj(there)));
    }
  }
  return a;
}

}  // namespace armaid
