#include "armaid/patterns/inference.hpp"
#include "armaid/patterns/tables.hpp"
#include "armaid/patterns/yule_walker.hpp"
#include "common.hpp"

namespace armaid::bindings {
namespace {

// `layout` is the shape of one series' table.
py::array table(py::handle correlogram, int pattern, Index max_p, Index max_q,
                const std::vector<Index>& layout, int threads) {
  const Sources sources(correlogram);
  const TableShape shape{static_cast<Pattern>(pattern), max_p, max_q};
  const Fresh out(sources.shape(layout));
  released([&] {
    sources.is_panel ? pattern_tables(sources.rho, sources.lags, shape, threads, out.span)
                     : pattern_table(sources[0], shape, out.span);
  });
  return out.array;
}

}  // namespace

void bind_patterns(py::module_& module) {
  module.def("pattern_table", &table);
  module.def("yule_walker", [](py::handle correlogram, Index p, Index q, int threads) {
    return for_each_source(Sources(correlogram), {p}, threads,
                           [&](const AcfSource& source, Output ar) { yule_walker(source, q, ar); });
  });
  module.def("first_order_factor",
             [](py::handle correlogram) { return first_order_factor(Sources(correlogram)[0]); });
  module.def("pattern_errors", [](py::handle correlogram, Index p, Index q, Index n, int threads) {
    return for_each_source(Sources(correlogram), {3}, threads,
                           [&](const AcfSource& source, Output out) {
                             const auto errors = pattern_errors(source, p, q, n ? n : source.n);
                             out[0] = errors.theta;
                             out[1] = errors.lambda;
                             out[2] = errors.gpac;
                           });
  });
  module.def("theta_statistic",
             [](py::handle correlogram, Index p, Index q, Index terms, int threads) {
               return for_each_source(Sources(correlogram), {1}, threads,
                                      [&](const AcfSource& source, Output out) {
                                        out[0] = theta_statistic(source, p, q, terms);
                                      });
             });
  module.def("suggest_orders", [](py::handle correlogram, Index max_p, Index max_q, Index top) {
    return for_each_source(Sources(correlogram), {top, 2}, 0,
                           [&](const AcfSource& source, Output out) {
                             write_orders(suggest_orders(source, max_p, max_q, top), out);
                           });
  });
}

}  // namespace armaid::bindings
