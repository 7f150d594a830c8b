// The requests of the façade's _pipeline, as views that the core can search.
#pragma once

#include "armaid/select/many.hpp"
#include "armaid/select/outlook.hpp"
#include "common.hpp"

namespace armaid::bindings {

// From the façade's SearchOptions. They have no regressors yet.
IdentifyOptions options_of(py::handle options);

// From the `bounds` of a structure, which are a pair.
SeriesBounds bounds_of(py::handle structure);

// From the `level` and the `point` of a structure.
SummaryOptions summary_options_of(py::handle structure);
PointForecast point_forecast_of(std::string_view name);

// The positions at which an array of `size` values is split, checked.
std::span<const Index> offsets_of(const py::array& offsets, Index size);

// Series of any lengths, end to end.
// Views the series of a Dataset.
Panel panel_of_dataset(py::handle dataset);

// From the `inputs` of a request and the largest order in its options.
TransferSearch transfer_search_of(py::handle request, py::handle options);

// One series and its options, which hold its regressors. Errors call it `name`.
struct SeriesRequest {
  SeriesRequest(py::handle request, std::string_view name);

  Series series;
  RegressorViews regressors;
  IdentifyOptions options;
};

// The same for many series.
struct PanelRequest {
  explicit PanelRequest(py::handle request);

  Panel panel;
  RegressorViews regressors;
  PanelOptions options;
};

}  // namespace armaid::bindings
