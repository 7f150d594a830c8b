#include "panel/fit_rows.hpp"

#include <algorithm>
#include <cmath>

namespace armaid {
namespace {

constexpr Index Order::* kCounts[] = {&Order::p, &Order::d, &Order::q,     &Order::P,
                                      &Order::D, &Order::Q, &Order::period};

struct RunReader {
  Values rest;

  std::vector<double> take(Index count) {
    if (count < 0 || count > std::ssize(rest))
      throw std::invalid_argument("the stored model is cut short; identify the series again.");
    const Values taken = rest.first(count);
    rest = rest.subspan(count);
    return {taken.begin(), taken.end()};
  }
  Index take_whole() { return static_cast<Index>(take(1)[0]); }
};

void write_row(const Fit& fit, Criterion criterion, Output row) {
  for (Index field = kP; field <= kPeriod; ++field)
    row[field] = static_cast<double>(fit.order.*kCounts[field]);
  row[kConstant] = fit.order.constant;
  row[kMean] = fit.model.mean;
  row[kSigma2] = fit.model.sigma2;
  row[kLoglik] = fit.loglik;
  row[kScore] = fit.score(criterion);
  row[kTerms] = static_cast<double>(fit.n);
  row[kConverged] = fit.converged;
  auto next = row.begin() + kFitFields;
  for (const auto* part :
       {&fit.model.ar, &fit.model.ma, &fit.model.seasonal_ar, &fit.model.seasonal_ma})
    next = std::ranges::copy(*part, next).out;
}

Fit read_row(Values row) {
  Fit fit;
  for (Index field = kP; field <= kPeriod; ++field)
    fit.order.*kCounts[field] = static_cast<Index>(row[field]);
  fit.order.constant = row[kConstant] != 0;
  fit.loglik = row[kLoglik];
  fit.n = static_cast<Index>(row[kTerms]);
  fit.converged = row[kConverged] != 0;
  RunReader coefficients{row.subspan(kFitFields)};
  fit.model = {.ar = coefficients.take(fit.order.p),
               .ma = coefficients.take(fit.order.q),
               .seasonal_ar = coefficients.take(fit.order.P),
               .seasonal_ma = coefficients.take(fit.order.Q),
               .period = fit.order.period,
               .sigma2 = row[kSigma2],
               .mean = row[kMean]};
  return fit;
}

std::vector<double> effects_of(const Fit& fit) {
  const Design& design = fit.design;
  if (design.is_plain()) return {};
  std::vector<double> run{design.power.value_or(kUndefined)};
  const auto add = [&run](auto number) { run.push_back(static_cast<double>(number)); };
  add(design.regressors);
  add(design.calendar.months.year);
  add(design.calendar.months.month);
  add(design.calendar.months.step);
  add(design.calendar.working_days);
  add(design.calendar.easter);
  add(design.seasons.size());
  add(design.outliers.size());
  add(fit.beta.size());
  std::ranges::for_each(fit.beta, add);
  for (const FourierSeason& season : design.seasons) add(season.period);
  for (const FourierSeason& season : design.seasons) {
    add(season.harmonics.size());
    std::ranges::for_each(season.harmonics, add);
  }
  for (const Outlier& outlier : design.outliers) {
    add(static_cast<int>(outlier.kind));
    add(outlier.position);
  }
  if (fit.held.empty()) return run;
  add(fit.held.size());
  for (const Index place : fit.held) add(place - fit.order.parameters());
  for (const Transfer& transfer : design.transfers) {
    add(transfer.input);
    add(transfer.delay);
    add(transfer.first);
    for (const auto* part : {&transfer.b, &transfer.a, &transfer.initial}) {
      add(part->size());
      std::ranges::for_each(*part, add);
    }
  }
  return run;
}

}  // namespace

PanelIdentification pack_each_fit(const Panel& panel, const PanelOptions& options, Output rows,
                                  const FitTask& task, std::atomic<Index>* done, Thrown* thrown) {
  const IdentifyOptions& common = options.distinct.at(0);
  const Index width = panel.count ? std::ssize(rows) / panel.count : 0;
  std::ranges::fill(rows, kUndefined);
  std::vector<std::vector<double>> runs(panel.count);
  const auto pack_one = [&](Index index, const Series& x, Regressors regressors) {
    const IdentifyOptions& own = options.of(index);
    // A fault of the series is reported before any fault of its regressors.
    if (!regressors.empty()) validate(x.trimmed(), own.missing);
    const UsableRegressors usable(x, regressors, own.constant.value_or(true));
    Fit found = task(index, x, usable);
    write_row(found, common.criterion, rows.subspan(index * width, width));
    usable.restore(found);
    runs[index] = effects_of(found);
  };
  PanelIdentification result{.reasons = {}, .effects = {}, .effect_offsets = {0}};
  result.reasons =
      for_each_series(panel, {.past = options.regressors}, common.threads, pack_one, done, thrown);
  for (const std::vector<double>& run : runs) {
    result.effects.insert(result.effects.end(), run.begin(), run.end());
    result.effect_offsets.push_back(std::ssize(result.effects));
  }
  return result;
}

std::optional<Fit> unpacked_fit(const PanelFits& fits, Index count, Index series) {
  const Index width = std::ssize(fits.rows) / count;
  const Values row = fits.rows.subspan(series * width, width);
  if (std::isnan(row[kP])) return {};
  Fit fit = read_row(row);
  if (const auto starts = fits.effect_offsets; !starts.empty())
    read_effects(fits.effects.subspan(starts[series], starts[series + 1] - starts[series]), fit);
  return fit;
}

void read_effects(Values run, Fit& fit) {
  if (run.empty()) return;
  RunReader reader{run};
  const std::vector<double> fields = reader.take(kEffectFields);
  const auto whole = [&fields](EffectField field) { return static_cast<Index>(fields[field]); };
  Design& design = fit.design;
  if (!std::isnan(fields[kPower])) design.power = fields[kPower];
  design.regressors = whole(kRegressorCount);
  design.calendar = {.months = {.year = whole(kFirstYear),
                                .month = whole(kFirstMonth),
                                .step = whole(kMonthsAStep)},
                     .working_days = fields[kWorkingDays] != 0,
                     .easter = fields[kEaster] != 0};
  fit.beta = reader.take(whole(kBetaCount));
  for (const double period : reader.take(whole(kSeasonCount))) {
    const std::vector<double> harmonics = reader.take(reader.take_whole());
    design.seasons.push_back({.period = period, .harmonics = {harmonics.begin(), harmonics.end()}});
  }
  for (Index outlier = 0; outlier < whole(kOutlierCount); ++outlier) {
    const auto kind = static_cast<OutlierKind>(reader.take_whole());
    design.outliers.push_back({.kind = kind, .position = reader.take_whole()});
  }
  if (reader.rest.empty()) return;
  for (const double input : reader.take(reader.take_whole()))
    fit.held.push_back(fit.order.parameters() + static_cast<Index>(input));
  while (!reader.rest.empty()) {
    Transfer& transfer = design.transfers.emplace_back();
    transfer.input = reader.take_whole();
    transfer.delay = reader.take_whole();
    transfer.first = reader.take_whole();
    for (auto* part : {&transfer.b, &transfer.a, &transfer.initial})
      *part = reader.take(reader.take_whole());
  }
}

}  // namespace armaid
