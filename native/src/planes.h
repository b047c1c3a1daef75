// Planes through points, from their first and second moments.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace thalweg {

using Vector = std::array<double, 3>;
using Matrix = std::array<Vector, 3>;

inline double Dot(const Vector& a, const Vector& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

// Points are on one line if they spread across it by no more than this share, in variance.
constexpr double kOnOneLine = 1e-10;

// Weighted sums over points, which should be given about a place near them.
struct Scatter {
  double weight = 0, x = 0, y = 0, z = 0, xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0;

  void Add(double px, double py, double pz, double w = 1) {
    const double wx = w * px, wy = w * py, wz = w * pz;
    weight += w, x += wx, y += wy, z += wz;
    xx += wx * px, xy += wx * py, xz += wx * pz, yy += wy * py, yz += wy * pz, zz += wz * pz;
  }

  Vector Mean() const { return {x / weight, y / weight, z / weight}; }

  Matrix Covariance() const {
    Matrix c{Vector{xx, xy, xz}, Vector{xy, yy, yz}, Vector{xz, yz, zz}};
    const Vector mean = Mean();
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) c[i][j] = c[i][j] / weight - mean[i] * mean[j];
    }
    return c;
  }
};

// A point's residual is the dot product of `normal` with its offset from `centre`.
struct Plane {
  Vector centre, normal;

  double Residual(double x, double y, double z) const {
    return Dot(normal, {x - centre[0], y - centre[1], z - centre[2]});
  }
};

inline bool OnOneLineInPlan(const Matrix& c) {
  const double middle = (c[0][0] + c[1][1]) / 2;
  const double spread = std::hypot((c[0][0] - c[1][1]) / 2, c[0][1]);
  return middle - spread <= kOnOneLine * (middle + spread);
}

// Least squares in z, so residuals are vertical.
inline Plane VerticalFit(const Scatter& scatter) {
  const Matrix c = scatter.Covariance();
  const double determinant = c[0][0] * c[1][1] - c[0][1] * c[0][1];
  return {scatter.Mean(),
          {(c[1][2] * c[0][1] - c[0][2] * c[1][1]) / determinant,
           (c[0][2] * c[0][1] - c[1][2] * c[0][0]) / determinant, 1}};
}

struct OrthogonalFit {
  Plane plane;
  // Along the principal axes, rising. The first is along the normal.
  Vector variances;
};

// Total least squares, by Jacobi's rotations of the covariance. The normal is turned towards `up`.
inline OrthogonalFit FitOrthogonally(const Scatter& scatter, const Vector& up) {
  Matrix c = scatter.Covariance(), axes{Vector{1, 0, 0}, Vector{0, 1, 0}, Vector{0, 0, 1}};
  const double negligible = 1e-18 * (c[0][0] + c[1][1] + c[2][2]);
  for (int turn = 0, settled = 0; turn < 60 && settled < 3; ++turn) {
    const int p = turn % 3, q = (turn + 1) % 3, r = (turn + 2) % 3;
    settled = std::abs(c[p][q]) > negligible ? 0 : settled + 1;
    if (settled > 0) continue;
    const double ratio = (c[q][q] - c[p][p]) / (2 * c[p][q]);
    const double tangent =
        std::copysign(1, ratio) / (std::abs(ratio) + std::sqrt(ratio * ratio + 1));
    const double cosine = 1 / std::sqrt(tangent * tangent + 1), sine = tangent * cosine;
    const auto rotate = [&](double& a, double& b) {
      const double held = a;
      a = cosine * held - sine * b;
      b = sine * held + cosine * b;
    };
    c[p][p] -= tangent * c[p][q];
    c[q][q] += tangent * c[p][q];
    c[p][q] = c[q][p] = 0;
    rotate(c[r][p], c[r][q]);
    c[p][r] = c[r][p], c[q][r] = c[r][q];
    for (int k = 0; k < 3; ++k) rotate(axes[p][k], axes[q][k]);
  }
  Vector variances{c[0][0], c[1][1], c[2][2]};
  Vector normal = axes[std::min_element(variances.begin(), variances.end()) - variances.begin()];
  if (Dot(normal, up) < 0) normal = {-normal[0], -normal[1], -normal[2]};
  std::sort(variances.begin(), variances.end());
  return {{scatter.Mean(), normal}, variances};
}

}  // namespace thalweg
