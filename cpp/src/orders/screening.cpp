#include "orders/screening.hpp"

#include <algorithm>

namespace armaid {
namespace {

constexpr Index kRegularSurveyed = 8;
constexpr Index kSeasonalSurveyed = 8;
constexpr double kThrift = 3;      // the regressions overfit, so they pay this many penalties
constexpr double kShortfall = 1;   // in deviance, which shows that a scout is on a lesser peak
constexpr Index kRegression = -1;  // as the source of a start

// The places of the least `count` scores, least first.
std::vector<Index> least(const std::vector<double>& scores, Index count) {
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

Point start_from(const Likelihood& likelihood, const Order& source, const Point& optimum,
                 const Order& order) {
  Point start = reshaped(optimum, source, order);
  if (order.constant != source.constant) start.back() = likelihood.start_mean(order.constant);
  // On the bound the gradient vanishes, and a climb could never leave it.
  for (Index i = 0; i < order.coefficients(); ++i) start[i] = std::clamp(start[i], -0.99, 0.99);
  return start;
}

OrderScreening::OrderScreening(Likelihood& likelihood, const SearchSpace& space)
    : likelihood_(likelihood),
      space_(space),
      costs_(space, likelihood.size()),
      starts_(likelihood, space.largest),
      scouts_(likelihood, space.largest, costs_),
      best_scouts_(space.size(), -1) {
  starts_.tabulate();
}

const ApproximateFit* OrderScreening::find(const Order& order) const {
  const Index index = best_scouts_[space_.number(order)];
  return index < 0 ? nullptr : &scouts_[index];
}

Point OrderScreening::start(const Order& order) const {
  const Index index = best_scouts_[space_.number(order)];
  if (index < 0) return starts_.at(order);
  const Values point = scouts_.point(index);
  return {point.begin(), point.end()};
}

std::vector<Order> OrderScreening::ranking(Index most) const {
  std::vector<double> scores(scouts_.size());
  for (Index i = 0; i < scouts_.size(); ++i)
    scores[i] = find(scouts_[i].order) == &scouts_[i] ? scouts_[i].score : kInfinity;
  std::vector<Order> orders;
  for (const Index i : least(scores, most)) orders.push_back(scouts_[i].order);
  return orders;
}

std::vector<Order> OrderScreening::likeliest(const Order& most, Index count) const {
  const std::vector<Order> all = space_.orders_up_to(most);
  std::vector<double> scores(all.size());
  for (std::size_t i = 0; i < all.size(); ++i)
    scores[i] = starts_.rough_deviance(all[i]) + kThrift * costs_(all[i]);
  std::vector<Order> orders;
  orders.reserve(count);
  for (const Index i : least(scores, count)) orders.push_back(all[i]);
  return orders;
}

// Each part starts from another scout's, or from the regression.
void OrderScreening::add(const Order& order, Index regular_source, Index seasonal_source) {
  double* point = scouts_.add(order);
  starts_.write(order, point);
  if (regular_source != kRegression)
    std::copy_n(scouts_.point(regular_source).begin(), order.p + order.q, point);
  if (seasonal_source != kRegression) {
    const Values tail = scouts_.point(seasonal_source).last(order.P + order.Q + 1);
    std::copy_n(tail.begin(), order.P + order.Q, point + order.p + order.q);
  }
}

void OrderScreening::add(const Order& order, const Point& start) {
  std::copy(start.begin(), start.end(), scouts_.add(order));
}

// Returns the best of the new scouts.
Index OrderScreening::run(double bar) {
  scouts_.run(bar);
  Index best = filed_;
  for (; filed_ < scouts_.size(); ++filed_) {
    const ApproximateFit& scout = scouts_[filed_];
    const ApproximateFit* earlier = find(scout.order);
    if (!earlier || scout.score < earlier->score)
      best_scouts_[space_.number(scout.order)] = static_cast<int>(filed_);
    if (scout.score < scouts_[best].score) best = filed_;
  }
  return best;
}

// The gains of the regular and the seasonal part nearly add up, so one is chosen after the other.
Order OrderScreening::survey() {
  const Order& largest = space_.largest;
  const std::vector<Order> regular = likeliest(with_seasonal(largest, 0, 0), kRegularSurveyed);
  Order seasonal = regular[0];
  Index seasonal_source = kRegression;
  if (largest.P + largest.Q) {
    for (const Order& part : likeliest(with_regular(largest, 0, 0), kSeasonalSurveyed)) {
      const Order both = with_regular(part, regular[0].p, regular[0].q);
      add(space_.allows(both) ? both : part, kRegression, kRegression);
    }
    seasonal_source = run(kInfinity);
    seasonal = scouts_[seasonal_source].order;
  }
  const Index first = scouts_.size();
  for (const Order& part : regular) {
    const Order both = with_seasonal(part, seasonal.P, seasonal.Q);
    const bool allowed = space_.allows(both);
    add(allowed ? both : part, kRegression, allowed ? seasonal_source : kRegression);
  }
  run(kInfinity);
  Index favourite = first;
  for (Index i = first; i < scouts_.size(); ++i) {
    if (scouts_[i].first_score < scouts_[favourite].first_score) favourite = i;
  }
  return scouts_[favourite].order;
}

void OrderScreening::look_round(const Order& centre, const Optimum& optimum,
                                std::span<const Order> neighbours, double bar) {
  const auto from_optimum = [&](const Order& o) {
    return start_from(likelihood_, centre, optimum.point, o);
  };
  const auto deviance = [](const ApproximateFit& scout) { return scout.score - scout.cost; };
  const ApproximateFit* own = find(centre);
  const double reached = own ? deviance(*own) : optimum.value.deviance;
  // Scouts fall short of a unit MA root, which the neighbours may share.
  const bool on_bound = ma_clearance(optimum.point, centre) < 0.01;
  if (!own || on_bound) add(centre, from_optimum(centre));
  for (const Order& order : neighbours) {
    const ApproximateFit* scout = find(order);
    const bool same_regular = order.p == centre.p && order.q == centre.q;
    const bool nested = contains(order, centre);
    const bool falls_short = scout && nested && deviance(*scout) > reached + kShortfall;
    const bool is_near = same_regular || nested;
    if (on_bound || falls_short || (!scout && is_near)) add(order, from_optimum(order));
    // The peak is a poor start for a regular part that lacks some of its terms, or adds a pair.
    const bool adds_a_pair = order.p > centre.p && order.q > centre.q;
    if (!scout && (!is_near || adds_a_pair)) {
      Point start = from_optimum(order);
      const Point regression = starts_.at(order);
      std::copy_n(regression.begin(), order.p + order.q, start.begin());
      add(order, start);
    }
  }
  run(bar);
}

}  // namespace armaid
