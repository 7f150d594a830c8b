#include "select/entrants.hpp"

#include <algorithm>

#include "armaid/model/forecast.hpp"
#include "model/estimates.hpp"
#include "select/effects.hpp"
#include "select/search.hpp"
#include "select/shapes.hpp"

namespace armaid {
namespace {

using Vector = std::vector<double>;

constexpr Index kLeastForExactness = 4;  // differences

// A response less the shapes of some seasons, which are taken from its errors under `effects`.
class Adjusted {
 public:
  Adjusted(const Response& y, const Fit& effects, const SeasonalForm& form)
      : storage_(y.first + y.values.size, kUndefined) {
    Vector rest = Errors(y, effects).values.to_vector();
    for (Index t = 0; t < y.values.size; ++t) storage_[y.first + t] = y.values[t];
    // A seasonal difference takes whatever repeats at its period, and leaves it no shape.
    if (form.D && !form.shapes.empty())
      subtract(rest, seasonal_shape(rest, y.first, static_cast<double>(form.period)).values);
    for (const double period : form.shapes) {
      const bool nested = form.D && std::fmod(period, form.period) == 0;
      const Index spared = nested ? std::llround(period / form.period) : 0;
      Shape shape = seasonal_shape(rest, y.first, period, spared);
      if (shape.beta.empty()) continue;
      subtract(rest, shape.values);
      subtract(Output(storage_).subspan(y.first), shape.values);
      seasons_.push_back(std::move(shape.season));
      beta_.insert(beta_.end(), shape.beta.begin(), shape.beta.end());
    }
    Series x(storage_);
    x.name = y.values.name;
    regressors_ = first_rows(y.regressors, x.size);
    response_.emplace(x, std::nullopt, regressors_);
  }

  const Response& response() const { return *response_; }

  // From a fit of what is left to one of the whole.
  void restore(Fit& fit) const {
    fit.design.seasons = seasons_;
    fit.beta.insert(fit.beta.end() - std::ssize(fit.design.outliers), beta_.begin(), beta_.end());
  }

 private:
  static void subtract(Output from, const Vector& values) {
    std::ranges::transform(from, values, from.begin(), std::minus{});
  }

  Vector storage_, beta_;
  std::vector<Series> regressors_;
  std::vector<FourierSeason> seasons_;
  std::optional<Response> response_;
};

// The regressors, calendar effects and outliers, under a pilot model with the form's seasons.
Fit shared_effects(const Response& y, const SeasonalForm& form, IdentifyOptions options) {
  if (y.regressors.empty() && !options.outliers && !options.calendar) return {};
  const Seasons seasons{.period = std::max<Index>(form.period, 1)};
  options.period = seasons.period;
  options.max_p = options.max_q = 2;
  options.max_P = options.max_Q = options.max_d = 1;
  const auto piloted = [&](const Response& of) {
    Evidence unread;
    const Fit start = first_draft(of, first_design(of, seasons, options), options).fit;
    return pilot(of, start, tested_differencing(of, start, options, unread), options);
  };
  const bool shaped = !y.regressors.empty() && !form.shapes.empty();
  const Adjusted adjusted(y, shaped ? piloted(y).fit : Fit{}, form);
  const Response& rest = adjusted.response();
  return with_revised_effects(rest, piloted(rest), seasons, options).fit;
}

// The search among the orders of one form under one differencing.
class Heat {
 public:
  Heat(const Response& y, const Fit& effects, const Differencing& by, Index given)
      : y_(y),
        effects_(effects),
        by_(by),
        given_(given),
        errors_(y, effects),
        likelihood_(errors_.values, by, Method::ml, 1) {}

  // After one difference both a drift and none have their say, as the past cannot tell whether a
  // trend will last.
  std::vector<Draft> drafts() {
    const Index differences = by_.d + by_.D;
    Order bare{.d = by_.d, .D = by_.D, .period = by_.period, .constant = differences < 2};
    if (likelihood_.is_constant()) {
      if (by_.lost() && likelihood_.size() < kLeastForExactness) return {};
      bare.constant = !by_.lost() || !likelihood_.is_zero();
      return {{.fit = exact_fit(likelihood_, bare)}};
    }
    Search search(likelihood_, space_around(bare));
    Order order = search.sketch();
    order.Q = std::max(order.Q, by_.D * largest_.Q);
    search.fit_order(order);
    // Exponential smoothing, or about a mean its stationary kin, is seldom far from the best.
    order.p = std::min<Index>(by_.d == 0, largest_.p);
    order.q = std::min<Index>(1, largest_.q);
    search.fit_order(order);
    if (0) search.close_in();
    if (search.best_score() == kInfinity) return {};

    order = search.best_order();
    std::vector<Draft> found{draft_at(order, search.best_peak())};
    if (differences != 1) return found;
    order.constant = false;
    Point start = search.best_peak().point;
    for (double& value : start) value = std::clamp(value, -0.95, 0.95);
    start.back() = likelihood_.start_mean(false);
    const Peak peak = Optimiser(likelihood_).climb(order, std::move(start), {kRoughly});
    if (peak.outcome != Outcome::failed) found.push_back(draft_at(order, peak));
    return found;
  }

  // With the shared effects, of which the caller's are estimated again under its own model.
  std::optional<Fit> with_effects(Draft draft) const {
    if (!y_.regressors.empty() && !draft.is_exact()) {
      if (!has_independent_regressors(y_, draft.fit.order)) return {};
      draft = refit(y_, effects_.design, draft.fit.order, std::move(draft.point));
      return draft.has_failed() ? std::nullopt : std::optional(draft.fit);
    }
    draft.fit.design = effects_.design;
    draft.fit.beta = effects_.beta;
    return draft.fit;
  }

  // The likelihood of the later values is that of all of them over that of the first.
  Innovations head_of(const Fit& fit) const {
    if (given_ <= by_.lost() || fit.loglik == kInfinity) return {{}, 0, 0};
    const Fit of_errors{.order = fit.order, .model = fit.model};
    return innovations(Errors(y_, fit).values.slice(0, given_), of_errors);
  }

 private:
  SearchSpace space_around(const Order& bare) {
    constexpr Index kValuesPerTerm = 10;
    const Index n = likelihood_.size() - effects_.design.columns();
    const Index most = std::max<Index>(n / kValuesPerTerm, n >= 6);
    largest_ = bare;
    largest_.p = std::min<Index>(most, 3);
    largest_.q = std::min<Index>(most, 2);
    largest_.Q = by_.period && n > by_.period + 1;
    largest_.P = largest_.Q && !by_.D;
    return {
        .largest = largest_, .most_coefficients = most + largest_.Q, .criterion = Criterion::aicc};
  }

  Draft draft_at(const Order& order, const Peak& peak) const {
    return {.fit = likelihood_.fit_at(order, peak.point, peak.slope), .point = peak.point};
  }

  const Response& y_;
  const Fit& effects_;
  const Differencing by_;
  const Index given_;
  const Errors errors_;
  Likelihood likelihood_;
  Order largest_;
};

}  // namespace

std::vector<Entrant> entrants(const Response& y, const std::vector<SeasonalForm>& forms,
                              Index given, const IdentifyOptions& options) {
  const Fit effects = shared_effects(y, forms[forms.size() > 1], options);
  const Index observed = survey(y.values).observed;
  std::vector<Entrant> found;
  for (const SeasonalForm& form : forms) {
    const Adjusted adjusted(y, effects, form);
    // Two differences of a log let its growth rate wander, which explodes.
    const Index most_d = form.period || y.power || observed < 12 ? 1 : 2;
    for (Index d = 0; d <= most_d && d < observed; ++d) {
      Heat heat(adjusted.response(), effects, {.d = d, .D = form.D, .period = form.period}, given);
      for (Draft& draft : heat.drafts()) {
        std::optional<Fit> fit = heat.with_effects(std::move(draft));
        if (!fit) continue;
        const Innovations head = heat.head_of(*fit);
        adjusted.restore(*fit);
        fit->design.power = y.power;
        if (fit->loglik == kInfinity) return {{.fit = *fit, .score = -kInfinity}};
        const Index outliers = std::ssize(fit->design.outliers);
        const double cost =
            penalty(Criterion::aicc, fit->parameters() + 3 * outliers, fit->n - head.n);
        found.push_back({.fit = *fit, .score = cost - 2 * (fit->loglik - head.loglik)});
      }
    }
  }
  return found;
}

}  // namespace armaid
