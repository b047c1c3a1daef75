// One Markov chain over the shares and τ. It mixes four Metropolis-Hastings moves, each of which
// leaves the posterior as it is. They are tuned only while draws are discarded.
//
// The moves act on the shares themselves, where the likelihood's ridges are straight. A prior
// below 1 piles shares up near 0, where nearly any step would be refused. So a step holds the
// shares below a random threshold still, and is refused if it takes another below that threshold,
// which keeps it reversible.
#pragma once

#include "bayes/likelihood.h"
#include "bayes/random.h"

namespace thalweg::bayes {

class Chain {
 public:
  // Starts from a draw of the prior.
  Chain(const Model& model, std::seed_seq& seeds)
      : draws(model.sources),
        checks(model.tracers),
        model_(model),
        m_(model.sources),
        likelihood_(model),
        random_(seeds),
        shares_(m_),
        covariance_(m_ * m_),
        spreads_(m_, 0.3) {
    for (Size s = 0; s < m_; ++s) shares_[s] = random_.LogGamma(model.prior[s]);
    const double greatest = *std::max_element(shares_.begin(), shares_.end());
    for (double& share : shares_) share = std::exp(share - greatest);
    Normalise(shares_);
    tau_ = model.residual * std::abs(random_.Normal());
    log_likelihood_ = likelihood_.Log(shares_, tau_);
    AddSphere(0.05);
  }

  // Forgets the draws so far, and tunes the moves in windows of growing length.
  void WarmUp(Size effort) {
    for (Size sweeps : {15u, 15u, 20u, 30u, 50u, 120u}) Tune(sweeps * effort);
    for (Numbers& values : draws) values.clear();
    checks = Checks(model_.tracers);
  }

  void ExtendTo(Size length) {
    for (Numbers& values : draws) values.reserve(length);
    while (draws[0].size() < length) {
      Sweep();
      for (Size s = 0; s < m_; ++s) draws[s].push_back(shares_[s]);
      likelihood_.AddChecks(shares_, tau_, checks);
    }
  }

  // By source.
  std::vector<Numbers> draws;
  Checks checks;

 private:
  // Smaller shares have lost digits, so only `ResplitPair` moves them.
  static constexpr double kLeastShare = 1e-300;

  void Sweep() {
    for (Size round = 0; round + 1 < m_; ++round) {
      StepAll();
      StepOne(random_.Below(m_));
      ResplitPair();
      if (round % 2 == 0 && model_.residual > 0) StepTau();
    }
  }

  // A random walk with the posterior's covariance.
  void StepAll() {
    const double threshold = HoldSmallShares(m_);
    if (moving_.size() < 2) return;
    const double scale = RandomScale() / std::sqrt(static_cast<double>(moving_.size() - 1));
    for (Size k = 0; k + 1 < moving_.size(); ++k) {
      const Size s = moving_[k];
      const double variance = conditional_[s * m_ + s];
      if (!(variance > 0)) return;
      Shift(s, scale * std::sqrt(variance) * random_.Normal());
      Condition(s);
    }
    ConsiderStep(threshold, 0);
  }

  // A random walk of one share, which the others follow along their regression on it. With α below
  // 1 it walks on the share to the power α, whose prior is flat, and so crosses the pile near 0.
  void StepOne(Size s) {
    const double threshold = HoldSmallShares(s);
    if (moving_.empty() || shares_[s] < kLeastShare || !(conditional_[s * m_ + s] > 0)) return;
    const double alpha = model_.prior[s], scale = RandomScale();
    const double walked = std::abs(Flattened(s) + scale * spreads_[s] * random_.Normal());
    const double share = alpha < 1 ? std::pow(walked, 1 / alpha) : walked;
    if (share < kLeastShare || share > 1) return;
    Shift(s, share - shares_[s]);
    proposed_[s] = share;
    ConsiderStep(threshold, alpha > 1 ? (alpha - 1) * std::log(share / shares_[s]) : 0);
  }

  // Parts the sum of two shares afresh, as the prior would. This jumps between modes.
  void ResplitPair() {
    const Size a = random_.Below(m_);
    const Size b = (a + 1 + random_.Below(m_ - 1)) % m_;
    const double sum = shares_[a] + shares_[b], log_a = random_.LogGamma(model_.prior[a]);
    const double odds = std::exp(log_a - random_.LogGamma(model_.prior[b]));
    proposed_ = shares_;
    proposed_[a] = sum / (1 + 1 / odds);
    proposed_[b] = sum / (1 + odds);
    Consider(tau_, 0);
  }

  // A random walk of ln τ, whose Jacobian adds the step to the log ratio.
  void StepTau() {
    const double scale = RandomScale();
    const double step = scale * tau_spread_ * random_.Normal(), tau = tau_ * std::exp(step);
    proposed_ = shares_;
    Consider(tau, step + (tau_ * tau_ - tau * tau) / (2 * model_.residual * model_.residual));
  }

  // About the best 2.4 (Gelman et al. 1996), and varied for posteriors that are far from normal.
  double RandomScale() { return 0.5 + 3 * random_.Uniform(); }

  double Flattened(Size s) const {
    return model_.prior[s] < 1 ? std::pow(shares_[s], model_.prior[s]) : shares_[s];
  }

  // Starts a proposal. Every share but `except` is either held, or listed in `moving_`.
  double HoldSmallShares(Size except) {
    const double u = random_.Uniform(), threshold = 0.05 * u * u * u;
    proposed_ = shares_;
    conditional_ = covariance_;
    moving_.clear();
    for (Size s = 0; s < m_; ++s) {
      if (s == except) continue;
      if (shares_[s] < threshold) {
        Condition(s);
      } else {
        moving_.push_back(s);
      }
    }
    return threshold;
  }

  // Makes `conditional_` the covariance given share s, whose row and column become exactly 0.
  void Condition(Size s) {
    double* given = &conditional_[s * m_];
    for (Size a = 0; a < m_; ++a) {
      if (a == s) continue;
      double* row = &conditional_[a * m_];
      const double slope = given[s] > 0 ? row[s] / given[s] : 0;
      for (Size b = 0; b < m_; ++b) row[b] -= slope * given[b];
      row[s] = 0;
    }
    std::fill_n(given, m_, 0.0);
  }

  void Shift(Size s, double change) {
    const double* row = &conditional_[s * m_];
    const double factor = change / row[s];
    for (Size a = 0; a < m_; ++a) proposed_[a] += factor * row[a];
  }

  void ConsiderStep(double threshold, double log_ratio) {
    for (Size s : moving_) {
      if (!(proposed_[s] >= threshold)) return;
      const double power = model_.prior[s] - 1;
      if (power != 0) log_ratio += power * std::log(proposed_[s] / shares_[s]);
    }
    Normalise(proposed_);
    Consider(tau_, log_ratio);
  }

  // `log_ratio` is all of the acceptance ratio but the likelihood.
  void Consider(double tau, double log_ratio) {
    const double log_likelihood = likelihood_.Log(proposed_, tau);
    log_ratio += log_likelihood - log_likelihood_;
    if (!(log_ratio >= 0 || std::log(random_.Uniform()) < log_ratio)) return;
    shares_.swap(proposed_);
    tau_ = tau;
    log_likelihood_ = log_likelihood;
  }

  static void Normalise(Numbers& shares) {
    double sum = 0;
    for (double share : shares) sum += share;
    for (double& share : shares) share /= sum;
  }

  // A little of the earlier tuning is kept, so a chain that stood still goes on with shorter steps.
  void Tune(Size sweeps) {
    constexpr double kKept = 0.03;
    // Welford's sums for the shares, the flattened shares and ln τ.
    const Size count = 2 * m_ + 1;
    Numbers means(count), squares(count), changes(count), products(m_ * m_);
    for (Size n = 1; n <= sweeps; ++n) {
      Sweep();
      const double weight = 1 / static_cast<double>(n);
      for (Size i = 0; i < count; ++i) {
        const double value = i < m_       ? shares_[i]
                             : i < 2 * m_ ? Flattened(i - m_)
                                          : (tau_ > 0 ? std::log(tau_) : 0);
        changes[i] = value - means[i];
        means[i] += weight * changes[i];
        squares[i] += (1 - weight) * changes[i] * changes[i];
      }
      for (Size a = 0; a < m_; ++a) {
        for (Size b = 0; b < m_; ++b)
          products[a * m_ + b] += (1 - weight) * changes[a] * changes[b];
      }
    }
    const auto blended = [&](double earlier, double sum) {
      return kKept * earlier + (1 - kKept) * sum / static_cast<double>(sweeps);
    };
    for (Size i = 0; i < m_ * m_; ++i) covariance_[i] = blended(covariance_[i], products[i]);
    double trace = 0;
    for (Size s = 0; s < m_; ++s) {
      spreads_[s] = std::sqrt(blended(spreads_[s] * spreads_[s], squares[m_ + s]));
      trace += covariance_[s * m_ + s];
    }
    tau_spread_ = std::sqrt(blended(tau_spread_ * tau_spread_, squares[2 * m_]));
    AddSphere(1e-7 * trace + 1e-18);
  }

  // Adds this variance in every direction that keeps the shares' sum.
  void AddSphere(double variance) {
    for (double& entry : covariance_) entry -= variance / static_cast<double>(m_);
    for (Size s = 0; s < m_; ++s) covariance_[s * m_ + s] += variance;
  }

  const Model& model_;
  const Size m_;
  Likelihood likelihood_;
  Random random_;
  Numbers shares_;
  double tau_, log_likelihood_;
  // The tuning: the shares' covariance, and the spreads of the flattened shares and of ln τ.
  Numbers covariance_, spreads_;
  double tau_spread_ = 1;
  // The proposal that is being made.
  Numbers proposed_, conditional_;
  std::vector<Size> moving_;
};

}  // namespace thalweg::bayes
