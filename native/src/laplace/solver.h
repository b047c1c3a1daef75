// The red cells are eliminated, and the black ones are solved for by conjugate gradients, with a
// multigrid cycle as the preconditioner.
#pragma once

#include <cmath>

#include "multigrid.h"

namespace thalweg::laplace {

constexpr size_t kMaxRounds = 500;

struct Totals {
  double sum = 0, largest = 0;
};

// Calls body(stretch, sums, largest), which adds to those lane by lane. The totals depend neither
// on the number of threads nor on the width of the processor's vectors.
template <class Body>
Totals Total(const Level& level, const Body& body) {
  std::vector<Totals> parts(level.stretches.size() / kStretchesPerTask + 1);
  level.ForEachTask([&](size_t begin, size_t end) {
    double sums[kLanes] = {}, largest[kLanes] = {};
    for (size_t s = begin; s < end; ++s) body(s, sums, largest);
    Totals& part = parts[begin / kStretchesPerTask];
    for (size_t k = 0; k < kLanes; ++k)
      part = {part.sum + sums[k], Greater(largest[k], part.largest)};
  });
  Totals all;
  for (const Totals& part : parts) all = {all.sum + part.sum, Greater(part.largest, all.largest)};
  return all;
}

// Leaves the solution as the level's answer, and says whether it was reached.
inline bool Solve(FinestLevel& level, double tolerance) {
  Multigrid multigrid(level);
  Numbers<double> solution(level.stretches.size()), direction(level.stretches.size());
  Numbers<double>&residual = level.load[kBlack], &answer = level.answer[kBlack];

  // The red cells' loads pass to their neighbours.
  level.ForEachStretch([&](size_t s) { FirstSweep(level, kRed, s); });
  level.ForEachStretch([&](size_t s) {
    const auto around = level.Around(s, kBlack);
    const double* inverse = level.inverse[kBlack].Of(s);
    double* r = residual.Of(s);
    SetLanes(r, [&](size_t k) {
      const double sum = r[k] + around(k);
      return inverse[k] > 0 ? sum : 0;
    });
    FirstSweep(level, kBlack, s);
  });

  double previous = INFINITY;
  for (size_t round = 0; round < kMaxRounds; ++round) {
    multigrid.Correct();
    const Totals left = Total(level, [&](size_t s, double* sums, double* largest) {
      Sweep(level, kBlack, s);
      const double *r = residual.Of(s), *z = answer.Of(s);
      SetLanes(sums, [&](size_t k) { return sums[k] + r[k] * z[k]; });
      SetLanes(largest, [&](size_t k) { return Greater(std::abs(z[k]), largest[k]); });
    });
    const double energy = left.sum;
    if (!std::isfinite(energy)) return false;
    // The cycle's answer estimates the error that is left, to within a small factor.
    if (left.largest <= tolerance / 8 || energy == 0) {
      level.ForEachStretch([&](size_t s) {
        double *x = solution.Of(s), *z = answer.Of(s);
        SetLanes(z, [&](size_t k) { return x[k] + z[k]; });
      });
      level.ForEachStretch([&](size_t s) { Sweep(level, kRed, s); });
      return true;
    }
    const double kept = energy / std::exchange(previous, energy);
    level.ForEachStretch([&](size_t s) {
      double *p = direction.Of(s), *z = answer.Of(s);
      SetLanes(p, [&](size_t k) { return z[k] + kept * p[k]; });
    });
    // The red cells follow the direction, which stands in for the black answers meanwhile.
    std::swap(answer, direction);
    level.ForEachStretch([&](size_t s) {
      const auto around = level.Around(s, kRed);
      const double* inverse = level.inverse[kRed].Of(s);
      SetLanes(level.answer[kRed].Of(s), [&](size_t k) { return inverse[k] * around(k); });
    });
    std::swap(answer, direction);
    // The matrix times the direction takes the place of the answer.
    const Totals curvature = Total(level, [&](size_t s, double* sums, double*) {
      const auto around = level.Around(s, kBlack);
      const double *inverse = level.inverse[kBlack].Of(s), *p = direction.Of(s);
      double* q = answer.Of(s);
      SetLanes(q, [&](size_t k) {
        const double value = p[k] / inverse[k] - around(k);
        return inverse[k] > 0 ? value : 0;
      });
      SetLanes(sums, [&](size_t k) { return sums[k] + p[k] * q[k]; });
    });
    const double length = energy / curvature.sum;
    level.ForEachStretch([&](size_t s) {
      double *x = solution.Of(s), *r = residual.Of(s), *p = direction.Of(s), *q = answer.Of(s);
      SetLanes(x, [&](size_t k) { return x[k] + length * p[k]; });
      SetLanes(r, [&](size_t k) { return r[k] - length * q[k]; });
      FirstSweep(level, kBlack, s);
    });
  }
  return false;
}

}  // namespace thalweg::laplace
