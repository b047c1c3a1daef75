// Savitzky and Golay's (1964) filter for scattered points: each cell's points take their residuals
// from the least-squares polynomial through the points of the block of cells around it.
#pragma once

#include <array>
#include <vector>

#include "buckets.h"

namespace thalweg::roughness {

constexpr Size kMaxOrder = 4;

// Sums of x^a y^b up to twice the polynomial's order, and of z x^a y^b up to its order.
template <Size Order>
struct PolynomialSums {
  static constexpr Size kTerms = (Order + 1) * (Order + 2) / 2;
  double plain[2 * Order + 1][2 * Order + 1] = {}, heights[Order + 1][Order + 1] = {};

  void Add(double x, double y, double z) {
    AddPowers(plain, x, y, 1);
    AddPowers(heights, x, y, z);
  }

  // Adds sums that were taken about a place `shift` higher in y.
  void AddShifted(PolynomialSums other, double shift) {
    AddShiftedPowers(plain, other.plain, shift);
    AddShiftedPowers(heights, other.heights, shift);
  }

  // Calls visit(term, a, b) for the terms x^a y^b, by rising degree.
  template <class Visit>
  static void ForTerms(const Visit& visit) {
    for (Size degree = 0, term = 0; degree <= Order; ++degree) {
      for (Size b = 0; b <= degree; ++b) visit(term++, degree - b, b);
    }
  }

  // Gaussian elimination of the normal equations. A term that the earlier ones already explain
  // is left out, which changes no residual.
  std::array<double, kTerms> Solve() const {
    double matrix[kTerms][kTerms], least[kTerms];
    std::array<double, kTerms> solution{};
    ForTerms([&](Size i, Size a, Size b) {
      ForTerms([&](Size j, Size c, Size d) { matrix[i][j] = plain[a + c][b + d]; });
      solution[i] = heights[a][b];
      least[i] = 1e-11 * matrix[i][i] + 1e-15 * plain[0][0];
    });
    for (Size i = 0; i < kTerms; ++i) {
      if (matrix[i][i] <= least[i]) continue;
      for (Size j = i + 1; j < kTerms; ++j) {
        const double factor = matrix[i][j] / matrix[i][i];
        for (Size k = j; k < kTerms; ++k) matrix[j][k] -= factor * matrix[i][k];
        solution[j] -= factor * solution[i];
      }
    }
    for (Size i = kTerms; i-- > 0;) {
      for (Size k = i + 1; k < kTerms; ++k) solution[i] -= matrix[i][k] * solution[k];
      solution[i] = matrix[i][i] > least[i] ? solution[i] / matrix[i][i] : 0;
    }
    return solution;
  }

 private:
  template <Size N>
  static void AddPowers(double (&sums)[N][N], double x, double y, double factor) {
    for (Size a = 0; a < N; ++a, factor *= x) {
      double term = factor;
      for (Size b = 0; a + b < N; ++b, term *= y) sums[a][b] += term;
    }
  }

  // The binomial theorem, by Pascal's rule.
  template <Size N>
  static void AddShiftedPowers(double (&sums)[N][N], double (&other)[N][N], double shift) {
    for (Size a = 0; a < N; ++a) {
      for (Size done = 1; a + done < N; ++done) {
        for (Size b = N - 1 - a; b >= done; --b) other[a][b] += shift * other[a][b - 1];
      }
      for (Size b = 0; a + b < N; ++b) sums[a][b] += other[a][b];
    }
  }
};

// `residuals` holds the heights, less their mean, and is changed in place. The sums of a block
// are those of its rows, so the work grows with the block's side and not with its area.
template <Size Order>
void RemoveLocalPolynomials(const Points& points, const Cells& cells, Size reach,
                            double* residuals) {
  using Sums = PolynomialSums<Order>;
  const Buckets buckets(points, cells);
  const std::vector<double> x = buckets.Sorted(points.x), y = buckets.Sorted(points.y);
  const std::vector<double> z = buckets.Sorted(residuals);
  const Size widest = std::min(reach, std::max(cells.columns, cells.rows));
  const double scale = 1 / ((static_cast<double>(widest) + 0.5) * cells.size);
  std::vector<Sums> of_row(cells.rows);

  for (Size column = 0; column < cells.columns; ++column) {
    const auto u = [&](Size k) { return (x[k] - cells.CentreX(column)) * scale; };
    const auto v = [&](Size k, Size row) { return (y[k] - cells.CentreY(row)) * scale; };
    const Span across(column, reach, cells.columns);
    for (Size row = 0; row < cells.rows; ++row) {
      Sums sums;
      for (Size k = buckets.Start(row, across.first); k < buckets.Start(row, across.end); ++k) {
        sums.Add(u(k), v(k, row), z[k]);
      }
      of_row[row] = sums;
    }
    for (Size row = 0; row < cells.rows; ++row) {
      const Size first = buckets.Start(row, column), end = buckets.Start(row, column + 1);
      if (first == end) continue;
      Sums block;
      const Span along(row, reach, cells.rows);
      for (Size other = along.first; other < along.end; ++other) {
        block.AddShifted(of_row[other], (cells.CentreY(other) - cells.CentreY(row)) * scale);
      }
      const auto coefficients = block.Solve();
      for (Size k = first; k < end; ++k) {
        Sums own;
        own.Add(u(k), v(k, row), 1);
        double trend = 0;
        Sums::ForTerms(
            [&](Size i, Size a, Size b) { trend += coefficients[i] * own.heights[a][b]; });
        residuals[buckets.order[k]] = z[k] - trend;
      }
    }
  }
}

}  // namespace thalweg::roughness
