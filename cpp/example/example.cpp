// Identifies a simulated series and forecasts it, against the installed package.
#include <armaid/armaid.hpp>
#include <iostream>
#include <random>

int main() {
  std::mt19937_64 random(1);
  std::normal_distribution<double> noise;
  std::vector<double> x{0, 0};
  while (x.size() < 1000) x.push_back(5 + 0.5 * x.end()[-1] - 0.6 * x.end()[-2] + noise(random));

  const armaid::Fit best = armaid::identify(x).fit;
  std::vector<double> means(3), errors(3);
  armaid::forecast(x, best, means, errors);
  std::cout << "ARIMA(" << best.order.p << ',' << best.order.d << ',' << best.order.q << "), next "
            << means[0] << " +/- " << errors[0] << '\n';
}
