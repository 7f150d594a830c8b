// The core's errors as those of the façade's _errors.py.
#pragma once

#include "armaid/select/many.hpp"
#include "common.hpp"

namespace armaid::bindings {

// A dict from the position of each series that failed to its error.
py::dict errors_of(const Thrown& thrown);

}  // namespace armaid::bindings
