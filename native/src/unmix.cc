// Solves the mixing model for every combination of one sample from each source with every target.
// Each solution minimises |W (X p - y)|^2 through its normal equations. Eight targets go through
// the arithmetic side by side.
#include <algorithm>
#include <cstdint>
#include <cstring>
#include <limits>
#include <vector>

#include "kernel.h"
#include "vectors.h"

namespace thalweg {
namespace {

using std::size_t;
constexpr size_t kLanes = 8;
constexpr size_t kSolutionsPerTask = 1 << 11;
// Of the largest diagonal entry: a pivot that counts as zero, and a gradient that counts as flat.
constexpr double kSingular = 1e-12;
constexpr double kFlat = 1e-14;

struct Lanes {
  double at[kLanes];
};

template <class Function>
Lanes Each(Function function) {
  Lanes result;
  for (size_t l = 0; l < kLanes; ++l) result.at[l] = function(l);
  return result;
}

Lanes operator+(const Lanes& a, const Lanes& b) {
  return Each([&](size_t l) { return a.at[l] + b.at[l]; });
}
Lanes operator-(const Lanes& a, const Lanes& b) {
  return Each([&](size_t l) { return a.at[l] - b.at[l]; });
}
Lanes operator*(const Lanes& a, const Lanes& b) {
  return Each([&](size_t l) { return a.at[l] * b.at[l]; });
}
Lanes operator/(const Lanes& a, const Lanes& b) {
  return Each([&](size_t l) { return a.at[l] / b.at[l]; });
}
Lanes operator*(const Lanes& a, double b) {
  return Each([&](size_t l) { return a.at[l] * b; });
}
Lanes operator-(const Lanes& a, double b) {
  return Each([&](size_t l) { return a.at[l] - b; });
}

// Solves H x = g by H = L D L', from the lower triangle of H. D, the squares of Cholesky's
// diagonal, is left on the diagonal of `factors`.
template <class Number>
void SolveSymmetric(size_t n, const Number* h, const Number* g, Number* factors, Number* x) {
  for (size_t j = 0; j < n; ++j) {
    Number* row = factors + j * n;
    // Until it is divided below, the row holds L D.
    for (size_t k = 0; k < j; ++k) {
      Number sum = h[j * n + k];
      for (size_t i = 0; i < k; ++i) sum = sum - row[i] * factors[k * n + i];
      row[k] = sum;
    }
    Number pivot = h[j * n + j], right = g[j];
    for (size_t k = 0; k < j; ++k) {
      const Number factor = row[k] / factors[k * n + k];
      pivot = pivot - factor * row[k];
      right = right - factor * x[k];
      row[k] = factor;
    }
    row[j] = pivot;
    x[j] = right;
  }
  for (size_t j = n; j-- > 0;) {
    Number sum = x[j] / factors[j * n + j];
    for (size_t k = j + 1; k < n; ++k) sum = sum - factors[k * n + j] * x[k];
    x[j] = sum;
  }
}

// Minimises p' H p - 2 g' p over shares that are 0 or more and sum to 1, by an active-set method
// like that of Lawson and Hanson (1974). H and g are those with the last share eliminated.
class BoundedSolver {
 public:
  explicit BoundedSolver(size_t m)
      : m_(m), h_(m * m), g_(m), small_h_(m * m), small_g_(m), factors_(m * m), trial_(m) {}

  void Solve(const Lanes* h, const Lanes* g, size_t lane, double scale, double* p) {
    size_t nearest = m_ - 1;
    for (size_t j = 0; j + 1 < m_; ++j) {
      for (size_t k = 0; k <= j; ++k)
        h_[j * m_ + k] = h_[k * m_ + j] = h[j * (m_ - 1) + k].at[lane];
      g_[j] = g[j].at[lane];
      if (H(j, j) - 2 * g_[j] < H(nearest, nearest) - 2 * g_[nearest]) nearest = j;
    }
    std::fill(p, p + m_, 0.0);
    p[nearest] = 1;
    used_.assign(1, nearest);
    // Every round lowers the misfit, so only rounding could make them many.
    for (size_t round = 0; round < 10 * m_; ++round) {
      size_t entering = m_;
      double steepest = Gradient(used_[0], p) - kFlat * scale;
      for (size_t j = 0; j < m_; ++j) {
        if (p[j] > 0) continue;
        const double gradient = Gradient(j, p);
        if (gradient < steepest) steepest = gradient, entering = j;
      }
      if (entering == m_) return;
      used_.push_back(entering);
      while (!StepTowardsOptimum(p)) continue;
    }
  }

 private:
  double H(size_t j, size_t k) const { return h_[j * m_ + k]; }

  double Gradient(size_t j, const double* p) const {
    double sum = -g_[j];
    for (const size_t k : used_) sum += H(j, k) * p[k];
    return sum;
  }

  // The optimum of the sources in use, with no bounds.
  void SolveUsed() {
    const size_t n = used_.size() - 1, last = used_[n];
    for (size_t a = 0; a < n; ++a) {
      const size_t j = used_[a];
      const double shift = H(last, last) - H(j, last);
      for (size_t b = 0; b <= a; ++b)
        small_h_[a * n + b] = H(j, used_[b]) - H(last, used_[b]) + shift;
      small_g_[a] = g_[j] - g_[last] + shift;
    }
    SolveSymmetric(n, small_h_.data(), small_g_.data(), factors_.data(), trial_.data());
    trial_[n] = 1;
    for (size_t a = 0; a < n; ++a) trial_[n] -= trial_[a];
  }

  // Goes as far as the bounds allow, and drops the source that reaches 0. True if none did.
  bool StepTowardsOptimum(double* p) {
    SolveUsed();
    const size_t count = used_.size();
    size_t leaving = count;
    double reach = 2;
    for (size_t a = 0; a < count; ++a) {
      if (trial_[a] > 0) continue;
      const double now = p[used_[a]], limit = now > 0 ? now / (now - trial_[a]) : 0;
      if (!(limit >= reach)) reach = limit, leaving = a;
    }
    for (size_t a = 0; a < count; ++a) {
      double& share = p[used_[a]];
      share = leaving == count ? trial_[a]
              : a == leaving   ? 0
                               : Greater(share + reach * (trial_[a] - share), 0);
    }
    const auto unused = [&](size_t j) { return p[j] == 0; };
    used_.erase(std::remove_if(used_.begin(), used_.end(), unused), used_.end());
    return leaving == count || used_.empty();
  }

  size_t m_;
  std::vector<double> h_, g_, small_h_, small_g_, factors_, trial_;
  std::vector<size_t> used_;
};

struct Problem {
  size_t sources, tracers, targets;
  const uint32_t* counts;
  const double* samples;
  // For each eight targets, a row of tracers.
  std::vector<Lanes> values, squared_weights;
  bool sum_to_one, bounded, keep_all;
  double* shares;
  uint32_t* positions;
  size_t capacity;
};

struct Tally {
  size_t kept = 0, singular = 0;
};

// Solves one combination after another, and writes the kept solutions from `start` on.
class Worker {
 public:
  Worker(const Problem& problem, size_t start)
      : problem_(problem),
        m_(problem.sources),
        t_(problem.tracers),
        n_(m_ - problem.sum_to_one),
        start_(start),
        columns_(m_ * t_),
        base_(t_),
        p_(m_),
        weighted_(t_),
        right_(t_),
        h_(n_ * n_),
        factors_(n_ * n_),
        g_(n_),
        x_(m_),
        bounded_(m_) {}

  void Solve(size_t combination, size_t position) {
    Choose(combination);
    for (size_t target = 0; target < problem_.targets; target += kLanes) {
      FormEquations(target / kLanes * t_);
      SolveSymmetric(n_, h_.data(), g_.data(), factors_.data(), x_.data());
      Keep(std::min(kLanes, problem_.targets - target), position + target);
    }
  }

  Tally tally;

 private:
  // The last source turns fastest. With a sum of 1, all is measured from its sample.
  void Choose(size_t combination) {
    size_t first = 0;
    for (size_t j = 0; j < m_; ++j) first += problem_.counts[j];
    for (size_t j = m_; j-- > 0;) {
      const size_t count = problem_.counts[j];
      first -= count;
      const double* sample = problem_.samples + (first + combination % count) * t_;
      combination /= count;
      if (j == n_) std::copy(sample, sample + t_, base_.begin());
      for (size_t i = 0; i < t_; ++i) columns_[j * t_ + i] = sample[i] - base_[i];
    }
  }

  void FormEquations(size_t offset) {
    for (size_t i = 0; i < t_; ++i) right_[i] = problem_.values[offset + i] - base_[i];
    for (size_t j = 0; j < n_; ++j) {
      Lanes right{};
      for (size_t i = 0; i < t_; ++i) {
        const Lanes weighted = problem_.squared_weights[offset + i] * columns_[j * t_ + i];
        weighted_[i] = weighted;
        right = right + weighted * right_[i];
      }
      g_[j] = right;
      for (size_t k = 0; k <= j; ++k) {
        Lanes sum{};
        for (size_t i = 0; i < t_; ++i) sum = sum + weighted_[i] * columns_[k * t_ + i];
        h_[j * n_ + k] = sum;
      }
    }
  }

  void Keep(size_t lanes, size_t position) {
    Lanes pivot = factors_[0], scale = h_[0], rest = Each([](size_t) { return 1.0; });
    for (size_t j = 0; j < n_; ++j) {
      pivot = Each([&](size_t l) { return Lesser(factors_[j * n_ + j].at[l], pivot.at[l]); });
      scale = Each([&](size_t l) { return Greater(h_[j * n_ + j].at[l], scale.at[l]); });
      rest = rest - x_[j];
    }
    if (problem_.sum_to_one) x_[n_] = rest;
    Lanes least = x_[0], most = x_[0];
    for (size_t j = 1; j < m_; ++j) {
      least = Each([&](size_t l) { return Lesser(x_[j].at[l], least.at[l]); });
      most = Each([&](size_t l) { return Greater(x_[j].at[l], most.at[l]); });
    }
    for (size_t l = 0; l < lanes; ++l) {
      const bool solved = pivot.at[l] > kSingular * scale.at[l];
      const bool inside = (least.at[l] > 0) & (most.at[l] < 1);
      if (!solved) {
        ++tally.singular;
        for (size_t j = 0; j < m_; ++j) x_[j].at[l] = std::numeric_limits<double>::quiet_NaN();
      } else if (problem_.bounded && !inside) {
        bounded_.Solve(h_.data(), g_.data(), l, scale.at[l], p_.data());
        for (size_t j = 0; j < m_; ++j) x_[j].at[l] = p_[j];
      }
      // Writing every solution and then not counting it is quicker than a branch at random.
      const size_t at = start_ + tally.kept;
      for (size_t j = 0; j < m_; ++j) problem_.shares[j * problem_.capacity + at] = x_[j].at[l];
      problem_.positions[at] = static_cast<uint32_t>(position + l);
      tally.kept += problem_.keep_all | (solved & (inside | problem_.bounded));
    }
  }

  const Problem& problem_;
  const size_t m_, t_, n_, start_;
  std::vector<double> columns_, base_, p_;
  std::vector<Lanes> weighted_, right_, h_, factors_, g_, x_;
  BoundedSolver bounded_;
};

// The last target fills the lanes that are left over.
std::vector<Lanes> InLanes(const double* rows, size_t count, size_t tracers) {
  std::vector<Lanes> lanes;
  for (size_t first = 0; first < count; first += kLanes) {
    for (size_t i = 0; i < tracers; ++i) {
      lanes.push_back(
          Each([&](size_t l) { return rows[std::min(first + l, count - 1) * tracers + i]; }));
    }
  }
  return lanes;
}

Problem ReadProblem(const Arguments& arguments, size_t count) {
  Problem problem;
  const size_t m = problem.sources = arguments.Length("counts");
  const size_t t = problem.tracers = arguments.Count("tracers");
  arguments.Require(m > 1 && t > 0, "two sources and a tracer are needed");
  const size_t targets = problem.targets = arguments.Length("targets") / t;
  problem.counts = arguments.Array<uint32_t>("counts", m);
  size_t samples = 0;
  for (size_t j = 0; j < m; ++j) {
    arguments.Require(problem.counts[j] > 0, "every source needs a sample");
    samples += problem.counts[j];
  }
  problem.samples = arguments.Array<double>("samples", samples * t);
  problem.values = InLanes(arguments.Array<double>("targets", targets * t), targets, t);
  problem.squared_weights = InLanes(arguments.Array<double>("weights", targets * t), targets, t);
  for (Lanes& weight : problem.squared_weights) weight = weight * weight;
  problem.bounded = arguments.Flag("bounded");
  problem.sum_to_one = problem.bounded || arguments.Flag("sumToOne");
  problem.keep_all = arguments.Flag("keepAll");
  problem.capacity = arguments.Length("positions");
  arguments.Require(targets > 0 && count * targets <= problem.capacity, "positions is too short");
  problem.positions = arguments.Array<uint32_t>("positions", problem.capacity);
  problem.shares = arguments.Array<double>("shares", m * problem.capacity);
  return problem;
}

Napi::Value Unmix(const Arguments& arguments) {
  const size_t first = arguments.Count("first"), count = arguments.Count("count");
  const Problem problem = ReadProblem(arguments, count);
  const size_t grain = kSolutionsPerTask / problem.targets + 1;
  std::vector<Tally> tallies((count + grain - 1) / grain);
  ParallelFor(count, grain, [&](size_t begin, size_t end) {
    Worker worker(problem, begin * problem.targets);
    WithWidestVectors([&] {
      for (size_t i = begin; i < end; ++i) worker.Solve(first + i, (first + i) * problem.targets);
    });
    tallies[begin / grain] = worker.tally;
  });

  Tally total;
  for (size_t task = 0; task < tallies.size(); ++task) {
    const auto close_gap = [&](auto* values) {
      std::memmove(values + total.kept, values + task * grain * problem.targets,
                   tallies[task].kept * sizeof *values);
    };
    for (size_t j = 0; j < problem.sources; ++j) close_gap(problem.shares + j * problem.capacity);
    close_gap(problem.positions);
    total.kept += tallies[task].kept;
    total.singular += tallies[task].singular;
  }
  Napi::Object result = Napi::Object::New(arguments.env());
  result.Set("kept", static_cast<double>(total.kept));
  result.Set("singular", static_cast<double>(total.singular));
  return result;
}

const Kernel kUnmix("unmix", Unmix);

}  // namespace
}  // namespace thalweg
