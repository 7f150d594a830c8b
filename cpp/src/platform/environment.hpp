// The process's environment variables.
#pragma once

#include <string>

namespace armaid {

// Returns the value that the variable has now, which is empty if it is not set.
std::string environment_variable(const char* name);

}  // namespace armaid
