// How many cores this process may use.
#pragma once

#include <optional>
#include <string>

namespace armaid {

// The least of the affinity mask and the quota. A change of either shows within a tenth of a
// second.
long usable_cores();

// Containers limit processor time by a quota, which the affinity mask does not show. This is the
// least one, rounded up, of the process's control group and its parents, in either version of
// cgroups. `root` stands before /proc and /sys.
std::optional<long> quota_cores(const std::string& root = "");

}  // namespace armaid
