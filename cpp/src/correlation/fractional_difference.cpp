#include "armaid/correlation/long_memory.hpp"
#include "sums/fourier_transform.hpp"

namespace armaid {

// The weights follow π[k] = π[k-1] (k - 1 - d) / k, and the convolution is a product of transforms.
std::vector<double> fractional_difference(const Series& untrimmed, double d) {
  const Series x = untrimmed.trimmed();
  const Survey facts = validate(x, Missing::raise);
  const double scale = facts.scale();
  const Index size = FourierTransform::quick_size(2 * x.size);
  std::vector<double> re(size), im(size), weights_re(size), weights_im(size);
  for (Index t = 0; t < x.size; ++t) re[t] = x[t] * scale - facts.mean * scale;
  weights_re[0] = 1;
  for (Index k = 1; k < x.size; ++k) weights_re[k] = weights_re[k - 1] * (k - 1 - d) / k;

  FourierTransform transform(size);
  transform.apply(re.data(), im.data(), 1);
  transform.apply(weights_re.data(), weights_im.data(), 1);
  for (Index k = 0; k < size; ++k) {
    const ComplexNumber both =
        ComplexNumber{re[k], im[k]} * ComplexNumber{weights_re[k], weights_im[k]};
    re[k] = both.re;
    im[k] = both.im;
  }
  transform.apply(im.data(), re.data(), 1);

  std::vector<double> filtered(untrimmed.size, kUndefined);
  for (Index t = 0; t < x.size; ++t)
    filtered[x.origin - untrimmed.origin + t] = re[t] / size / scale;
  return filtered;
}

}  // namespace armaid
