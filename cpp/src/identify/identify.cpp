// The pipeline's ending for identification: the one best model, with the evidence for it.
#include "armaid/select/identify.hpp"

#include <algorithm>
#include <cmath>

#include "armaid/select/diagnosis.hpp"
#include "estimation/regression_fit.hpp"
#include "identify/caveats.hpp"
#include "identify/fixed_differencing_search.hpp"
#include "identify/model_selection.hpp"
#include "pipeline/imputation.hpp"
#include "pipeline/prepared_series.hpp"

namespace armaid {
namespace {

// The search runs on the imputed series, and its choice is then fitted to the true one. Nothing if
// that fit fails.
std::optional<Identification> select_on_imputed(const PreparedSeries& prepared) {
  const Series& x = prepared.x;
  const IdentifyOptions& options = prepared.options;
  Identification result = select_model(*prepared.imputed, prepared.seasons, options);
  const auto is_spike_in_gap = [&](const Outlier& outlier) {
    return outlier.kind == OutlierKind::spike && std::isnan(x[outlier.position]);
  };
  std::erase_if(result.fit.design.outliers, is_spike_in_gap);

  const StoppingRule rule = rule_across_gaps(prepared.facts, x.trimmed().size,
                                             options.period.value_or(1), result.fit.order);
  const auto exact = fit_from(result.fit, x, options.regressors, options.threads, rule);
  if (!exact) return {};
  result.fit = *exact;
  realign_candidates(result, options.criterion);
  return result;
}

Identification best_model(const PreparedSeries& prepared) {
  if (prepared.imputed) {
    if (std::optional<Identification> result = select_on_imputed(prepared))
      return *std::move(result);
  }
  return select_model(prepared.x, prepared.seasons, prepared.options);
}

void drop_unused_periods(Identification& result) {
  for (Candidate& candidate : result.candidates) drop_unused_period(candidate.order);
  for (DifferenceScore& entry : result.evidence.differences) drop_unused_period(entry.order);
  drop_unused_period(result.fit);
}

void add_diagnosis(const Diagnosis& found, Evidence& evidence) {
  evidence.hints.insert(evidence.hints.end(), found.hints.begin(), found.hints.end());
  evidence.notes.insert(evidence.notes.end(), found.notes.begin(), found.notes.end());
}

}  // namespace

std::vector<double> Identification::periods() const {
  std::vector<double> all;
  if (fit.order.period > 1) all.push_back(static_cast<double>(fit.order.period));
  for (const FourierSeason& season : fit.design.seasons) all.push_back(season.period);
  std::ranges::sort(all);
  return all;
}

Identification identify(const Series& x, const IdentifyOptions& requested) {
  const PreparedSeries prepared(x, requested, Ending::best_model);
  Identification result = best_model(prepared);
  drop_unused_periods(result);

  std::vector<std::string>& notes = result.evidence.notes;
  notes.insert(notes.begin(), prepared.notes.begin(), prepared.notes.end());
  note_caveats(result.fit, notes);
  if (requested.diagnose)
    add_diagnosis(diagnose(x, result.fit, result.period, requested), result.evidence);
  return result;
}

}  // namespace armaid
