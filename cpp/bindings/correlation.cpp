#include "armaid/correlation/acf.hpp"
#include "armaid/correlation/filter.hpp"
#include "armaid/correlation/levinson.hpp"
#include "common.hpp"

namespace armaid::bindings {
namespace {

// `engine(read, size, max_lag)` returns the lagged products; `read(first, z)` fills z.
SumOptions sum_options(int threads, py::handle engine) {
  SumOptions options{thread_count(threads), false, {}};
  if (engine.is_none()) return options;
  options.engine = [engine](const Reader& read, Index size, Output products) {
    const py::gil_scoped_acquire gil;
    const py::cpp_function reader([&read](Index first, py::array z) {
      const Output target(static_cast<double*>(z.mutable_data()), view(z).size());
      const py::gil_scoped_release no_gil;
      read(first, target);
    });
    const py::array result = engine(reader, size, products.size() - 1);
    std::ranges::copy(view(result).first(products.size()), products.begin());
  };
  return options;
}

py::tuple sample_acf(const py::array& x, std::string_view name, Index max_lag, bool covariances,
                     bool skip, int threads, py::handle engine) {
  const AcfOptions options{covariances, missing_of(skip), sum_options(threads, engine)};
  if (x.ndim() == 1) {
    const Series series = series_of(x, name);
    const Fresh out({max_lag + 1});
    const Sample sample = released([&] { return acf(series, options, out.span); });
    return py::make_tuple(out.array, sample.observed, sample.variance);
  }
  const Panel panel = panel_of(x, name);
  const Fresh out({panel.count, max_lag + 1}), variances({panel.count});
  const Fresh<Index> observed({panel.count});
  released([&] { acf(panel, options, out.span, observed.span, variances.span); });
  return py::make_tuple(out.array, observed.array, variances.array);
}

Index shortest_span(const py::array& x) {
  if (x.ndim() == 1) return series_of(x).trimmed().size;
  const Panel panel = panel_of(x, "x");
  Index shortest = panel.length;
  for (Index row = 0; row < panel.count; ++row)
    shortest = std::min(shortest, panel[row].trimmed().size);
  return shortest;
}

using Pairs = std::vector<std::pair<double, double>>;

py::dict state_of(const LagSums& sums) {
  const auto parts_of = [](const std::vector<DoubleDouble>& values) {
    Pairs pairs;
    for (const auto& value : values) pairs.emplace_back(value.hi, value.lo);
    return pairs;
  };
  return py::dict("length"_a = sums.length, "first_seen"_a = sums.first_seen,
                  "last_seen"_a = sums.last_seen, "first_gap"_a = sums.first_gap,
                  "centre"_a = sums.frame.centre, "exponent"_a = sums.frame.exponent,
                  "products"_a = parts_of(sums.products), "ends"_a = parts_of(sums.ends),
                  "pairs"_a = sums.pairs, "head"_a = sums.head, "tail"_a = sums.tail);
}

LagSums from_state(Index length, Index first_seen, Index last_seen, Index first_gap, double centre,
                   int exponent, const Pairs& products, const Pairs& ends,
                   std::vector<double> pairs, std::vector<double> head, std::vector<double> tail) {
  LagSums sums;
  sums.length = length;
  sums.first_seen = first_seen;
  sums.last_seen = last_seen;
  sums.first_gap = first_gap;
  sums.frame = {centre, exponent};
  sums.products.clear();
  sums.ends.clear();
  for (const auto& [hi, lo] : products) sums.products.emplace_back(hi, lo);
  for (const auto& [hi, lo] : ends) sums.ends.emplace_back(hi, lo);
  sums.pairs = std::move(pairs);
  sums.head = std::move(head);
  sums.tail = std::move(tail);
  sums.require_consistent();
  return sums;
}

// Immutable on the Python side, so a failed update leaves an accumulator as it was.
void bind_lag_sums(py::module_& module) {
  py::class_<LagSums>(module, "LagSums")
      .def(py::init<Index>())
      .def_static("from_state", &from_state, "length"_a, "first_seen"_a, "last_seen"_a,
                  "first_gap"_a, "centre"_a, "exponent"_a, "products"_a, "ends"_a, "pairs"_a,
                  "head"_a, "tail"_a)
      .def("state", &state_of)
      .def_property_readonly("max_lag", &LagSums::max_lag)
      .def_property_readonly("observed", &LagSums::observed)
      .def_property_readonly(
          "span", [](const LagSums& sums) { return sums.last_seen + 1 - sums.first_seen; })
      .def_readonly("first_gap", &LagSums::first_gap)
      .def("joined",
           [](LagSums sums, const LagSums& later) {
             released([&] { sums.append(later); });
             return sums;
           })
      .def("extended",
           [](LagSums sums, const py::array& chunk, int threads, py::handle engine) {
             const Series series = series_of(chunk, "chunk");
             const SumOptions options = sum_options(threads, engine);
             released([&] { sums.append(LagSums(series, sums.max_lag(), options)); });
             return sums;
           })
      .def("acf", [](const LagSums& sums, Index max_lag) {
        Series stream;
        stream.name = "the stream";
        const Fresh out({std::min(max_lag, sums.max_lag()) + 1});
        const Sample sample = acf(sums, stream, {false, Missing::skip, {}}, out.span);
        return py::make_tuple(out.array, sample.observed, sample.variance);
      });
}

}  // namespace

void bind_correlation(py::module_& module) {
  bind_lag_sums(module);
  module.def("sample_acf", &sample_acf);
  module.def("shortest_span", &shortest_span);
  module.def("observed_range", [](const Series& x) {
    const Series seen = x.trimmed();
    return std::pair(seen.origin, seen.size);
  });
  module.def("model_acf", [](py::handle arma, Index max_lag, bool covariances) {
    const Arma model = model_of(arma);
    const Fresh out({max_lag + 1});
    const double variance = released([&] { return model_acf(model, covariances, out.span); });
    return py::make_tuple(out.array, variance);
  });
  module.def("pacf", [](py::handle correlogram, Index max_lag, int threads) {
    return for_each_source(Sources(correlogram), {max_lag + 1}, threads, pacf);
  });
  module.def("ar_criteria", [](py::handle correlogram, Index max_p, int threads) {
    return for_each_source(Sources(correlogram), {max_p + 1, kArCriteria}, threads, ar_criteria);
  });
  module.def("ljung_box", [](const py::array& rho, Index n) { return ljung_box(view(rho), n); });
  module.def("difference", [](const Series& x, Index d, Index D, Index period) {
    return adopted(released([&] {
      survey(x.at_least(d + D * period + 1, false));
      return difference(x.to_vector(), {d, D, period});
    }));
  });
  module.def("prefilter", [](const Series& x, const std::vector<double>& ar) {
    return adopted(released([&] {
      survey(x);
      return prefilter(x, ar);
    }));
  });
  module.def("check_difference", [](const Series& x, Index lag) {
    const auto check = released([&] { return check_difference(x, lag); });
    return py::make_tuple(check.variance_ratio, check.autocorrelation, check.is_likely());
  });
  module.def("validated_mean", [](Series x, std::string_view name, bool skip) {
    x.name = name;
    return released([&] { return validate(x.trimmed(), missing_of(skip)).mean; });
  });
  module.def("bartlett_errors", [](py::handle correlogram) {
    const Sources sources(correlogram);
    return for_each_source(sources, {sources.lags}, 1, [](const AcfSource& source, Output out) {
      bartlett_errors(source.rho, source.n, out);
    });
  });
}

}  // namespace armaid::bindings
