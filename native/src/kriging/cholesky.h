// The Cholesky factor L of a covariance matrix that gains and loses points (Golub and Van Loan
// 2013, 6.5). The caller owns its storage: the lower triangle, row after row.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace thalweg::kriging {

using std::size_t;

// So many vectors are solved together, interleaved, so that the factor is read less often.
constexpr size_t kLanes = 32;

inline size_t RowStart(size_t row) { return row * (row + 1) / 2; }

// Four running sums, since one would wait for each addition in turn.
inline double Dot(const double* a, const double* b, size_t length) {
  double sums[4] = {};
  size_t i = 0;
  for (; i + 4 <= length; i += 4) {
    for (size_t k = 0; k < 4; ++k) sums[k] += a[i + k] * b[i + k];
  }
  for (; i < length; ++i) sums[0] += a[i] * b[i];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

class Cholesky {
 public:
  Cholesky(double* lower, size_t most, size_t size)
      : lower_(lower), size_(size), cosines_(most), sines_(most) {}

  size_t size() const { return size_; }

  // Adds a point, given its covariances to the others, of which the first `solved` have been
  // through Solve already. Returns false, and adds nothing, if the matrix would be singular.
  bool Append(double* covariances, double variance, size_t solved = 0) {
    // A point is redundant if the others leave no more than this share of its variance unexplained.
    constexpr double kSingular = 1e-10;
    Solve(covariances, solved);
    const double pivot = variance - Dot(covariances, covariances, size_);
    if (!(pivot > kSingular * variance)) return false;
    *std::copy_n(covariances, size_, lower_ + RowStart(size_)) = std::sqrt(pivot);
    ++size_;
    return true;
  }

  // Takes a point out. Givens rotations fold its column into the later ones.
  void Remove(size_t row) {
    for (size_t i = row + 1; i < size_; ++i) {
      const double* from = lower_ + RowStart(i);
      double* to = lower_ + RowStart(i - 1);
      std::copy_n(from, row, to);
      double folded = from[row];
      for (size_t j = row + 1; j < i; ++j) {
        to[j - 1] = cosines_[j] * from[j] + sines_[j] * folded;
        folded = cosines_[j] * folded - sines_[j] * from[j];
      }
      const double length = std::sqrt(from[i] * from[i] + folded * folded);
      cosines_[i] = from[i] / length;
      sines_[i] = folded / length;
      to[i - 1] = length;
    }
    --size_;
  }

  // Replaces v by the inverse of L times v. Its first `solved` entries have been replaced already.
  void Solve(double* v, size_t solved = 0) const {
    for (size_t i = solved; i < size_; ++i) {
      const double* row = lower_ + RowStart(i);
      v[i] = (v[i] - Dot(row, v, i)) / row[i];
    }
  }

  // The same for kLanes vectors, whose entries i start at i * kLanes. Leading zeros cost nothing.
  void SolveLanes(double* v) const {
    const double* nonzero = std::find_if(v, v + size_ * kLanes, [](double e) { return e != 0; });
    const size_t first = static_cast<size_t>(nonzero - v) / kLanes;
    for (size_t i = first; i < size_; ++i) {
      const double* row = lower_ + RowStart(i);
      double sums[kLanes];
      for (size_t k = 0; k < kLanes; ++k) sums[k] = v[i * kLanes + k];
      for (size_t j = first; j < i; ++j) {
        for (size_t k = 0; k < kLanes; ++k) sums[k] -= row[j] * v[j * kLanes + k];
      }
      for (size_t k = 0; k < kLanes; ++k) v[i * kLanes + k] = sums[k] / row[i];
    }
  }

 private:
  double* lower_;
  size_t size_;
  std::vector<double> cosines_, sines_;
};

}  // namespace thalweg::kriging
