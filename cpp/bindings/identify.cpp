#include "armaid/select/box_cox.hpp"
#include "armaid/select/diagnosis.hpp"
#include "armaid/select/seasonality.hpp"
#include "request.hpp"

namespace armaid::bindings {
namespace {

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

py::object difference_record(const DifferenceScore& best) {
  return record("DifferenceScoreRecord", {{"order", regular_part(best.order)},
                                          {"seasonal_order", seasonal_part(best.order)},
                                          {"constant", best.order.constant},
                                          {"score", best.score}});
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

// Most callers read only the fit, so the rest stays in a capsule until `details` converts it.
py::object identify_series(py::handle given) {
  SeriesRequest request(given, "x");
  request.options.diagnose = false;  // the façade asks when its user does
  const TransferSearch search = transfer_search_of(given, field(given, "options"));
  TransferIdentification whole =
      released([&] { return identify_transfer(request.series, search, request.options); });
  auto owner = std::make_unique<Identification>(std::move(whole.best));
  const py::capsule rest(owner.get(),
                         [](void* owned) { delete static_cast<Identification*>(owned); });
  const Identification& found = *owner.release();
  return record("IdentificationRecord", {{"fit", record_of(found.fit)},
                                         {"period", found.period},
                                         {"feedback", whole.feedback},
                                         {"rest", rest}});
}

py::object details_of(const py::capsule& rest) {
  const Identification& found = *rest.get_pointer<Identification>();
  return record("DetailsRecord", {{"candidates", converted(found.candidates, candidate_record)},
                                  {"evidence", evidence_record(found.evidence)}});
}

py::object diagnose_fit(py::handle given, Index period, py::handle given_options) {
  ModelWithData model(given);
  model.fit.n = field<Index>(field(given, "fit"), "n");
  model.fit.loglik = field<double>(field(given, "fit"), "loglik");
  IdentifyOptions options = options_of(given_options);
  options.regressors = model.regressors;
  const Diagnosis found = released([&] { return diagnose(model.x, model.fit, period, options); });
  return record("DiagnosisRecord",
                {{"hints", converted(found.hints, hint_record)}, {"notes", found.notes}});
}

py::object box_cox_record(const Series& x, const std::vector<double>& powers, bool yule_walker,
                          double deviations, int threads) {
  const auto profile = released([&] { return box_cox_profile(x, powers, yule_walker, threads); });
  const BoxCoxEstimate estimate = box_cox_estimate(profile, powers, deviations);
  return record("BoxCoxRecord", {{"lam", estimate.power},
                                 {"interval", py::make_tuple(estimate.low, estimate.high)},
                                 {"loglik", frozen(profile.loglik)},
                                 {"orders", frozen(profile.orders)}});
}

}  // namespace

void bind_identify(py::module_& module) {
  module.def("identify", &identify_series);
  module.def("details", &details_of);
  module.def("diagnose", &diagnose_fit);
  module.def("constant_regressors", [](const Series& x, py::handle regressors) {
    return constant_regressors(x, RegressorViews(regressors));
  });
  module.def("follows_wall_clock", [](const py::array& x, const py::array& positions, Index steps) {
    return follows_wall_clock(view(x), view<Index>(positions), steps);
  });
  module.def("box_cox", &box_cox_record);
  module.def("box_cox_transform", [](const Series& x, double power) {
    return adopted(released([&] { return box_cox_transform(x, power); }));
  });
}

}  // namespace armaid::bindings
