// Points filed in the cells of a grid by a counting sort, so that a run of cells is a run of
// points.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace thalweg::roughness {

using Size = std::size_t;

struct Points {
  const double *x, *y, *z;
  Size count;
};

// Rows run from the north. A point on an edge goes east or south, and one outside to the border.
struct Cells {
  double left, top, size;
  Size columns, rows;

  static Size Clamped(double place, Size count) {
    return place >= 1 ? static_cast<Size>(std::min(place, static_cast<double>(count - 1))) : 0;
  }
  Size Column(double x) const { return Clamped((x - left + 1e-8) / size, columns); }
  Size Row(double y) const { return Clamped((top - y + 1e-8) / size, rows); }
  double CentreX(Size column) const { return left + (static_cast<double>(column) + 0.5) * size; }
  double CentreY(Size row) const { return top - (static_cast<double>(row) + 0.5) * size; }
};

// The indices from `reach` below one to `reach` above it, as far as they exist.
struct Span {
  Span(Size middle, Size reach, Size count)
      : first(middle - std::min(middle, reach)), end(std::min(count, middle + reach + 1)) {}
  Size first, end;
};

struct Buckets {
  Buckets(const Points& points, const Cells& grid)
      : cells(grid), starts(grid.columns * grid.rows + 2), order(points.count) {
    const auto cell_of = [&](Size i) {
      return cells.Row(points.y[i]) * cells.columns + cells.Column(points.x[i]);
    };
    for (Size i = 0; i < points.count; ++i) ++starts[cell_of(i) + 2];
    for (Size cell = 2; cell < starts.size(); ++cell) starts[cell] += starts[cell - 1];
    for (Size i = 0; i < points.count; ++i) {
      order[starts[cell_of(i) + 1]++] = static_cast<std::uint32_t>(i);
    }
  }

  // The place in `order` of a cell's first point. One column past the last is allowed.
  Size Start(Size row, Size column) const { return starts[row * cells.columns + column]; }

  std::vector<double> Sorted(const double* values) const {
    std::vector<double> sorted(order.size());
    for (Size k = 0; k < order.size(); ++k) sorted[k] = values[order[k]];
    return sorted;
  }

  Cells cells;
  std::vector<std::uint32_t> starts, order;
};

}  // namespace thalweg::roughness
