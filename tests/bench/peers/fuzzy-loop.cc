// The fuzzy comparison as a plain loop on one thread, with the weights in a table.
// It prints both scores, and then the seconds that the loop alone took.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <vector>

static double Likeness(double p, double q) {
  return p == q ? 1 : 1 - std::fabs(p - q) / std::max(std::fabs(p), std::fabs(q));
}

int main() {
  constexpr int kSide = 1000, kRadius = 8;
  std::vector<double> a(kSide * kSide), b(kSide * kSide);
  for (int r = 0; r < kSide; ++r) {
    for (int c = 0; c < kSide; ++c) {
      a[r * kSide + c] = std::sin(c / 17.0) * std::cos(r / 23.0) + 0.3 * std::sin((r + c) / 5.0);
      b[r * kSide + c] = 1.2 * std::sin((c + 3) / 17.0) * std::cos((r - 2) / 23.0) + 0.1;
    }
  }
  double weights[kRadius + 1][kRadius + 1];
  for (int i = 0; i <= kRadius; ++i) {
    for (int j = 0; j <= kRadius; ++j) weights[i][j] = std::exp2(-std::hypot(i, j) / 4);
  }

  const auto started = std::chrono::steady_clock::now();
  double similarity = 0, error = 0;
  for (int r = 0; r < kSide; ++r) {
    for (int c = 0; c < kSide; ++c) {
      const double own_a = a[r * kSide + c], own_b = b[r * kSide + c];
      double s_ab = -1, s_ba = -1, e_ab = INFINITY, e_ba = INFINITY;
      for (int i = std::max(r - kRadius, 0); i <= std::min(r + kRadius, kSide - 1); ++i) {
        for (int j = std::max(c - kRadius, 0); j <= std::min(c + kRadius, kSide - 1); ++j) {
          const double w = weights[std::abs(i - r)][std::abs(j - c)];
          const double near_a = a[i * kSide + j], near_b = b[i * kSide + j];
          s_ab = std::max(s_ab, w * Likeness(own_a, near_b));
          s_ba = std::max(s_ba, w * Likeness(own_b, near_a));
          e_ab = std::min(e_ab, (own_a - near_b) * (own_a - near_b) / w);
          e_ba = std::min(e_ba, (own_b - near_a) * (own_b - near_a) / w);
        }
      }
      similarity += std::min(s_ab, s_ba);
      error += std::max(e_ab, e_ba);
    }
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - started;
  std::printf("%f %f\n%f\n", similarity / a.size(), std::sqrt(error / a.size()), taken.count());
}
