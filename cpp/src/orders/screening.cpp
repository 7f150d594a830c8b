#include "orders/screening.hpp"

#include <algorithm>

namespace armaid {
namespace {

constexpr Index kPartsScreened = 8;  // regular ones, and seasonal ones: the widest vector's lanes

// The places of the least `count` scores, least first.
std::vector<Index> places_of_least(const std::vector<double>& scores, Index count) {
  std::vector<Index> places;
  places.reserve(count + 1);
  for (Index i = 0; i < std::ssize(scores); ++i) {
    auto place = places.end();
    while (place != places.begin() && scores[i] < scores[place[-1]]) --place;
    places.insert(place, i);
    if (std::ssize(places) > count) places.pop_back();
  }
  return places;
}

}  // namespace

Point start_from(const Likelihood& likelihood, const Order& source, const Point& point,
                 const Order& order) {
  // On the bound the gradient vanishes, and the optimiser could never leave it.
  constexpr double kInsideBound = 0.99;
  Point start = reshaped(point, source, order);
  if (order.constant != source.constant) start.back() = likelihood.start_mean(order.constant);
  for (Index i = 0; i < order.coefficients(); ++i)
    start[i] = std::clamp(start[i], -kInsideBound, kInsideBound);
  return start;
}

OrderScreening::OrderScreening(Likelihood& likelihood, const SearchSpace& space)
    : likelihood_(likelihood),
      space_(space),
      penalties_(space, likelihood.size()),
      starting_values_(likelihood, space.largest),
      fits_(likelihood, space.largest, penalties_),
      best_fit_of_(space.size(), kNone) {
  starting_values_.tabulate();
}

// The gains of the regular and the seasonal part nearly add up, so one is chosen after the other.
Order OrderScreening::screen_grid() {
  const std::vector<Order> regular = likeliest(with_seasonal(space_.largest, 0, 0), kPartsScreened);
  const Index seasonal_source = screen_seasonal_parts(regular[0]);
  const Order seasonal = seasonal_source == kNone ? regular[0] : fits_[seasonal_source].order;

  const Index first = fits_.size();
  for (const Order& part : regular) {
    const Order both = with_seasonal(part, seasonal.P, seasonal.Q);
    if (space_.allows(both)) {
      add_from_regression(both, seasonal_source);
    } else {
      add_from_regression(part);
    }
  }
  fit_new(kInfinity);

  Index best = first;
  for (Index i = first; i < fits_.size(); ++i) {
    if (fits_[i].initial_score < fits_[best].initial_score) best = i;
  }
  return fits_[best].order;
}

// Each beside the given regular part. Returns the best fit, if the space has seasonal parts.
Index OrderScreening::screen_seasonal_parts(const Order& regular) {
  const Order& largest = space_.largest;
  if (largest.P + largest.Q == 0) return kNone;
  for (const Order& part : likeliest(with_regular(largest, 0, 0), kPartsScreened)) {
    const Order both = with_regular(part, regular.p, regular.q);
    add_from_regression(space_.allows(both) ? both : part);
  }
  return fit_new(kInfinity);
}

void OrderScreening::screen_neighbours(const Order& centre, const Point& point, double deviance,
                                       std::span<const Order> neighbours, double score_to_beat) {
  constexpr double kNearBound = 0.01;
  // A model whose deviance exceeds that of one nested in it by this is at a local optimum.
  constexpr double kShortfall = 1;
  const auto from_centre = [&](const Order& order) {
    return start_from(likelihood_, centre, point, order);
  };
  const ApproximateFit* of_centre = find(centre);
  if (of_centre) deviance = of_centre->deviance();  // the neighbours' are approximate too
  // Approximate fits fall short of a unit MA root, which the neighbours may share.
  const bool on_bound = ma_clearance(point, centre) < kNearBound;
  if (!of_centre || on_bound) add(centre, from_centre(centre));

  for (const Order& order : neighbours) {
    const ApproximateFit* earlier = find(order);
    const bool is_new = !earlier;
    const bool extends_centre = is_nested_in(centre, order);
    const bool falls_short =
        earlier && extends_centre && earlier->deviance() > deviance + kShortfall;
    const bool keeps_regular_terms = extends_centre || (order.p == centre.p && order.q == centre.q);
    if (on_bound || falls_short || (is_new && keeps_regular_terms)) add(order, from_centre(order));

    // The centre is a poor start for a regular part that lacks some of its terms, or adds a pair.
    const bool adds_a_pair = order.p > centre.p && order.q > centre.q;
    if (is_new && (!keeps_regular_terms || adds_a_pair)) {
      Point start = from_centre(order);
      const Point estimates = starting_values_.at(order);
      std::copy_n(estimates.begin(), order.p + order.q, start.begin());
      add(order, start);
    }
  }
  fit_new(score_to_beat);
}

const ApproximateFit* OrderScreening::find(const Order& order) const {
  const Index index = best_fit_of_[space_.number(order)];
  return index == kNone ? nullptr : &fits_[index];
}

Point OrderScreening::best_point(const Order& order) const {
  const Index index = best_fit_of_[space_.number(order)];
  if (index == kNone) return starting_values_.at(order);
  const Values point = fits_.point(index);
  return {point.begin(), point.end()};
}

std::vector<Order> OrderScreening::ranking(Index most) const {
  std::vector<double> scores(fits_.size());
  for (Index i = 0; i < fits_.size(); ++i) {
    const bool is_best_of_its_order = find(fits_[i].order) == &fits_[i];
    scores[i] = is_best_of_its_order ? fits_[i].score : kInfinity;
  }
  std::vector<Order> orders;
  for (const Index i : places_of_least(scores, most)) orders.push_back(fits_[i].order);
  return orders;
}

// By the errors of Hannan and Rissanen's regressions.
std::vector<Order> OrderScreening::likeliest(const Order& most, Index count) const {
  constexpr double kPenaltyFactor = 3;  // the regressions overfit
  const std::vector<Order> all = space_.orders_up_to(most);
  std::vector<double> scores(all.size());
  for (std::size_t i = 0; i < all.size(); ++i)
    scores[i] = starting_values_.rough_deviance(all[i]) + kPenaltyFactor * penalties_(all[i]);
  std::vector<Order> orders;
  orders.reserve(count);
  for (const Index i : places_of_least(scores, count)) orders.push_back(all[i]);
  return orders;
}

// The seasonal part starts where another fit of it ended, if one is named.
void OrderScreening::add_from_regression(const Order& order, Index seasonal_source) {
  double* start = fits_.add(order);
  starting_values_.write(order, start);
  if (seasonal_source == kNone) return;
  const Index count = order.P + order.Q;
  const Values seasonal_part_and_mean = fits_.point(seasonal_source).last(count + 1);
  std::copy_n(seasonal_part_and_mean.begin(), count, start + order.p + order.q);
}

void OrderScreening::add(const Order& order, const Point& start) {
  std::ranges::copy(start, fits_.add(order));
}

// Returns the best of the new fits.
Index OrderScreening::fit_new(double score_to_beat) {
  fits_.run(score_to_beat);
  Index best = first_new_;
  for (; first_new_ < fits_.size(); ++first_new_) {
    const ApproximateFit& fit = fits_[first_new_];
    const ApproximateFit* earlier = find(fit.order);
    if (!earlier || fit.score < earlier->score)
      best_fit_of_[space_.number(fit.order)] = static_cast<int>(first_new_);
    if (fit.score < fits_[best].score) best = first_new_;
  }
  return best;
}

}  // namespace armaid
