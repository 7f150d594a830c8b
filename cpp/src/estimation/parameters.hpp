// An ARMA model as a point in the space that the optimiser searches.
#pragma once

#include "armaid/model/fit.hpp"

namespace armaid {

// The reflection coefficients of ar, ma, seasonal ar and seasonal ma, then the mean. Every point
// with the coefficients inside (-1, 1) is stationary and invertible, and a zero adds nothing.
using Point = std::vector<double>;

inline bool is_moving_average(Index i, const Order& order) {
  const bool is_regular_ma = i >= order.p && i < order.p + order.q;
  const bool is_seasonal_ma = i >= order.coefficients() - order.Q && i < order.coefficients();
  return is_regular_ma || is_seasonal_ma;
}

// Whether the point's model is stationary and invertible.
bool is_inside(const Point& point, const Order& order);
// Moves each reflection coefficient that lies past its bound onto it.
Point within_bounds(Point point);

// How far the nearest MA reflection coefficient is from its bound.
double ma_clearance(const Point& point, const Order& order);

// Of one polynomial, in place. A root that leaves the unit circle takes a coefficient past ±1.
void scale_inverse_roots(double* reflections, Index count, double factor);

// Whether the polynomial with these reflection coefficients has a root of smaller modulus.
bool has_root_within(double modulus, Values reflections);

// Whether any root lies so near the circle that the optimum is on the edge of the region.
bool has_root_on_circle(const Point& point, const Order& order, Index n);

// Whether several roots lie so near the circle that reflection coefficients suit the model badly.
bool is_sharp(Values point, const Order& order);

// Whether it is sharp, and n values can tell its MA roots from the circle. Only reflection
// coefficients can reach an optimum on that bound.
bool suits_coefficients(const Point& point, const Order& order, Index n);

// The model whose inverse MA roots are `factor` times as large, for each step of the series.
Point with_scaled_ma_roots(Point point, const Order& order, double factor);

// The same model in another order: each polynomial is cut short or padded with zeros.
Point reshaped(const Point& point, const Order& from, const Order& to);

// The polynomials alone.
Arma model_at(const Point& point, const Order& order);
// The same, for a point that has the fixed coefficients but for rounding.
Arma model_at(const Point& point, const Order& order, std::span<const Coefficient> fixed);

// The places of the other coefficients.
std::vector<Index> free_places(const Order& order, std::span<const Coefficient> fixed);

// The reverse, with a mean of 0.
Point point_of(const Arma& model);

// ar, ma, seasonal_ar and seasonal_ma, end to end.
std::vector<double> coefficients_of(const Arma& model);

// The reverse.
Arma model_with(Values coefficients, const Order& order);

}  // namespace armaid
