// The work on each window's points: its trend, the moments of its residuals, and their grid.
#include <algorithm>
#include <cmath>
#include <cstring>
#include <vector>

#include "buckets.h"
#include "kernel.h"
#include "nearest.h"
#include "planes.h"
#include "savitzky-golay.h"

namespace thalweg::roughness {
namespace {

// native/roughness.ts has the same two lists.
enum Trend { kMean, kOls, kRobust, kOrthogonal, kSavitzkyGolay };
struct Statistics {
  double centroid_x, centroid_y, z_mean, z_min, z_max, sigma, skewness, kurtosis;
  double gradient_x, gradient_y;
};

// The points of many windows, one window after another and each about its own centre.
class Windows {
 public:
  Windows(const Arguments& arguments, const char* heights)
      : count(arguments.Length("columns")),
        length(arguments.Length("x")),
        starts(arguments.Array<std::uint32_t>("starts", count + 1)),
        all_{arguments.Array<double>("x", length), arguments.Array<double>("y", length),
             arguments.Array<double>(heights, length), length},
        columns_(arguments.Array<std::uint32_t>("columns", count)),
        rows_(arguments.Array<std::uint32_t>("rows", count)),
        resolution_(arguments.Number("resolution")) {
    arguments.Require(resolution_ > 0, "resolution must be above 0");
    for (Size i = 0; i < count; ++i) {
      arguments.Require(
          starts[i] < starts[i + 1] && starts[i + 1] <= length && columns_[i] > 0 && rows_[i] > 0,
          "a window needs points and cells");
    }
  }

  Points PointsOf(Size i) const {
    return {all_.x + starts[i], all_.y + starts[i], all_.z + starts[i], starts[i + 1] - starts[i]};
  }

  Cells CellsOf(Size i) const {
    return {-resolution_ * columns_[i] / 2, resolution_ * rows_[i] / 2, resolution_, columns_[i],
            rows_[i]};
  }

  const Size count, length;
  const std::uint32_t* const starts;

 private:
  Points all_;
  const std::uint32_t *columns_, *rows_;
  double resolution_;
};

double Median(std::vector<double>& values) {
  const auto middle = values.begin() + values.size() / 2;
  std::nth_element(values.begin(), middle, values.end());
  return values.size() % 2 ? *middle : (*middle + *std::max_element(values.begin(), middle)) / 2;
}

// Huber's (1964) plane, by reweighted least squares from the given start.
Plane RobustFit(const Points& p, Plane plane, double z_range) {
  std::vector<double> sizes(p.count);
  for (int round = 0; round < 50; ++round) {
    const auto residual = [&](Size i) { return plane.Residual(p.x[i], p.y[i], p.z[i]); };
    for (Size i = 0; i < p.count; ++i) sizes[i] = std::abs(residual(i));
    const double scale = Median(sizes) / 0.67449, limit = 1.345 * scale;
    if (!(scale > 1e-12 * z_range)) break;
    Scatter scatter;
    for (Size i = 0; i < p.count; ++i) {
      scatter.Add(p.x[i], p.y[i], p.z[i], limit / std::max(limit, std::abs(residual(i))));
    }
    const Plane next = VerticalFit(scatter);
    if (!std::isfinite(next.normal[0] + next.normal[1])) break;
    double moved = 0;
    for (Size i = 0; i < p.count; ++i) {
      moved = std::max(moved, std::abs(next.Residual(p.x[i], p.y[i], p.z[i]) - residual(i)));
    }
    plane = next;
    if (moved <= 1e-8 * scale) break;
  }
  return plane;
}

void DescribeResiduals(const double* r, Size count, double z_range, Statistics& out) {
  const auto n = static_cast<double>(count);
  double mean = 0, m2 = 0, m3 = 0, m4 = 0;
  for (Size i = 0; i < count; ++i) mean += r[i];
  mean /= n;
  for (Size i = 0; i < count; ++i) {
    const double gap = r[i] - mean, square = gap * gap;
    m2 += square, m3 += square * gap, m4 += square * square;
  }
  const auto [least, greatest] = std::minmax_element(r, r + count);
  out.z_min = out.z_mean + *least;
  out.z_max = out.z_mean + *greatest;
  out.sigma = std::sqrt(m2 / n);
  if (z_range == 0 || out.sigma <= 1e-7 * z_range) return;
  out.skewness = m3 / n / std::pow(out.sigma, 3);
  out.kurtosis = m4 * n / (m2 * m2) - 3;
}

struct Method {
  Size trend, reach, order;
};

Statistics Detrend(const Points& points, const Cells& cells, const Method& method, double* r) {
  // Sums are taken about the first point, so that equal heights give residuals of exactly 0.
  const Vector origin{points.x[0], points.y[0], points.z[0]};
  std::vector<double> x(points.count), y(points.count);
  Scatter scatter;
  for (Size i = 0; i < points.count; ++i) {
    scatter.Add(x[i] = points.x[i] - origin[0], y[i] = points.y[i] - origin[1],
                r[i] = points.z[i] - origin[2]);
  }
  const Vector mean = scatter.Mean();
  const auto [lowest, highest] = std::minmax_element(r, r + points.count);
  const double z_range = *highest - *lowest;
  Statistics out{origin[0] + mean[0],
                 origin[1] + mean[1],
                 origin[2] + mean[2],
                 kNoValue,
                 kNoValue,
                 kNoValue,
                 kNoValue,
                 kNoValue,
                 kNoValue,
                 kNoValue};

  Plane plane{mean, {0, 0, 1}};
  if (method.trend != kMean && method.trend != kSavitzkyGolay) {
    if (OnOneLineInPlan(scatter.Covariance())) {
      std::fill_n(r, points.count, kNoValue);
      return out;
    }
    plane = method.trend == kOrthogonal ? FitOrthogonally(scatter, {0, 0, 1}).plane
                                        : VerticalFit(scatter);
    if (method.trend == kRobust) {
      plane = RobustFit({x.data(), y.data(), r, points.count}, plane, z_range);
    }
    out.gradient_x = -plane.normal[0] / plane.normal[2];
    out.gradient_y = -plane.normal[1] / plane.normal[2];
  }
  for (Size i = 0; i < points.count; ++i) r[i] = plane.Residual(x[i], y[i], r[i]);
  if (method.trend == kSavitzkyGolay) {
    constexpr std::array kByOrder{&RemoveLocalPolynomials<0>, &RemoveLocalPolynomials<1>,
                                  &RemoveLocalPolynomials<2>, &RemoveLocalPolynomials<3>,
                                  &RemoveLocalPolynomials<kMaxOrder>};
    kByOrder[method.order](points, cells, method.reach, r);
  }
  DescribeResiduals(r, points.count, z_range, out);
  return out;
}

Napi::Value DetrendWindows(const Arguments& arguments) {
  const Windows windows(arguments, "z");
  const Method method{arguments.Count("trend"), arguments.Count("reach"), arguments.Count("order")};
  arguments.Require(method.trend <= kSavitzkyGolay && method.order <= kMaxOrder, "no such trend");
  constexpr Size kEach = sizeof(Statistics) / sizeof(double);
  double* residuals = arguments.Array<double>("residuals", windows.length);
  double* statistics = arguments.Array<double>("statistics", windows.count * kEach);
  ParallelFor(windows.count, 1, [&](Size i, Size) {
    const Statistics found =
        Detrend(windows.PointsOf(i), windows.CellsOf(i), method, residuals + windows.starts[i]);
    std::memcpy(statistics + i * kEach, &found, sizeof found);
  });
  return arguments.env().Undefined();
}

Napi::Value GridWindows(const Arguments& arguments) {
  const Windows windows(arguments, "residuals");
  const Size count = arguments.Length("chosen"), each = arguments.Count("nodes");
  const std::uint32_t* chosen = arguments.Array<std::uint32_t>("chosen", count);
  const std::uint32_t* ranks = arguments.Array<std::uint32_t>("ranks", windows.length);
  double* grids = arguments.Array<double>("grids", count * each);
  const double max_gap = arguments.Number("maxGap");
  for (Size i = 0; i < count; ++i) {
    arguments.Require(chosen[i] < windows.count, "no such window");
    const Cells cells = windows.CellsOf(chosen[i]);
    arguments.Require(cells.columns * cells.rows == each, "the windows differ in size");
  }
  ParallelFor(count, 1, [&](Size i, Size) {
    GridNearest(windows.PointsOf(chosen[i]), ranks + windows.starts[chosen[i]],
                windows.CellsOf(chosen[i]), max_gap, grids + i * each);
  });
  return arguments.env().Undefined();
}

const Kernel kDetrendWindows("detrendWindows", DetrendWindows);
const Kernel kGridWindows("gridWindows", GridWindows);

}  // namespace
}  // namespace thalweg::roughness
