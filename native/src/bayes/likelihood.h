// The likelihood of the mixing model in app/modules/fingerprint/methods/bayes/model.ts.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

namespace thalweg::bayes {

using Size = std::size_t;
using Numbers = std::vector<double>;

// Tracers are measured from the target, in units of √D.
struct Model {
  static Size Length(Size m, Size t) { return 1 + m + t + 2 * m * t + m * t * (t + 1) / 2; }

  // Reads `Length(m, t)` numbers, in the order that native/bayes.ts gives.
  Model(Size m, Size t, const double* numbers) : sources(m), tracers(t), residual(*numbers++) {
    const auto take = [&](Size count) {
      numbers += count;
      return Numbers(numbers - count, numbers);
    };
    prior = take(m);
    error_variances = take(t);
    means = take(m * t);
    concentrations = take(m * t);
    covariances = take(m * t * (t + 1) / 2);
    for (Size s = 0, at = 0; s < m; ++s) {
      const double* c = &concentrations[s * t];
      for (Size j = 0; j < t; ++j) {
        means[s * t + j] *= c[j];
        for (Size l = 0; l <= j; ++l) covariances[at++] *= c[j] * c[l];
      }
    }
  }

  Size sources, tracers;
  double residual;
  Numbers prior, error_variances, concentrations;
  // Both are multiplied by the concentrations, so that a mixture is a plain sum over sources.
  Numbers means, covariances;
};

// Sums over draws, for the predictive check.
struct Checks {
  explicit Checks(Size tracers) : misfit(tracers), probability(tracers) {}
  double residual = 0, p_value = 0;
  Numbers misfit, probability;
};

inline double NormalBelow(double z) { return 0.5 * std::erfc(-z * std::sqrt(0.5)); }

// The finite sums for whole degrees of freedom (Abramowitz and Stegun 26.4.4 and 26.4.5).
inline double ChiSquareTail(double x, Size degrees) {
  constexpr double kTwoOverPi = 0.63661977236758134;
  const bool odd = degrees % 2 == 1;
  double sum = odd ? 2 * NormalBelow(-std::sqrt(x)) : 0;
  double term = std::exp(-x / 2) * (odd ? std::sqrt(kTwoOverPi * x) : 1);
  for (Size k = odd ? 3 : 2; k <= degrees; k += 2) {
    sum += term;
    term *= x / static_cast<double>(k);
  }
  return sum;
}

// Each tracer is kept multiplied by the mixture's concentration, which saves dividing Σ by them.
class Likelihood {
 public:
  explicit Likelihood(const Model& model)
      : model_(model),
        totals_(model.tracers),
        misfit_(model.tracers),
        covariance_(model.tracers * (model.tracers + 1) / 2) {}

  // Up to a constant; minus infinity where Σ is singular.
  double Log(const Numbers& shares, double tau) {
    Mix(shares, tau);
    return Factor() ? -(distance_ + log_determinant_) / 2
                    : -std::numeric_limits<double>::infinity();
  }

  void AddChecks(const Numbers& shares, double tau, Checks& checks) {
    Mix(shares, tau);
    checks.residual += tau;
    for (Size j = 0; j < model_.tracers; ++j) {
      checks.misfit[j] += misfit_[j] / totals_[j];
      checks.probability[j] += NormalBelow(-misfit_[j] / std::sqrt(Row(j)[j]));
    }
    if (Factor()) checks.p_value += ChiSquareTail(distance_, model_.tracers);
  }

 private:
  double* Row(Size j) { return &covariance_[j * (j + 1) / 2]; }

  static void Blend(const Numbers& by_source, const Numbers& shares, bool squared, Numbers& sums) {
    const Size count = sums.size();
    for (Size s = 0; s < shares.size(); ++s) {
      const double weight = squared ? shares[s] * shares[s] : shares[s];
      const double* values = &by_source[s * count];
      if (s == 0) {
        for (Size i = 0; i < count; ++i) sums[i] = weight * values[i];
      } else {
        for (Size i = 0; i < count; ++i) sums[i] += weight * values[i];
      }
    }
  }

  void Mix(const Numbers& shares, double tau) {
    Blend(model_.concentrations, shares, false, totals_);
    Blend(model_.means, shares, false, misfit_);
    Blend(model_.covariances, shares, true, covariance_);
    for (Size j = 0; j < model_.tracers; ++j) {
      Row(j)[j] += (tau * tau + model_.error_variances[j]) * totals_[j] * totals_[j];
    }
  }

  // Eliminates the tracers from the last to the first, in place (an LDLᵀ factorisation).
  bool Factor() {
    double product = 1;
    distance_ = log_determinant_ = 0;
    for (Size j = model_.tracers; j-- > 0;) {
      const double* last = Row(j);
      if (!(last[j] > 0)) return false;
      const double inverse = 1 / last[j], misfit = misfit_[j];
      distance_ += misfit * misfit * inverse;
      product *= last[j] / (totals_[j] * totals_[j]);
      if (j == 0 || product < 1e-100 || product > 1e100) {
        log_determinant_ += std::log(product);
        product = 1;
      }
      for (Size i = 0; i < j; ++i) {
        const double factor = last[i] * inverse;
        double* row = Row(i);
        for (Size l = 0; l <= i; ++l) row[l] -= factor * last[l];
        misfit_[i] -= factor * misfit;
      }
    }
    return true;
  }

  const Model& model_;
  Numbers totals_, misfit_, covariance_;
  double distance_ = 0, log_determinant_ = 0;
};

}  // namespace thalweg::bayes
