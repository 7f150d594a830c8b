#include "select/search.hpp"

#include <algorithm>
#include <tuple>

#include "model/estimates.hpp"
#include "numeric/polynomial.hpp"

namespace armaid {
namespace {

// The margins are in units of the criterion, that is of -2 log L.
constexpr Index kShortlist = 4;
constexpr double kShortlistMargin = 20;
constexpr double kRaceMargin = 4;  // near the leader, a climb goes on and its neighbours are tried
constexpr double kRough = 0.02, kFine = 1e-7;

// A root by the unit circle is most often a pair of nearly cancelling roots fitted to noise.
// Such a model is rejected unless it wins by the handicap, as a true one soon does.
constexpr double kLeastModulus = 1.01, kHandicap = 10;

bool has_root_within(double modulus, std::vector<double> a, double sign) {
  for (double power = sign; double& value : a) value *= power *= modulus;
  to_reflections(a.data(), std::ssize(a), 1.0);
  return !std::ranges::all_of(a, [](double r) { return std::fabs(r) < 1; });
}

// A lone MA(1) has nothing to cancel, and its unit root means a fixed trend or season.
bool is_flawed(const std::vector<double>& ar, const std::vector<double>& ma, double modulus) {
  const bool spared = ar.empty() && ma.size() == 1;
  return has_root_within(modulus, ar, 1) || (!spared && has_root_within(modulus, ma, -1));
}

// A series holds few seasons, so seasonal roots that could cancel must keep further off.
int unit_root_flaws(const Arma& model) {
  const bool mixed = !model.seasonal_ar.empty() && !model.seasonal_ma.empty();
  const double seasonal = std::pow(kLeastModulus, mixed ? std::min<Index>(model.period, 12) : 1);
  return is_flawed(model.ar, model.ma, kLeastModulus) +
         is_flawed(model.seasonal_ar, model.seasonal_ma, seasonal);
}

// Ties go to fewer parameters, then to fewer seasonal ones, then to fewer MA ones.
auto simplicity(const Order& o) {
  return std::tuple(o.parameters(), o.P + o.Q, o.Q, o.q, o.constant);
}

}  // namespace

std::string_view describe(Rejection rejection) {
  constexpr std::string_view kWords[] = {
      "", "a root lies on or near the unit circle", "dropped early: it could not catch the best",
      "the optimiser did not converge", "the likelihood is not finite"};
  return kWords[static_cast<int>(rejection)];
}

double Search::Entry::handicapped() const {
  return score + kHandicap * (flaws + (peak.outcome == Outcome::exhausted));
}

Rejection Search::Entry::rejection() const {
  if (peak.outcome == Outcome::failed) return Rejection::failed;
  if (peak.outcome == Outcome::abandoned) return Rejection::abandoned;
  if (flaws) return Rejection::unit_root;
  return peak.outcome == Outcome::exhausted ? Rejection::not_converged : Rejection::none;
}

Search::Search(Likelihood& likelihood, const SearchSpace& space)
    : likelihood_(likelihood),
      space_(space),
      starts_(likelihood, space.largest),
      optimiser_(likelihood),
      cells_(2 * (space.largest.p + 1) * (space.largest.q + 1) * (space.largest.P + 1) *
             (space.largest.Q + 1)) {
  entries_.reserve(32);
}

bool Search::allows(const Order& o) const {
  const Order& most = space_.largest;
  const auto within = [](Index value, Index largest) { return value >= 0 && value <= largest; };
  const bool overlaps = (o.P && o.p >= o.period) || (o.Q && o.q >= o.period);
  return within(o.p, most.p) && within(o.q, most.q) && within(o.P, most.P) && within(o.Q, most.Q) &&
         !overlaps && o.coefficients() <= space_.most_coefficients &&
         (space_.either_constant || o.constant == most.constant);
}

Search::Cell& Search::cell(const Order& o) {
  const Order& most = space_.largest;
  return cells_[(((o.P * (most.Q + 1) + o.Q) * (most.p + 1) + o.p) * (most.q + 1) + o.q) * 2 +
                o.constant];
}

// Every order is visited after those nested in it.
template <class Visit>
void Search::for_each_order(Visit visit) const {
  const Order& most = space_.largest;
  Order o = most;
  for (o.P = 0; o.P <= most.P; ++o.P) {
    for (o.Q = 0; o.Q <= most.Q; ++o.Q) {
      for (o.p = 0; o.p <= most.p; ++o.p) {
        for (o.q = 0; o.q <= most.q; ++o.q) {
          if (allows(o)) visit(o);
        }
      }
    }
  }
}

// The gains of the regular and the seasonal part nearly add up. So each is screened alone, and
// then together wherever their sum comes near the best.
Order Search::screen() {
  std::vector<Order> pure, mixed;
  for_each_order([&](const Order& o) { (o.p + o.q && o.P + o.Q ? mixed : pure).push_back(o); });
  screen(pure);
  const auto screened = [&](const Order& order) { return cell(order).screened; };
  for (const Order& order : mixed) {
    Order regular = order, seasonal = order;
    regular.P = regular.Q = seasonal.p = seasonal.q = 0;
    cell(order).screened = screened(regular) + screened(seasonal) - screened(pure[0]);
  }
  if (!mixed.empty()) {
    const double limit = screened(std::ranges::min(mixed, {}, screened)) + kShortlistMargin / 2;
    for (const Order& order : mixed) cell(order).screened = screened(order) > limit ? kInfinity : 0;
    std::erase_if(mixed, [&](const Order& order) { return screened(order) != 0; });
    screen(mixed);
  }
  pure.insert(pure.end(), mixed.begin(), mixed.end());
  return std::ranges::min(pure, {}, screened);
}

// Orders with one seasonal part share a pass of the filter, padded with zeros, a lane each.
void Search::screen(const std::vector<Order>& orders) {
  std::vector<double> points, deviances;
  for (auto first = orders.begin(), end = first; first != orders.end();
       first = end, points.clear()) {
    Order padded = space_.largest;
    padded.P = first->P;
    padded.Q = first->Q;
    for (; end != orders.end() && end->P == padded.P && end->Q == padded.Q; ++end) {
      std::ranges::copy(reshaped(starts_.at(*end), *end, padded), std::back_inserter(points));
    }
    deviances.resize(end - first);
    likelihood_.deviances(padded, points, deviances);
    for (auto at = first; at != end; ++at)
      cell(*at).screened =
          deviances[at - first] + penalty(space_.criterion, *at, likelihood_.size());
    check_interrupt();
  }
}

void Search::fit_shortlist() {
  std::vector<Order> orders;
  for_each_order([&](const Order& order) { orders.push_back(order); });
  const auto end = orders.begin() + std::min(kShortlist, std::ssize(orders));
  std::ranges::partial_sort(
      orders, end, {}, [&](const Order& o) { return std::pair(cell(o).screened, simplicity(o)); });
  for (auto at = orders.begin();
       at != end && !(cell(*at).screened > best_score() + kShortlistMargin); ++at)
    fit_order(*at);
}

void Search::fit_order(Order order) {
  if (allows(order) && cell(order).entry < 0) climb(order, starts_.at(order), kRough);
}

void Search::fit_everything() {
  racing_ = false;
  for (int turn = 0; turn <= space_.either_constant; ++turn) {
    for_each_order([&](Order order) {
      order.constant ^= turn;
      climb(order, starts_.at(order), kRough / 20);
      for (const auto count : {&Order::p, &Order::q, &Order::P, &Order::Q}) {
        Order nested = order;
        if (--(nested.*count) >= 0) climb_from(order, cell(nested).entry);
      }
    });
  }
}

// Keeps the higher peak if the order was climbed before.
void Search::climb(const Order& order, Point start, double tolerance) {
  const double cost = penalty(space_.criterion, order, likelihood_.size());
  const double hopeless =
      racing_ && tolerance > kFine ? best_score() + kRaceMargin - cost : kInfinity;
  Entry entry{order, optimiser_.climb(order, std::move(start), {tolerance, hopeless})};
  entry.score = entry.peak.slope.deviance + cost;
  entry.polished = tolerance <= kFine;
  entry.flaws = unit_root_flaws(model_at(entry.peak.point, order));
  Index& index = cell(order).entry;
  if (index < 0) {
    index = std::ssize(entries_);
    entries_.push_back(std::move(entry));
  } else if (entry.polished || entry.handicapped() < entries_[index].handicapped() - tolerance) {
    entry.expanded = entries_[index].expanded && entry.score > entries_[index].score - 1;
    entries_[index] = std::move(entry);
  }
  elect();
  check_interrupt();
}

void Search::climb_from(const Order& order, Index source) {
  Point start = reshaped(entries_[source].peak.point, entries_[source].order, order);
  if (order.constant != entries_[source].order.constant)
    start.back() = likelihood_.start_mean(order.constant);
  // On the bound the gradient vanishes, and a climb could never leave it.
  for (Index i = 0; i < order.coefficients(); ++i) start[i] = std::clamp(start[i], -0.99, 0.99);
  climb(order, std::move(start), racing_ ? kRough : kRough / 20);
}

void Search::elect() {
  const auto rank = [](const Entry& entry) {
    return std::pair(entry.handicapped(), simplicity(entry.order));
  };
  leader_ = std::ranges::min_element(entries_, {}, rank) - entries_.begin();
}

void Search::expand(Index index) {
  constexpr int kMoves[][2] = {{-1, 0}, {0, -1}, {-1, -1}, {1, 0},
                               {0, 1},  {1, -1}, {-1, 1},  {1, 1}};
  entries_[index].expanded = true;
  const Order centre = entries_[index].order;
  const bool on_bound = ma_clearance(entries_[index].peak.point, centre) < 0.01;
  const auto visit = [&](const Order& order, bool nested) {
    if (!allows(order)) return;

    if (!nested) fit_order(order);
    const Index tried = cell(order).entry;
    // A larger model must reach the likelihood of the one that it contains. A smaller one may
    // share its unit MA root, which Hannan and Rissanen's start falls far short of.
    const bool larger = order.parameters() > centre.parameters();
    if (tried < 0 || (larger ? nested && entries_[tried].peak.slope.deviance >
                                             entries_[index].peak.slope.deviance
                             : on_bound && entries_[tried].peak.outcome == Outcome::abandoned))
      climb_from(order, index);
  };
  Order twin = centre;
  twin.constant = !twin.constant;
  visit(twin, true);
  for (const auto [more_ar, more_ma] : kMoves) {
    Order regular = centre, seasonal = centre;
    regular.p += more_ar;
    regular.q += more_ma;
    seasonal.P += more_ar;
    seasonal.Q += more_ma;
    visit(regular, more_ar + more_ma == 1);
    visit(seasonal, true);
  }
  // A long AR or MA often stands in for a mixed model that is no neighbour of it.
  for (Index size = centre.p + centre.q - 1; index == leader_ && size <= centre.p + centre.q;
       ++size) {
    Order other = centre;
    for (other.p = 0, other.q = size; other.q >= 0; ++other.p, --other.q) fit_order(other);
  }
}

void Search::close_in() {
  for (;;) {
    Index next = -1;
    for (Index i = 0; i < std::ssize(entries_); ++i) {
      const Entry& entry = entries_[i];
      if (entry.expanded || !(entry.handicapped() <= best_score() + kRaceMargin)) continue;
      if (next < 0 || entry.handicapped() < entries_[next].handicapped()) next = i;
    }
    if (next < 0) return;
    expand(next);
  }
}

// The mean is dropped only after the orders are chosen, so that they cannot depend on the level.
void Search::settle(bool mean_may_go) {
  while (!entries_[leader_].polished)
    climb(Order(entries_[leader_].order), entries_[leader_].peak.point, kFine);
  if (!mean_may_go) return;
  Order twin = entries_[leader_].order;
  twin.constant = false;
  climb_from(twin, leader_);
  if (const Entry& best = entries_[leader_]; !best.polished) climb(twin, best.peak.point, kFine);
}

std::vector<Candidate> Search::candidates() const {
  const Entry& best = entries_[leader_];
  const double shift = -2 * likelihood_.loglik(0, best.peak.slope.terms);
  std::vector<Candidate> list;
  double total = 0;
  for (const Entry& entry : entries_) {
    const Rejection rejection = &entry == &best ? Rejection::none : entry.rejection();
    const double weight =
        rejection == Rejection::none ? std::exp((best.score - entry.score) / 2) : 0;
    list.push_back({entry.order, entry.score + shift, weight, rejection});
    total += weight;
  }
  for (Candidate& candidate : list) candidate.weight /= total;
  std::ranges::sort(list, {}, [&](const Candidate& c) {
    return std::tuple(c.order != best.order, c.rejection != Rejection::none, c.score,
                      simplicity(c.order));
  });
  return list;
}

Fit Search::best_fit() {
  return fit_at(likelihood_, entries_[leader_].order, entries_[leader_].peak);
}

}  // namespace armaid
