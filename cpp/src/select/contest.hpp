// The likelihood's say on d and D: the tests' choice meets the rivals that its own fit points to.
#pragma once

#include <memory>

#include "select/race.hpp"

namespace armaid {

// The winning race. Writes the evidence for the period and the differences.
std::unique_ptr<Race> hold_contest(const Response& y, const Fit& effects,
                                   const IdentifyOptions& options, Evidence& evidence);

// The scores of the same later values, for races of one series on any scale, or else empty.
std::vector<double> common_scores(std::span<const Race* const> races, Index size);

}  // namespace armaid
