// `identify` and `choose_mixture` share one pipeline, and differ in how it ends.
#pragma once

namespace armaid {

enum class Ending { best_model, ensemble };

}  // namespace armaid
