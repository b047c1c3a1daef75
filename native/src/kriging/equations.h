// The kriging equations of one set of neighbours, solved as generalised least squares (Cressie
// 1993, 3.4). With C = L L', L^-1 F = Q R, w = L^-1 z, v = L^-1 c and g = R'^-1 f0:
//   value = v'(w - Q Q'w) + g'Q'w,   variance = C(0) - v'v + |g - Q'v|^2
#pragma once

#include <cstdint>
#include <limits>

#include "cholesky.h"

namespace thalweg::kriging {

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

// The shapes are in the order of VARIOGRAM_SHAPES.
struct Model {
  size_t shape;
  double nugget, sill, range;

  double Total() const { return nugget + sill; }

  double Covariance(double distance) const {
    if (distance == 0) return Total();
    const double u = distance / range;
    if (shape == 0) return u < 1 ? sill * (1 - u * (1.5 - 0.5 * u * u)) : 0;
    if (shape == 1) return sill * std::exp(-u);
    return sill * (shape == 2 ? (1 + u) * std::exp(-u) : std::exp(-u * u));
  }
};

// Positions, in which plain distance is the model's, and `count` values of each drift in turn.
struct Places {
  size_t count;
  const double *x, *y, *drifts;
};

struct Estimate {
  double value = kNan, variance = kNan;
};

class Equations {
 public:
  // `lower` has room for `most` neighbours, and holds the factor of the first `factored` points.
  Equations(const Places& points, const double* z, size_t drifts, const Model& model, double* lower,
            size_t most, size_t factored)
      : factor(lower, most, factored),
        points_(points),
        z_(z),
        model_(model),
        terms_(drifts + 1),
        most_(most),
        columns_((terms_ + 1) * most),
        loadings_((terms_ + 1) * terms_),
        scratch_(most) {
    for (size_t i = 0; i < factored; ++i) members_.push_back(static_cast<int32_t>(i));
  }

  Cholesky factor;

  // Adds the next point, given its covariances, of which the first `solved` are solved already.
  bool Add(int32_t point, double* covariances, size_t solved = 0) {
    if (!factor.Append(covariances, model_.Total(), solved)) return false;
    members_.push_back(point);
    return true;
  }

  // Changes the neighbours, keeping the work done for those that stay. `marks` has a 0 for every
  // point, before and after. Returns false if they are singular.
  bool Use(const int32_t* wanted, size_t count, uint8_t* marks) {
    size_t staying = 0;
    for (size_t i = 0; i < count; ++i) marks[wanted[i]] = 1;
    for (const int32_t member : members_) staying += marks[member];
    const bool is_same = staying == count && count == members_.size();
    // Where most neighbours leave, it is quicker to start afresh.
    const bool keeps = 2 * staying > members_.size();
    for (size_t row = members_.size(); row-- > 0;) {
      if (keeps && marks[members_[row]]) {
        marks[members_[row]] = 0;
      } else {
        members_.erase(members_.begin() + static_cast<std::ptrdiff_t>(row));
        factor.Remove(row);
      }
    }
    if (is_same) return is_solvable_;
    is_solvable_ = true;
    for (size_t i = 0; i < count; ++i) {
      const int32_t point = wanted[i];
      if (marks[point] && is_solvable_) {
        Covariances(points_.x[point], points_.y[point], scratch_.data());
        is_solvable_ = Add(point, scratch_.data());
      }
      marks[point] = 0;
    }
    return is_solvable_ = is_solvable_ && FitTrend();
  }

  // Between a place and the neighbours from row `first` on, into every `stride`th entry of `c`.
  void Covariances(double x, double y, double* c, size_t stride = 1, size_t first = 0) const {
    for (size_t i = first; i < members_.size(); ++i) {
      const double dx = points_.x[members_[i]] - x, dy = points_.y[members_[i]] - y;
      c[i * stride] = model_.Covariance(std::sqrt(dx * dx + dy * dy));
    }
  }

  // Modified Gram-Schmidt on L^-1 (1, drifts, z). Returns false if the drifts are collinear.
  bool FitTrend() {
    // A drift is redundant if the terms before it leave no more than this share of its squares.
    constexpr double kCollinear = 1e-14;
    const size_t size = members_.size();
    if (size < terms_) return false;
    for (size_t k = 0;; ++k) {
      double* column = &columns_[k * most_];
      double* loadings = &loadings_[k * terms_];
      for (size_t i = 0; i < size; ++i) {
        const size_t point = static_cast<size_t>(members_[i]);
        column[i] = k == terms_ ? z_[point] : Term(points_, point, k);
      }
      factor.Solve(column);
      const double whole = Dot(column, column, size);
      for (size_t j = 0; j < k; ++j) {
        loadings[j] = Dot(Column(j), column, size);
        for (size_t i = 0; i < size; ++i) column[i] -= loadings[j] * Column(j)[i];
      }
      if (k == terms_) return true;
      const double left = Dot(column, column, size);
      if (!(left > kCollinear * whole)) return false;
      loadings[k] = std::sqrt(left);
      const double scale = 1 / loadings[k];
      for (size_t i = 0; i < size; ++i) column[i] *= scale;
    }
  }

  // At one of the places, from its solved covariances v. `g` has room for the terms of the trend.
  Estimate At(const Places& places, size_t place, const double* v, double* g) const {
    const size_t size = members_.size();
    double value = Dot(v, Column(terms_), size), variance = model_.Total() - Dot(v, v, size);
    for (size_t k = 0; k < terms_; ++k) {
      const double* loadings = &loadings_[k * terms_];
      g[k] = (Term(places, place, k) - Dot(loadings, g, k)) / loadings[k];
      value += g[k] * loadings_[terms_ * terms_ + k];
      const double gap = g[k] - Dot(Column(k), v, size);
      variance += gap * gap;
    }
    return {value, variance < kRounding * model_.Total() ? 0 : variance};
  }

  // A neighbour from all the others (Dubrule 1983), given its solved unit vector u. There is no
  // estimate where the trend cannot be fitted without it.
  Estimate Without(size_t row, const double* u) const {
    const size_t size = members_.size();
    const double whole = Dot(u, u, size);
    double precision = whole;
    for (size_t k = 0; k < terms_; ++k) {
      const double part = Dot(Column(k), u, size);
      precision -= part * part;
    }
    if (!(precision > kRounding * whole)) return {};
    return {z_[members_[row]] - Dot(u, Column(terms_), size) / precision, 1 / precision};
  }

 private:
  // Shares of a variance below this are rounding errors.
  static constexpr double kRounding = 1e-12;

  static double Term(const Places& places, size_t place, size_t k) {
    return k == 0 ? 1 : places.drifts[(k - 1) * places.count + place];
  }
  const double* Column(size_t k) const { return &columns_[k * most_]; }

  Places points_;
  const double* z_;
  Model model_;
  size_t terms_, most_;
  // The neighbours' indices among the points, in the order of the factor's rows.
  std::vector<int32_t> members_;
  // The columns of Q, and then w - Q Q'w.
  std::vector<double> columns_;
  // The columns of R, and then Q'w.
  std::vector<double> loadings_;
  std::vector<double> scratch_;
  bool is_solvable_ = false;
};

}  // namespace thalweg::kriging
