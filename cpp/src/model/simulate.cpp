#include "armaid/model/arma.hpp"
#include "armaid/numeric/parallel.hpp"
#include "kalman/predictor.hpp"

namespace armaid {

void simulate(const Arma& model, Index length, int threads, Output draws) {
  constexpr Index kBatch = 16;  // paths that share one run of the gains
  if (draws.empty()) return;
  const Index paths = std::ssize(draws) / length;
  const Predictor start(model);
  parallel_for(
      (paths + kBatch - 1) / kBatch, std::ssize(draws) < 65536 ? 1 : threads, [&](Index task) {
        Predictor predictor = start;
        std::vector states(std::min(kBatch, paths - task * kBatch), predictor.new_state());
        for (Index t = 0; t < length; ++t, predictor.advance()) {
          if (t % 65536 == 65535) check_interrupt();
          const double deviation = std::sqrt(model.sigma2) * std::sqrt(predictor.variance());
          for (Index path = 0; path < std::ssize(states); ++path) {
            double& value = draws[(task * kBatch + path) * length + t];
            const double y = states[path][0] + deviation * value;
            predictor.observe(states[path], y);
            value = model.mean + y;
          }
        }
      });
}

}  // namespace armaid
