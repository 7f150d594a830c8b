// The distributions of many forecasts, as the columns that the façade stores.
#pragma once

#include "armaid/select/outlook.hpp"
#include "common.hpp"

namespace armaid::bindings {

py::object outlooks_record(const std::vector<Outlook>& outlooks, Index steps);

}  // namespace armaid::bindings
