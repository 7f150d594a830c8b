#include "orders/order_search.hpp"

#include <algorithm>
#include <tuple>

#include "estimation/standard_errors.hpp"
#include "orders/unit_roots.hpp"

namespace armaid {
namespace {

// The margins are in units of the criterion.
constexpr Index kShortlist = 4;
constexpr Index kLeastListed = 10;
constexpr double kShortlistMargin = 20;
constexpr double kExpandedMargin = 2;  // this near the leader, the neighbours are tried
constexpr double kRough = 0.02;
constexpr double kFine = 1e-7;

// A flawed model is rejected unless it wins by this, as a true one soon does.
constexpr double kHandicap = 10;

// Ties go to fewer parameters, then to fewer seasonal ones, then to fewer MA ones.
auto simplicity(const Order& o) {
  return std::tuple(o.parameters(), o.P + o.Q, o.Q, o.q, o.constant);
}

// A step in one or both orders of either part, or in the constant.
std::vector<Order> neighbours_of(const Order& centre, bool leads) {
  constexpr int kMoves[][2] = {{-1, 0}, {0, -1}, {-1, -1}, {1, 0},
                               {0, 1},  {1, -1}, {-1, 1},  {1, 1}};
  std::vector<Order> orders;
  orders.reserve(32);
  orders.push_back(centre);
  orders.back().constant = !centre.constant;
  for (const auto [more_ar, more_ma] : kMoves) {
    orders.push_back(with_regular(centre, centre.p + more_ar, centre.q + more_ma));
    orders.push_back(with_seasonal(centre, centre.P + more_ar, centre.Q + more_ma));
  }
  // A lone MA term may sit on the unit circle, where scouts from other starts fall short.
  if (leads && centre.q && centre.p + centre.q > 2) orders.push_back(with_regular(centre, 0, 1));
  // A long AR or MA often stands in for a mixed model that is no neighbour of it.
  for (Index size = centre.p + centre.q - 1; leads && size <= centre.p + centre.q; ++size) {
    for (Index p = 0; p <= size; ++p) {
      const Index q = size - p;
      if (std::abs(p - centre.p) > 1 || std::abs(q - centre.q) > 1)
        orders.push_back(with_regular(centre, p, q));
    }
  }
  return orders;
}

}  // namespace

std::string_view describe(Rejection rejection) {
  constexpr std::string_view kWords[] = {
      "", "a root lies on or near the unit circle", "dropped early: it could not catch the best",
      "the optimiser did not converge", "the likelihood is not finite"};
  return kWords[static_cast<int>(rejection)];
}

double OrderSearch::Entry::handicapped() const {
  return score + kHandicap * (flaws + (optimum.termination == Termination::not_converged));
}

Rejection OrderSearch::Entry::rejection() const {
  if (optimum.termination == Termination::failed) return Rejection::failed;
  if (optimum.termination == Termination::abandoned) return Rejection::abandoned;
  if (flaws) return Rejection::unit_root;
  return optimum.termination == Termination::not_converged ? Rejection::not_converged
                                                           : Rejection::none;
}

OrderSearch::OrderSearch(Likelihood& likelihood, const SearchSpace& space)
    : likelihood_(likelihood),
      space_(space),
      screen_(likelihood, space_),
      optimiser_(likelihood),
      entry_numbers_(space.size(), -1) {
  entries_.reserve(16);
}

// The leader's score as the scouts see it, whose likelihood is not quite the exact one.
double OrderSearch::scouts_bar() const {
  if (leader_ < 0) return kInfinity;
  const Entry& leader = entries_[leader_];
  const ApproximateFit* scout = screen_.find(leader.order);
  if (!scout || !(scout->predicted_decrease < kInfinity)) return best_score();
  return scout->score + leader.handicapped() - leader.score;
}

std::pair<Order, Point> OrderSearch::best_scout() const {
  const Order best = screen_.ranking(1)[0];
  return {best, screen_.start(best)};
}

void OrderSearch::scout_further() {
  constexpr int kMostMoves = 8;
  for (int move = 0; move < kMostMoves; ++move) {
    const auto [centre, point] = best_scout();
    std::vector<Order> neighbours = neighbours_of(centre, true);
    std::erase_if(neighbours, [&](const Order& order) { return !space_.allows(order); });
    screen_.look_round(centre, {point, {}}, neighbours, screen_.find(centre)->score);
    if (best_scout().first == centre) return;
  }
}

Order OrderSearch::coarse_search() {
  const Order first = screen();
  fit_shortlist(0);
  // Should every scout have failed, white noise still has a likelihood.
  if (best_score() == kInfinity) fit_order(with_seasonal(with_regular(first, 0, 0), 0, 0));
  return first;
}

void OrderSearch::fit_shortlist(double margin) {
  for (const Order& order : screen_.ranking(kShortlist)) {
    if (screen_.find(order)->score > best_score() + kShortlistMargin) return;
    fit_order(order, margin);
  }
}

void OrderSearch::fit_order(Order order, double margin) {
  if (!space_.allows(order) || entry_of(order) >= 0) return;
  const ApproximateFit* scout = screen_.find(order);
  if (scout && scout->optimistic_score() > scouts_bar() + margin) return;
  minimise(order, screen_.start(order), kRough);
}

void OrderSearch::fit_everything() {
  racing_ = false;
  for (int turn = 0; turn <= space_.either_constant; ++turn) {
    for (Order order : space_.orders_up_to(space_.largest)) {
      order.constant ^= turn;
      minimise(order, starts().at(order), kRough / 20);
      for (const auto count : {&Order::p, &Order::q, &Order::P, &Order::Q}) {
        Order nested = order;
        nested.*count -= 1;
        if (nested.*count >= 0) climb_from(order, entry_of(nested));
      }
    }
  }
}

// Keeps the higher peak if the order was climbed before.
void OrderSearch::minimise(const Order& order, Point start, double tolerance) {
  const double cost = screen_.cost(order);
  const double abandon_above =
      racing_ && tolerance > kFine ? best_score() + kRaceMargin - cost : kInfinity;
  Entry entry{order, optimiser_.minimise(order, std::move(start), {tolerance, abandon_above})};
  entry.score = entry.optimum.value.deviance + cost;
  entry.polished = tolerance <= kFine;
  entry.flaws = unit_root_flaws(entry.optimum.point, order);
  int& index = entry_numbers_[space_.number(order)];
  if (index < 0) {
    index = static_cast<int>(entries_.size());
    entries_.push_back(std::move(entry));
  } else if (entry.polished || entry.handicapped() < entries_[index].handicapped() - tolerance) {
    entry.expanded = entries_[index].expanded && entry.score > entries_[index].score - 1;
    entries_[index] = std::move(entry);
  }
  elect();
  check_interrupt();
}

void OrderSearch::climb_from(const Order& order, Index source) {
  const Entry& entry = entries_[source];
  Point start = start_from(likelihood_, entry.order, entry.optimum.point, order);
  minimise(order, std::move(start), racing_ ? kRough : kRough / 20);
}

void OrderSearch::elect() {
  const auto rank = [&](Index i) {
    return std::pair(entries_[i].handicapped(), simplicity(entries_[i].order));
  };
  leader_ = 0;
  for (Index i = 1; i < std::ssize(entries_); ++i) {
    if (rank(i) < rank(leader_)) leader_ = i;
  }
}

void OrderSearch::expand(Index index) {
  entries_[index].expanded = true;
  const Order centre = entries_[index].order;
  std::vector<Order> neighbours = neighbours_of(centre, index == leader_);
  std::erase_if(neighbours, [&](const Order& order) { return !space_.allows(order); });
  screen_.look_round(centre, entries_[index].optimum, neighbours, scouts_bar());
  for (const Order& order : neighbours) {
    fit_order(order);
    // A larger model must reach the likelihood of the one that it contains.
    const Index tried = entry_of(order);
    if (tried >= 0 && contains(order, centre) &&
        entries_[tried].optimum.value.deviance >
            entries_[index].optimum.value.deviance + 2 * kRough)
      climb_from(order, index);
  }
}

void OrderSearch::stepwise_search() {
  fit_shortlist(kRaceMargin);
  for (;;) {
    Index next = -1;
    for (Index i = 0; i < std::ssize(entries_); ++i) {
      const Entry& entry = entries_[i];
      if (entry.expanded || !(entry.handicapped() <= best_score() + kExpandedMargin)) continue;
      if (next < 0 || entry.handicapped() < entries_[next].handicapped()) next = i;
    }
    if (next < 0) return;
    expand(next);
  }
}

// The mean is dropped only after the orders are chosen, so that they cannot depend on the level.
void OrderSearch::refine(bool mean_may_go) {
  while (!entries_[leader_].polished)
    minimise(Order(entries_[leader_].order), entries_[leader_].optimum.point, kFine);
  if (!mean_may_go) return;
  Order twin = entries_[leader_].order;
  twin.constant = false;
  climb_from(twin, leader_);
  if (const Entry& best = entries_[leader_]; !best.polished)
    minimise(twin, best.optimum.point, kFine);
}

std::vector<Candidate> OrderSearch::candidates() const {
  const Entry& best = entries_[leader_];
  const double shift = -2 * likelihood_.loglik(0, best.optimum.value.terms);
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
  for (const Order& order : screen_.ranking(kLeastListed)) {
    const double score = screen_.find(order)->score;
    if (entry_of(order) < 0 && score < kInfinity)
      list.push_back({order, score + shift, 0, Rejection::abandoned});
  }
  std::ranges::sort(list, {}, [&](const Candidate& c) {
    return std::tuple(c.order != best.order, c.rejection != Rejection::none, c.score,
                      simplicity(c.order));
  });
  return list;
}

Fit OrderSearch::best_fit() { return fit_with_errors(likelihood_, best_order(), best_optimum()); }

}  // namespace armaid
