#include "pipeline/feasible_options.hpp"

#include <cmath>

namespace armaid {
namespace {

constexpr Index kFewestDistinct = 3;
constexpr Index kLeastForEffects = 12;  // values, to choose outliers or the scale

// Whether all but one or two values are the same.
bool is_nearly_constant(const Series& x, Index observed) {
  if (observed < 2 * kFewestDistinct + 2) return false;
  for (Index guess = 0, tried = 0; tried < kFewestDistinct; ++guess) {
    if (std::isnan(x[guess])) continue;
    Index others = 0;
    for (Index t = 0; t < x.size && others < kFewestDistinct; ++t)
      others += x[t] < x[guess] || x[t] > x[guess];
    if (others < kFewestDistinct) return others > 0;
    ++tried;
  }
  return false;
}

// Whether most values are the lowest, early and late alike, as in demand for a spare part.
bool is_intermittent(const Series& x, const Survey& facts) {
  const auto rests = [&](const Series& half) {
    Index lowest = 0;
    for (Index t = 0; t < half.size; ++t) lowest += half[t] == facts.lowest;
    return 2 * lowest > half.size;
  };
  const Index middle = x.size / 2;
  return facts.lowest < facts.highest && rests(x.slice(0, middle)) &&
         rests(x.slice(middle, x.size - middle));
}

}  // namespace

IdentifyOptions feasible_options(IdentifyOptions options, const Series& x, const Survey& facts,
                                 std::vector<std::string>& notes) {
  if (options.regressors.empty() && is_nearly_constant(x, facts.observed)) {
    notes.push_back(
        "All but one or two values are the same, which is too little to model; no AR or MA term "
        "was tried.");
    options.max_p = options.max_q = options.max_P = options.max_Q = 0;
    options.max_d = options.max_D = 0;
  } else if (!options.d && options.max_d && is_intermittent(x, facts)) {
    notes.push_back("Most values are at the lowest level, so the series cannot wander: d is 0.");
    options.max_d = 0;
  }
  if (facts.first_gap >= 0) {
    notes.push_back(
        concat("Missing values: ", x.size - facts.observed,
               ". The likelihood skips them; the tests and tables see them interpolated."));
  }
  if (options.power) options.choose_log = false;
  if (options.choose_log && facts.lowest <= 0) {
    notes.push_back("The log was not tried, as some values are not positive.");
    options.choose_log = false;
  }
  const Index spare = facts.observed - std::ssize(options.regressors) -
                      options.D.value_or(0) * options.period.value_or(0);
  if (spare < kLeastForEffects && (options.outliers || options.choose_log || options.calendar)) {
    notes.push_back(concat("Outliers, the log and calendar effects are left out: they take ",
                           kLeastForEffects, " usable values."));
    options.outliers = options.choose_log = false;
    options.calendar.reset();
  }
  return options;
}

}  // namespace armaid
