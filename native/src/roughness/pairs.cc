// Measures that look at every pair of points within some distance.
#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <utility>
#include <vector>

#include "buckets.h"
#include "kernel.h"
#include "planes.h"

namespace thalweg::roughness {
namespace {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();
constexpr double kRadians = 3.14159265358979323846 / 180;
constexpr double kMostRows = 4e6, kMostColumns = 1e9;

Points PointsOf(const Arguments& arguments) {
  const Size count = arguments.Length("x");
  arguments.Require(count > 0 && count < 0xffffffffu, "the number of points is out of range");
  return {arguments.Array<double>("x", count), arguments.Array<double>("y", count),
          arguments.Array<double>("z", count), count};
}

// Cells over the points, at least `size` wide, and wider only if that would make very many rows.
Cells CellsOver(const Arguments& arguments, const Points& points, double size) {
  const auto [west, east] = std::minmax_element(points.x, points.x + points.count);
  const auto [south, north] = std::minmax_element(points.y, points.y + points.count);
  const double width = *east - *west, height = *north - *south;
  arguments.Require(std::isfinite(width * height) && size > 0, "the points cannot be filed");
  size = std::max({size + 1e-7, width / kMostColumns, height / kMostRows});
  return {*west, *north, size, static_cast<Size>(width / size) + 1,
          static_cast<Size>(height / size) + 1};
}

// Points in the order of their cells, and within a cell from the lowest up. Only the rows have an
// index, so the empty ground around a corridor or between two sites costs nothing.
struct SortedPoints {
  SortedPoints(const Points& points, const Cells& grid)
      : cells(grid), rows(points, {grid.left, grid.top, grid.size, 1, grid.rows}) {
    columns.resize(points.count);
    ParallelFor(cells.rows, 64, [&](Size begin, Size end) {
      std::vector<std::tuple<std::uint32_t, double, std::uint32_t>> keys;
      for (Size row = begin; row < end; ++row) {
        keys.clear();
        for (Size k = rows.starts[row]; k < rows.starts[row + 1]; ++k) {
          const std::uint32_t i = rows.order[k];
          keys.emplace_back(static_cast<std::uint32_t>(cells.Column(points.x[i])), points.z[i], i);
        }
        std::sort(keys.begin(), keys.end());
        Size k = rows.starts[row];
        for (const auto& key : keys) std::tie(columns[k], std::ignore, rows.order[k]) = key, ++k;
      }
    });
    x = rows.Sorted(points.x), y = rows.Sorted(points.y), z = rows.Sorted(points.z);
  }

  // The place of a cell's first point. One column past the last is allowed.
  Size Start(Size row, Size column) const {
    const std::uint32_t* all = columns.data();
    return static_cast<Size>(
        std::lower_bound(all + rows.starts[row], all + rows.starts[row + 1], column) - all);
  }

  // Whether a point is in another cell than the one before it.
  bool StartsCell(Size k) const {
    return columns[k] != columns[k - 1] || cells.Row(y[k]) != cells.Row(y[k - 1]);
  }

  Cells cells;
  Buckets rows;
  std::vector<std::uint32_t> columns;
  std::vector<double> x, y, z;
};

// Unbroken runs of sorted points, each from its first place to its end.
using Runs = std::vector<std::pair<Size, Size>>;

// Each point's distance from the total-least-squares plane of the others within a sphere.
Napi::Value PointRoughness(const Arguments& arguments) {
  const Points points = PointsOf(arguments);
  const double radius = arguments.Number("radius");
  const double* given_up = arguments.Array<double>("up", 3);
  const Vector up{given_up[0], given_up[1], given_up[2]};
  std::uint32_t* neighbours = arguments.Array<std::uint32_t>("neighbours", points.count);
  double* distances = arguments.Array<double>("distance", points.count);
  double* sigmas = arguments.Array<double>("sigma", points.count);

  const SortedPoints sorted(points, CellsOver(arguments, points, radius));
  const Cells& cells = sorted.cells;
  const std::vector<double>&x = sorted.x, &y = sorted.y, &z = sorted.z;

  const auto find_cells_around = [&](Size own, Runs& runs) {
    const Span across(sorted.columns[own], 1, cells.columns),
        along(cells.Row(y[own]), 1, cells.rows);
    runs.clear();
    for (Size row = along.first; row < along.end; ++row) {
      Size first = sorted.Start(row, across.first);
      for (Size column = across.first; column < across.end; ++column) {
        runs.emplace_back(first, sorted.Start(row, column + 1));
        first = runs.back().second;
      }
    }
  };
  const auto scatter_around = [&](Size own, const Runs& runs) {
    Scatter scatter;
    for (const auto& [first, end] : runs) {
      // On a cliff a cell holds a tall stack of points, of which only a few are near.
      const double* low = std::lower_bound(z.data() + first, z.data() + end, z[own] - radius);
      for (auto k = static_cast<Size>(low - z.data()); k < end && z[k] - z[own] <= radius; ++k) {
        const double dx = x[k] - x[own], dy = y[k] - y[own], dz = z[k] - z[own];
        if (k != own && dx * dx + dy * dy + dz * dz <= radius * radius) scatter.Add(dx, dy, dz);
      }
    }
    return scatter;
  };
  const auto measure = [&](Size begin, Size end) {
    Runs runs;
    for (Size own = begin; own < end; ++own) {
      if (own == begin || sorted.StartsCell(own)) find_cells_around(own, runs);
      const Scatter scatter = scatter_around(own, runs);
      const Size i = sorted.rows.order[own];
      neighbours[i] = static_cast<std::uint32_t>(scatter.weight);
      distances[i] = sigmas[i] = kNoValue;
      if (scatter.weight < 3) continue;
      const OrthogonalFit fit = FitOrthogonally(scatter, up);
      if (fit.variances[1] <= kOnOneLine * fit.variances[2]) continue;
      distances[i] = fit.plane.Residual(0, 0, 0);
      sigmas[i] = std::sqrt(std::max(0.0, fit.variances[0]));
    }
  };
  ParallelFor(points.count, 1024, measure, arguments.progress());
  return arguments.env().Undefined();
}

// For each class of distance: the pairs, and the sums of their distances and squared differences.
Napi::Value Variogram(const Arguments& arguments) {
  const Points points = PointsOf(arguments);
  const double lag = arguments.Number("lag");
  const Size lags = arguments.Count("lags"), size = 3 * (lags + 1);
  double* totals = arguments.Array<double>("sums", size);
  const double azimuth = arguments.Number("azimuth") * kRadians;
  const double tolerance = arguments.Number("tolerance") + 1e-6;
  const double east = std::sin(azimuth), north = std::cos(azimuth);
  const double widest = tolerance < 90 ? std::sin(tolerance * kRadians) : 2;

  constexpr Size kReach = 6;
  const double range = (static_cast<double>(lags) + 0.5) * lag;
  const SortedPoints sorted(points, CellsOver(arguments, points, range / kReach));
  const Cells& cells = sorted.cells;
  const std::vector<double>&x = sorted.x, &y = sorted.y, &z = sorted.z;

  const auto find_rows_below = [&](Size own, Runs& runs) {
    const Size own_row = cells.Row(y[own]);
    const Span across(sorted.columns[own], kReach, cells.columns);
    runs.clear();
    for (Size row = own_row; row < Span(own_row, kReach, cells.rows).end; ++row) {
      runs.emplace_back(sorted.Start(row, across.first), sorted.Start(row, across.end));
    }
  };

  // Each task has its own sums, which are added in order so that threads do not change the result.
  const Size grain = points.count / 512 + 1;
  std::vector<std::vector<double>> of_task(points.count / grain + 1);
  const auto pair_up = [&](Size begin, Size end) {
    std::vector<double> sums(size);
    Runs runs;
    for (Size own = begin; own < end; ++own) {
      if (own == begin || sorted.StartsCell(own)) find_rows_below(own, runs);
      for (const auto& [first, last] : runs) {
        for (Size k = std::max(own + 1, first); k < last; ++k) {
          const double dx = x[k] - x[own], dy = y[k] - y[own], dz = z[k] - z[own];
          if (!(dx * dx + dy * dy < range * range)) continue;
          const double distance = std::sqrt(dx * dx + dy * dy);
          const auto group = static_cast<Size>(distance / lag + 0.5 + 1e-6);
          if (group > lags || std::abs(dx * north - dy * east) > widest * distance) continue;
          sums[3 * group] += 1, sums[3 * group + 1] += distance, sums[3 * group + 2] += dz * dz;
        }
      }
    }
    of_task[begin / grain] = std::move(sums);
  };
  ParallelFor(points.count, grain, pair_up, arguments.progress());
  for (const std::vector<double>& sums : of_task) {
    for (Size i = 0; i < sums.size(); ++i) totals[i] += sums[i];
  }
  return arguments.env().Undefined();
}

const Kernel kPointRoughness("pointRoughness", PointRoughness);
const Kernel kVariogram("variogram", Variogram);

}  // namespace
}  // namespace thalweg::roughness
