// The rank-normalised split R̂ and the effective sample sizes of Vehtari et al. (2021).
#pragma once

#include <array>
#include <utility>

#include "bayes/likelihood.h"

namespace thalweg::bayes {

constexpr Size kChains = 4;

struct Convergence {
  double rhat, ess;
};

class Diagnostics {
 public:
  // For chains of this many draws, at least 4. The middle draw of an odd number is left out.
  explicit Diagnostics(Size length)
      : length_(length), half_(length / 2), count_(half_ * kHalves), scores_(count_) {
    for (Size i = 0; i < count_ / 2; ++i) {
      scores_[i] = Score(static_cast<double>(i));
      scores_[count_ - 1 - i] = -scores_[i];
    }
  }

  // R̂ is the greater of the plain and the folded one, and the size the least of bulk and tails.
  Convergence Of(const std::array<const double*, kChains>& chains) const {
    Ranked sorted(count_);
    for (Size h = 0; h < kHalves; ++h) {
      const double* draws = chains[h / 2] + (h % 2) * (length_ - half_);
      for (Size i = 0; i < half_; ++i) sorted[h * half_ + i] = {draws[i], h * half_ + i};
    }
    const auto by_value = [](const auto& a, const auto& b) { return a.first < b.first; };
    std::sort(sorted.begin(), sorted.end(), by_value);

    Numbers series(count_);
    Normalise(sorted, series);
    double ess = EffectiveSize(series);
    const double bulk_rhat = Centre(series).Rhat();
    for (Size percent : {5u, 95u}) {
      const double limit = sorted[(count_ - 1) * percent / 100].first;
      for (const auto& [value, place] : sorted) series[place] = value <= limit ? 1 : 0;
      ess = std::min(ess, EffectiveSize(series));
    }

    const auto middle = sorted.begin() + static_cast<std::ptrdiff_t>(count_ / 2);
    const double median = (middle[-1].first + middle[0].first) / 2;
    for (auto& entry : sorted) entry.first = std::abs(entry.first - median);
    std::reverse(sorted.begin(), middle);
    std::inplace_merge(sorted.begin(), middle, sorted.end(), by_value);
    Normalise(sorted, series);
    return {std::max(bulk_rhat, Centre(series).Rhat()), ess};
  }

 private:
  static constexpr Size kHalves = 2 * kChains;
  static constexpr Size kMostLags = 512;
  // Draws in rising order, with their places.
  using Ranked = std::vector<std::pair<double, Size>>;

  struct Variances {
    double within, total;
    double Rhat() const { return total > 0 ? std::sqrt(total / std::max(within, 1e-12)) : 1; }
  };

  // The normal score of a rank from 0: Abramowitz and Stegun 26.2.23, and a step of Halley's
  // method.
  double Score(double rank) const {
    constexpr double kRootTwoPi = 2.5066282746310002;
    const double below = (rank + 0.625) / (static_cast<double>(count_) + 0.25);
    const double tail = std::min(below, 1 - below), t = std::sqrt(-2 * std::log(tail));
    double z = (2.515517 + t * (0.802853 + t * 0.010328)) /
                   (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) -
               t;
    const double step = (NormalBelow(z) - tail) * kRootTwoPi * std::exp(z * z / 2);
    z -= step / (1 + z * step / 2);
    return below < 0.5 ? z : -z;
  }

  // Ties share their mean rank.
  void Normalise(const Ranked& sorted, Numbers& series) const {
    for (Size first = 0, last = 0; first < count_; first = ++last) {
      while (last + 1 < count_ && sorted[last + 1].first == sorted[first].first) ++last;
      const Size twice = first + last;
      const double score = twice % 2 ? Score(static_cast<double>(twice) / 2) : scores_[twice / 2];
      for (Size i = first; i <= last; ++i) series[sorted[i].second] = score;
    }
  }

  // Takes each half chain's mean from it.
  static Variances Centre(Numbers& series) {
    const Size length = series.size() / kHalves;
    const double n = static_cast<double>(length);
    double squares = 0, grand = 0, between = 0, means[kHalves] = {};
    for (Size h = 0; h < kHalves; ++h) {
      double* values = &series[h * length];
      for (Size i = 0; i < length; ++i) means[h] += values[i];
      means[h] /= n;
      grand += means[h] / kHalves;
      for (Size i = 0; i < length; ++i) {
        values[i] -= means[h];
        squares += values[i] * values[i];
      }
    }
    for (double mean : means) between += (mean - grand) * (mean - grand) / (kHalves - 1);
    return {squares / kHalves / (n - 1), squares / kHalves / n + between};
  }

  // Sums the autocorrelations by Geyer's (1992) initial monotone sequence.
  static double EffectiveSize(const Numbers& series) {
    Numbers centred = series;
    const Variances variances = Centre(centred);
    const Size length = series.size() / kHalves;
    const double count = static_cast<double>(series.size());
    if (!(variances.total > 0)) return count;
    const auto correlation = [&](Size lag) {
      if (lag == 0) return 1.0;
      double sums[kHalves] = {}, sum = 0;
      for (Size i = lag; i < length; ++i) {
        for (Size h = 0; h < kHalves; ++h) {
          sums[h] += centred[h * length + i] * centred[h * length + i - lag];
        }
      }
      for (double part : sums) sum += part;
      return 1 - (variances.within - sum / count) / variances.total;
    };
    double time = -1, pair = 2;
    for (Size lag = 0; lag + 1 < length; lag += 2) {
      // Such slow chains lose next to nothing by thinning, and summing on would take quadratic
      // time.
      if (lag == kMostLags) return EffectiveSize(Thinned(series, 4));
      pair = std::min(pair, correlation(lag) + correlation(lag + 1));
      if (!(pair > 0)) break;
      time += 2 * pair;
    }
    return count / std::max(time, 1 / std::log10(count));
  }

  static Numbers Thinned(const Numbers& series, Size step) {
    const Size length = series.size() / kHalves;
    Numbers kept;
    for (Size h = 0; h < kHalves; ++h) {
      for (Size i = 0; i < length; i += step) kept.push_back(series[h * length + i]);
    }
    return kept;
  }

  Size length_, half_, count_;
  // By rank.
  Numbers scores_;
};

}  // namespace thalweg::bayes
