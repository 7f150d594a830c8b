// From a raw series to a seasonal ARIMA order, with the evidence for it.
#pragma once

#include <optional>

#include "armaid/model/fit.hpp"
#include "armaid/regression/unit_root.hpp"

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
};

enum class Rejection { none, unit_root, abandoned, not_converged, failed };
std::string_view describe(Rejection rejection);

struct Candidate {
  Order order;
  double score;   // the criterion; for an abandoned climb, as far as it got
  double weight;  // exp(-score / 2), normalised over those not rejected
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
};

struct Evidence {
  std::string period, D, d;  // what decided each
  double seasonal_strength = kUndefined;
  std::vector<DifferenceStep> steps;
  std::vector<Hint> hints;
  std::vector<std::string> notes;
};

struct Identification {
  Fit fit;
  Index period;                       // even where the chosen order has no seasonal part
  std::vector<Candidate> candidates;  // the chosen one first, the rejected ones last
  Evidence evidence;
};

Identification identify(const Series& x, const IdentifyOptions& options = {});

}  // namespace armaid
