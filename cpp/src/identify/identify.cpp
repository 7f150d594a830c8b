#include "armaid/select/identify.hpp"

#include <algorithm>

#include "armaid/select/diagnosis.hpp"
#include "identify/caveats.hpp"
#include "identify/model_selection.hpp"
#include "pipeline/feasible_options.hpp"
#include "pipeline/season_choice.hpp"

namespace armaid {
namespace {

void require_length(const Series& x, Index observed, const IdentifyOptions& options) {
  const Index needed = options.d.value_or(0) + options.D.value_or(0) * options.period.value_or(0) +
                       std::ssize(options.regressors) + 3;
  if (observed < needed) {
    x.reject(concat("is too short: this needs at least ", needed, " observations, but it has ",
                    observed, "; pass a longer series."));
  }
}

void add_diagnosis(const Diagnosis& found, Evidence& evidence) {
  evidence.hints.insert(evidence.hints.end(), found.hints.begin(), found.hints.end());
  evidence.notes.insert(evidence.notes.end(), found.notes.begin(), found.notes.end());
}

void drop_idle_periods(Identification& result) {
  const auto drop = [](Order& order) {
    if (order.P + order.D + order.Q == 0) order.period = 0;
  };
  for (Candidate& candidate : result.candidates) drop(candidate.order);
  for (DifferenceScore& entry : result.evidence.differences) drop(entry.order);
  drop(result.fit.order);
  result.fit.model.period = result.fit.order.period;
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
  const Survey facts = validate(x.trimmed(), requested.missing);
  require_length(x, facts.observed, requested);
  std::vector<std::string> notes;
  IdentifyOptions options = feasible_options(requested, x.trimmed(), facts, notes);
  const Response y(x, options.power, options.regressors);
  const Seasons seasons = choose_seasons(y, options, notes);
  options.period = seasons.period;
  if (options.D.value_or(0) > 0 && options.period.value_or(1) < 2) {
    throw std::invalid_argument(
        concat("D=", *options.D, " needs a period; pass period=2 or more."));
  }
  require_length(x, facts.observed, options);

  Identification result = analysed(x, seasons, options);
  auto& all_notes = result.evidence.notes;
  all_notes.insert(all_notes.begin(), notes.begin(), notes.end());
  note_caveats(result.fit, all_notes);
  drop_idle_periods(result);
  if (options.diagnose)
    add_diagnosis(diagnose(x, result.fit, result.period, requested), result.evidence);
  return result;
}

}  // namespace armaid
