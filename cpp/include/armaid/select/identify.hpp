// From a raw series to a seasonal ARIMA order, with the evidence for it.
#pragma once

#include <optional>

#include "armaid/model/fit.hpp"
#include "armaid/regression/unit_root.hpp"
#include "armaid/select/bounds.hpp"

namespace armaid {

// What is left empty is chosen from the data. A period of 1 means none.
struct IdentifyOptions {
  std::optional<Index> period, d, D;
  std::optional<bool> constant;
  Index max_p = 5, max_q = 5, max_P = 2, max_Q = 2, max_d = 2, max_D = 1;
  Criterion criterion = Criterion::bic;
  bool exhaustive = false;
  Missing missing = Missing::raise;
  int threads = 0;

  Regressors regressors{};
  std::optional<double> power{};  // a given transform
  bool choose_log = false;        // the level or the log, by likelihood
  bool outliers = false;
  std::optional<Months> calendar{};  // to test working days and Easter

  // If `period` is empty: the seasons that the dates make plausible, with the customary one first.
  // The data choose among them, and where they show none the first is the period.
  std::vector<double> proposed_periods{};
  // If `period` is empty: several given seasons. One is the ARIMA's, the rest are Fourier terms.
  std::vector<double> periods{};
  // If both are empty: every season that the data show, among those proposed if there are any.
  bool all_periods = false;

  // Whether to add the hints and notes of diagnosis.hpp to the evidence, and to weigh the
  // candidates as in weights.hpp.
  bool diagnose = true;

  // Whether to correct the criterion and the standard errors for a variance that changes over time.
  // The candidates' scores then differ from the chosen one's by the corrected amounts.
  bool robust = false;

  // Only a mixture reads the rest.
  SeriesBounds bounds{};
  std::optional<Dates> dates{};  // to find outliers that recur
};

// A candidate is `repeated` if a better one differs from it only in the constant.
enum class Rejection { none, unit_root, abandoned, not_converged, failed, repeated };
std::string_view describe(Rejection rejection);

struct Candidate {
  Order order;
  double score;  // the criterion; for an abandoned fit, as far as it got
  // With `diagnose` it is as in weights.hpp. Without, it is exp(-score / 2), normalised over the
  // few exact fits that were not rejected, which overstates the best one's chance.
  double weight;
  Rejection rejection;
};

// The tests of the series after `d` ordinary differences.
struct DifferenceStep {
  Index d;
  TestResult kpss, adf;
};

// The first choice of one way of reading the differenced series; (P, Q) for the seasonal PACF.
struct Hint {
  std::string_view method;
  Index p, q;
  bool is_clear = true;  // as in PatternReading
};

// The best model that was found with these differences. The scores are of the same observations.
struct DifferenceScore {
  Order order;
  double score;
};

struct Evidence {
  std::string period, D, d;  // what decided each
  double seasonal_strength = kUndefined;
  std::vector<DifferenceStep> steps;
  std::vector<Hint> hints;
  std::vector<std::string> notes;
  std::vector<DifferenceScore> differences{};  // the tests' choice first; empty if no other ran
  double log_gain = kUndefined;                // the fall in -2 log L from the level to the log
};

struct Identification {
  Fit fit;       // with the transform, the outliers and the other effects in its design
  Index period;  // even where the chosen order has no seasonal part
  std::vector<Candidate> candidates;  // the chosen one first, the rejected ones last
  Evidence evidence;
  Order largest{};       // of the grid that was searched
  double inflation = 1;  // by which the candidates' gains in likelihood were divided

  // Every season in the model: the ARIMA's, if it has a seasonal part, and the Fourier terms'.
  std::vector<double> periods() const;
};

Identification identify(const Series& x, const IdentifyOptions& options = {});

// Returns the places of the regressors that do not vary where both they and x have values. A model
// of x cannot show their effects, so leave them out of `identify`.
std::vector<Index> constant_regressors(const Series& x, Regressors regressors);

}  // namespace armaid
