// The fits of a panel, as the façade's PackedFits holds them.
#pragma once

#include "armaid/select/many.hpp"
#include "common.hpp"

namespace armaid::bindings {

PanelFits fits_of(py::handle packed);

}  // namespace armaid::bindings
