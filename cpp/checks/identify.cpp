// The choice of a model, for plain and for awkward series.
#include "armaid/select/identify.hpp"

#include <cmath>

#include "armaid/model/forecast.hpp"
#include "harness.hpp"

namespace armaid::checks {
namespace {

void check_identify() {
  expect(identify(sample(kMixed, 800)).fit.order == Order{2, 0, 1, 0, 0, 0, 0, true},
         "a mixed model");
  expect(identify(sample(kSeasonal, 400)).fit.order == Order{1, 0, 0, 0, 0, 1, 12},
         "a seasonal model");
  IdentifyOptions robust;
  robust.period = 1;
  robust.robust = true;
  const Arma faint_tone{{1.6, -0.98}, {-1.55, 0.93}, {}, {}, 0, 1, 20};
  expect(identify(sample(faint_tone, 9000), robust).fit.order == Order{2, 0, 2, 0, 0, 0, 0, true},
         "a pair of roots in a long series");
  // Short, flat and gapped series reach the corners where an index could stray.
  for (Index n = 3; n < 45; n += 1 + n / 12) {
    Vector spike(n), gapped = summed(sample(kSeasonal, n + 2));
    spike[n / 2] = 1;
    gapped[1] = gapped[n / 2 + 1] = kUndefined;
    for (const Vector& x :
         {Vector(n, 3), summed(Vector(n, 0.1)), spike, gapped, summed(summed(sample({}, n)))}) {
      for (const Index period : {0, 2, 12}) {
        IdentifyOptions options;
        options.missing = Missing::skip;
        if (period) options.period = period;
        Vector means(30), errors(30);
        forecast(x, identify(x, options).fit, means, errors);
        expect(std::isfinite(means.back() + errors.back()), "an awkward series");
      }
    }
  }
}

const Checks kIdentify({check_identify});

}  // namespace
}  // namespace armaid::checks
