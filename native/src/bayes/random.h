// Seeded random variates for the sampler.
#pragma once

#include <cmath>
#include <cstddef>
#include <random>

namespace thalweg::bayes {

// The standard library's engines are the same everywhere, but its distributions are not.
class Random {
 public:
  explicit Random(std::seed_seq& seeds) : engine_(seeds) {}

  // Above 0 and below 1.
  double Uniform() { return (static_cast<double>(engine_() >> 12) + 0.5) * 0x1p-52; }

  std::size_t Below(std::size_t count) {
    return static_cast<std::size_t>(((engine_() >> 32) * count) >> 32);
  }

  // Marsaglia's polar method.
  double Normal() {
    for (;;) {
      const double x = 2 * Uniform() - 1;
      const double y = 2 * Uniform() - 1;
      const double square = x * x + y * y;
      if (square < 1) return x * std::sqrt(-2 * std::log(square) / square);
    }
  }

  // The logarithm of a gamma variate (Marsaglia and Tsang 2000), which itself may underflow.
  double LogGamma(double shape) {
    if (shape == 1) return std::log(-std::log(Uniform()));
    if (shape < 1) {
      const double larger = LogGamma(shape + 1);
      return larger + std::log(Uniform()) / shape;
    }
    const double d = shape - 1.0 / 3;
    for (;;) {
      const double z = Normal(), root = 1 + z / std::sqrt(9 * d), v = root * root * root;
      if (v > 0 && std::log(Uniform()) < z * z / 2 + d * (1 - v + std::log(v))) {
        return std::log(d * v);
      }
    }
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace thalweg::bayes
