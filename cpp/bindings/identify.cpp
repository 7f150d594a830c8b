#include "identify.hpp"

#include "armaid/select/box_cox.hpp"
#include "armaid/select/diagnosis.hpp"

namespace armaid::bindings {
namespace {

Criterion criterion_of(std::string_view name) {
  if (name == "aic") return Criterion::aic;
  return name == "aicc" ? Criterion::aicc : Criterion::bic;
}

py::object candidate_record(const Candidate& candidate) {
  return record("CandidateRecord", {{"order", regular_part(candidate.order)},
                                    {"seasonal_order", seasonal_part(candidate.order)},
                                    {"constant", candidate.order.constant},
                                    {"score", candidate.score},
                                    {"weight", candidate.weight},
                                    {"rejected", describe(candidate.rejection)}});
}

py::object step_record(const DifferenceStep& step) {
  return record("StepRecord",
                {{"d", step.d}, {"kpss", record_of(step.kpss)}, {"adf", record_of(step.adf)}});
}

py::object hint_record(const Hint& hint) {
  return record("HintRecord", {{"method", hint.method}, {"p", hint.p}, {"q", hint.q}});
}

py::object difference_record(const DifferenceScore& rival) {
  return record("DifferenceScoreRecord", {{"order", regular_part(rival.order)},
                                          {"seasonal_order", seasonal_part(rival.order)},
                                          {"constant", rival.order.constant},
                                          {"score", rival.score}});
}

py::object evidence_record(const Evidence& evidence) {
  return record("EvidenceRecord",
                {{"period", evidence.period},
                 {"D", evidence.D},
                 {"d", evidence.d},
                 {"seasonal_strength", evidence.seasonal_strength},
                 {"steps", converted(evidence.steps, step_record)},
                 {"hints", converted(evidence.hints, hint_record)},
                 {"notes", evidence.notes},
                 {"differences", converted(evidence.differences, difference_record)},
                 {"log_gain", evidence.log_gain}});
}

py::object identified(const Series& x, py::handle given, py::handle regressors) {
  const RegressorViews columns(regressors);
  IdentifyOptions options = options_of(given);
  options.regressors = columns;
  options.diagnose = false;  // the façade asks when its user does
  auto found = std::make_unique<Identification>(released([&] { return identify(x, options); }));
  const py::capsule rest(found.get(),
                         [](void* held) { delete static_cast<Identification*>(held); });
  const Identification& held = *found.release();
  return record("IdentificationRecord",
                {{"fit", record_of(held.fit)}, {"period", held.period}, {"rest", rest}});
}

py::object details_of(const py::capsule& rest) {
  const Identification& found = *rest.get_pointer<Identification>();
  return record("DetailsRecord", {{"candidates", converted(found.candidates, candidate_record)},
                                  {"evidence", evidence_record(found.evidence)}});
}

py::object diagnosed(py::handle run, Index period, py::handle given) {
  const Series x = series_of(field<py::array>(run, "x"));
  const RegressorViews columns(field(run, "regressors"));
  IdentifyOptions options = options_of(given);
  options.regressors = columns;
  Fit fit = fit_of(field(run, "fit"), field(run, "design"));
  fit.n = field<Index>(field(run, "fit"), "n");
  fit.loglik = field<double>(field(run, "fit"), "loglik");
  const Diagnosis found = released([&] { return diagnose(x, fit, period, options); });
  return record("DiagnosisRecord",
                {{"hints", converted(found.hints, hint_record)}, {"notes", found.notes}});
}

}  // namespace

IdentifyOptions options_of(py::handle options) {
  const py::object calendar = field(options, "calendar");
  return {.period = field<std::optional<Index>>(options, "period"),
          .d = field<std::optional<Index>>(options, "d"),
          .D = field<std::optional<Index>>(options, "D"),
          .constant = field<std::optional<bool>>(options, "constant"),
          .max_p = field<Index>(options, "max_p"),
          .max_q = field<Index>(options, "max_q"),
          .max_P = field<Index>(options, "max_P"),
          .max_Q = field<Index>(options, "max_Q"),
          .max_d = field<Index>(options, "max_d"),
          .max_D = field<Index>(options, "max_D"),
          .criterion = criterion_of(field<std::string>(options, "criterion")),
          .exhaustive = field<bool>(options, "exhaustive"),
          .missing = missing_of(field<std::string>(options, "missing") == "skip"),
          .threads = thread_count(field<int>(options, "threads")),
          .power = field<std::optional<double>>(options, "power"),
          .choose_log = field<bool>(options, "choose_log"),
          .outliers = field<bool>(options, "outliers"),
          .calendar = calendar.is_none() ? std::nullopt : std::optional(months_of(calendar)),
          .proposed_periods = field<std::vector<double>>(options, "proposed_periods"),
          .periods = field<std::vector<double>>(options, "periods"),
          .all_periods = field<bool>(options, "all_periods")};
}

void bind_identify(py::module_& module) {
  module.def("identify", &identified);
  module.def("details", &details_of);
  module.def("diagnose", &diagnosed);
  module.def("box_cox_profile", [](const Series& x, const std::vector<double>& powers,
                                   bool yule_walker, int threads) {
    const auto profile = released([&] { return box_cox_profile(x, powers, yule_walker, threads); });
    return py::make_tuple(frozen(profile.loglik), frozen(profile.orders));
  });
  module.def("box_cox_transform", [](const Series& x, double power) {
    return adopted(released([&] { return box_cox_transform(x, power); }));
  });
}

}  // namespace armaid::bindings
