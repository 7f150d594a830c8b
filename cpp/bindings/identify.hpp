// The options of a search, which the bindings for one series and for many both read.
#pragma once

#include "armaid/select/identify.hpp"
#include "common.hpp"

namespace armaid::bindings {

IdentifyOptions options_of(py::handle options);

}  // namespace armaid::bindings
