#include "armaid/select/averages.hpp"
#include "armaid/select/backtest.hpp"
#include "armaid/select/mixture.hpp"
#include "panel.hpp"

namespace armaid::bindings {
namespace {

using Vector = std::vector<double>;

py::object chosen_mixture(const Series& values, py::handle given, py::handle regressors) {
  const RegressorViews columns(regressors);
  IdentifyOptions options = options_of(given);
  options.regressors = columns;
  Series y = values;
  y.name = "y";
  const Mixture mixture = released([&] { return choose_mixture(y, options); });
  const auto member_record = [](const Member& member) {
    return record("MemberRecord", {{"fit", record_of(member.fit)}, {"weight", member.weight}});
  };
  return record("MixtureRecord", {{"members", converted(mixture.members, member_record)},
                                  {"periods", mixture.periods},
                                  {"notes", mixture.notes},
                                  {"first", mixture.first}});
}

Mixture mixture_of(py::handle given) {
  Mixture mixture{
      .members = {}, .periods = {}, .notes = {}, .first = field<Index>(given, "_first")};
  for (const py::handle member : field(given, "members")) {
    Fit fit = fit_of(member, field(member, "_design"));
    fit.n = field<Index>(member, "n");
    mixture.members.push_back({.fit = std::move(fit), .weight = field<double>(member, "weight")});
  }
  return mixture;
}

// Of the steps after the series, or for a horizon of 0 of its own values.
py::object outlook_of_mixture(const Series& values, py::handle given, py::handle regressors,
                              Index horizon) {
  const RegressorViews columns(regressors);
  const Mixture mixture = mixture_of(given);
  Series y = values;
  y.name = "y";
  const Outlook found = released([&] {
    return horizon ? outlook(y, mixture, horizon, columns) : one_step_outlook(y, mixture, columns);
  });
  const auto component_record = [](const Component& component) {
    return record("ComponentRecord", {{"weight", component.weight},
                                      {"power", component.power},
                                      {"freedom", component.freedom},
                                      {"centres", frozen(component.centres)},
                                      {"scales", frozen(component.scales)}});
  };
  return record("OutlookRecord", {{"components", converted(found.components, component_record)},
                                  {"lowest", found.lowest},
                                  {"highest", found.highest}});
}

py::object quantiles_of_outlook(py::handle given, const py::array& probabilities) {
  Outlook found{.components = {},
                .lowest = field<double>(given, "lowest"),
                .highest = field<double>(given, "highest")};
  Index steps = 0;
  for (const py::handle component : field(given, "components")) {
    const Values centres = view(field<py::array>(component, "centres"));
    const Values scales = view(field<py::array>(component, "scales"));
    if (found.components.empty()) steps = std::ssize(centres);
    if (std::ssize(centres) != steps || std::ssize(scales) != steps)
      throw py::value_error("Each component needs a centre and a scale for each step.");
    found.components.push_back({.weight = field<double>(component, "weight"),
                                .power = field<std::optional<double>>(component, "power"),
                                .freedom = field<Index>(component, "freedom"),
                                .centres = Vector(centres.begin(), centres.end()),
                                .scales = Vector(scales.begin(), scales.end())});
  }
  const Values wanted = view(probabilities);
  const Fresh out({std::ssize(wanted), steps});
  released([&] {
    for (Index row = 0; row < std::ssize(wanted); ++row)
      quantiles(found, wanted[row], out.span.subspan(row * steps, steps));
  });
  return out.array;
}

py::object averages_of_many(py::handle batch, const py::list& distinct, const py::array& which,
                            py::handle past, py::handle future, Index horizon,
                            const py::array& probabilities, py::handle progress) {
  const Panel panel = ragged_panel(batch);
  const RegressorViews before(past), after(future);
  PanelOptions options = panel_options(panel, distinct, which);
  options.regressors = before;
  const Values wanted = view(probabilities);
  const Fresh out({panel.count, std::ssize(wanted), horizon});
  const Reasons reasons = released_with_progress(progress, [&](std::atomic<Index>* done) {
    return average_many(panel, options, after, wanted, out.span, done);
  });
  return record("AveragesRecord", {{"quantiles", out.array}, {"reasons", reasons}});
}

py::array table_of_scores(std::span<const BacktestScores> rows) {
  Vector cells;
  for (const BacktestScores& row : rows)
    cells.insert(cells.end(), {row.mase, row.naive_mase, row.coverage, row.msis});
  return frozen(cells, {std::ssize(rows), 4});
}

py::object backtest_of_many(py::handle batch, const py::list& distinct, const py::array& which,
                            py::handle regressors, py::handle given, py::handle progress) {
  const Panel panel = ragged_panel(batch);
  const RegressorViews columns(regressors);
  PanelOptions options = panel_options(panel, distinct, which);
  options.regressors = columns;
  const BacktestPlan plan{.horizon = field<Index>(given, "horizon"),
                          .windows = field<Index>(given, "windows"),
                          .step = field<Index>(given, "step"),
                          .refit = field<bool>(given, "refit"),
                          .level = field<double>(given, "level")};
  Backtest test = released_with_progress(
      progress, [&](std::atomic<Index>* done) { return backtest(panel, options, plan, done); });
  return record("BacktestRecord", {{"origins", frozen(test.origins)},
                                   {"actual", adopted(std::move(test.actual))},
                                   {"mean", adopted(std::move(test.median))},
                                   {"lower", adopted(std::move(test.lower))},
                                   {"upper", adopted(std::move(test.upper))},
                                   {"naive", adopted(std::move(test.naive))},
                                   {"overall", table_of_scores({&test.overall, 1})},
                                   {"by_step", table_of_scores(test.by_step)},
                                   {"by_series", table_of_scores(test.by_series)},
                                   {"reasons", test.reasons}});
}

}  // namespace

void bind_forecast(py::module_& module) {
  module.def("choose_mixture", &chosen_mixture);
  module.def("outlook", &outlook_of_mixture);
  module.def("quantiles", &quantiles_of_outlook);
  module.def("average_many", &averages_of_many);
  module.def("backtest", &backtest_of_many);
}

}  // namespace armaid::bindings
