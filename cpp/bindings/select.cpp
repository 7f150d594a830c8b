#include "common.hpp"
namespace armaid::bindings {
void bind_select(py::module_&) {}
}  // namespace armaid::bindings
