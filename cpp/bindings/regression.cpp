#include "armaid/regression/subsets.hpp"
#include "armaid/regression/unit_root.hpp"
#include "common.hpp"

namespace armaid::bindings {
namespace {

py::tuple arrays_of(const TestedTable& table, Grid grid) {
  const std::vector shape{grid.max_p + 1, grid.max_q + 1};
  const std::vector<bool> significant(table.significant.begin(), table.significant.end());
  return py::make_tuple(frozen(table.values, shape), frozen(table.pvalues, shape),
                        frozen(significant, shape));
}

Grid grid_of(const py::array& table) { return {table.shape(0) - 1, table.shape(1) - 1}; }

}  // namespace

void bind_regression(py::module_& module) {
  module.def("eacf_length", [](Index max_p, Index max_q) { return eacf_length({max_p, max_q}); });
  module.def("scan_length", [](Index max_p, Index max_q) { return scan_length({max_p, max_q}); });
  module.def("minic_length", [](Index max_p, Index max_q) { return minic_length({max_p, max_q}); });
  module.def("subsets_length",
             [](Index max_p, Index max_q) { return subsets_length({max_p, max_q}); });

  module.def("eacf", [](const Series& x, Index max_p, Index max_q, bool bartlett, int threads) {
    return arrays_of(released([&] { return eacf(x, {max_p, max_q}, bartlett, threads); }),
                     {max_p, max_q});
  });
  module.def("scan", [](const Series& x, Index max_p, Index max_q, int threads) {
    return arrays_of(released([&] { return scan(x, {max_p, max_q}, threads); }), {max_p, max_q});
  });
  module.def("minic", [](const Series& x, Index max_p, Index max_q, int threads) {
    const Minic table = released([&] { return minic(x, {max_p, max_q}, threads); });
    return py::make_tuple(frozen(table.bic, {max_p + 1, max_q + 1}), table.long_order);
  });
  module.def(
      "rank_vertices", [](const py::array& values, const py::array& significant, bool triangle) {
        const auto flags = view<bool>(significant);
        return pairs_of(rank_vertices(view(values), std::vector<char>(flags.begin(), flags.end()),
                                      grid_of(values),
                                      triangle ? Region::triangle : Region::rectangle));
      });
  module.def("rank_cells", [](const py::array& values) {
    return pairs_of(rank_cells(view(values), grid_of(values)));
  });
  module.def("subsets", [](const Series& x, Index max_p, Index max_q, Index max_size, int threads) {
    const Subsets found =
        released([&] { return best_subsets(x, {max_p, max_q}, max_size, threads); });
    py::list models;
    for (const auto& model : found.models)
      models.append(py::make_tuple(model.ar_lags, model.ma_lags, model.bic));
    return py::make_tuple(models, found.long_order, found.rows);
  });
  module.def("adf", [](const Series& x, int trend, Index lags, int choice, int threads) {
    return record_of(released([&] {
      return adf(x, static_cast<Trend>(trend), lags, static_cast<LagChoice>(choice), threads);
    }));
  });
  module.def("kpss", [](const Series& x, int trend, Index lags) {
    return record_of(released([&] { return kpss(x, static_cast<Trend>(trend), lags); }));
  });
}

}  // namespace armaid::bindings
