// Gives each node of a window's grid the value of its nearest point.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "buckets.h"
#include "vectors.h"

namespace thalweg::roughness {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();
constexpr double kInfinity = std::numeric_limits<double>::infinity();
// Distances that differ by this share of a cell are equal.
constexpr double kTie = 1e-6;

// Searches outwards from one node. Of points that are equally near, the one of lowest rank wins.
class NearestSearch {
 public:
  NearestSearch(const Points& points, const std::uint32_t* ranks, const Cells& cells)
      : buckets_(points, cells),
        x_(buckets_.Sorted(points.x)),
        y_(buckets_.Sorted(points.y)),
        z_(points.z),
        ranks_(ranks) {}

  double ValueAt(Size row, Size column, double max_gap) const {
    const Cells& cells = buckets_.cells;
    const std::vector<std::uint32_t>& order = buckets_.order;
    const double node_x = cells.CentreX(column), node_y = cells.CentreY(row);
    const double slack = kTie * cells.size;
    const auto for_block = [&](Size reach, const auto& visit) {
      const Span across(column, reach, cells.columns), along(row, reach, cells.rows);
      for (Size other = along.first; other < along.end; ++other) {
        const Size end = buckets_.Start(other, across.end);
        for (Size k = buckets_.Start(other, across.first); k < end; ++k) {
          visit(k, (x_[k] - node_x) * (x_[k] - node_x) + (y_[k] - node_y) * (y_[k] - node_y));
        }
      }
    };
    for (Size reach = 1;; reach = 2 * reach + 1) {
      double least = kInfinity;
      for_block(reach, [&](Size, double squared) { least = std::min(least, squared); });
      const double gap = std::sqrt(least), tied = (gap + slack) * (gap + slack);
      const double searched = (static_cast<double>(reach) + 0.49) * cells.size;
      if (std::min(gap, max_gap) > searched && reach < cells.columns + cells.rows) continue;
      if (!(gap <= max_gap + slack)) return kNoValue;
      Size nearest = order.size();
      for_block(reach, [&](Size k, double squared) {
        if (squared > tied) return;
        if (nearest == order.size() || ranks_[order[k]] < ranks_[nearest]) nearest = order[k];
      });
      return z_[nearest];
    }
  }

 private:
  Buckets buckets_;
  std::vector<double> x_, y_;
  const double* z_;
  const std::uint32_t* ranks_;
};

// What each node learns when every point offers itself to the kSide × kSide nodes around it. That
// takes no branch, so it is several times quicker than a search, and it settles nearly all nodes.
struct Offers {
  static constexpr Size kSide = 4, kMargin = kSide / 2 + 1;

  Offers(const Points& points, const Cells& cells)
      : stride(cells.columns + 2 * kMargin),
        least(stride * (cells.rows + 2 * kMargin), kInfinity),
        second(least),
        value(least) {
    WithWidestVectors([&] {
      for (Size i = 0; i < points.count; ++i) {
        // In cells from the first node. A point beyond the grid offers itself to the border.
        const double u = (points.x[i] - cells.left) / cells.size - 0.5;
        const double v = (cells.top - points.y[i]) / cells.size - 0.5;
        const Size column = Cells::Clamped(u + 1, cells.columns + 1);
        const Size row = Cells::Clamped(v + 1, cells.rows + 1);
        const double across = static_cast<double>(column) - kSide / 2 - u;
        double along = static_cast<double>(row) - kSide / 2 - v;
        for (Size j = 1; j <= kSide; ++j, ++along) {
          const Size at = (row + j) * stride + column + 1;
          OfferToRow(across, along, points.z[i], &least[at], &second[at], &value[at]);
        }
      }
    });
  }

  static void OfferToRow(double across, double along, double z, double* __restrict least,
                         double* __restrict second, double* __restrict value) {
    constexpr double kSteps[kSide] = {0, 1, 2, 3};
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC unroll 1
#endif
    for (Size k = 0; k < kSide; ++k) {
      const double squared = (across + kSteps[k]) * (across + kSteps[k]) + along * along;
      const double before = least[k], held = value[k];
      value[k] = squared < before ? z : held;
      second[k] = Lesser(Greater(squared, before), second[k]);
      least[k] = Lesser(squared, before);
    }
  }

  Size stride;
  // Squared distances in cells, and the height of the nearest point.
  std::vector<double> least, second, value;
};

// A node further than `max_gap` from every point is NaN. The rows of `nodes` run from the south.
inline void GridNearest(const Points& points, const std::uint32_t* ranks, const Cells& cells,
                        double max_gap, double* nodes) {
  const Offers offers(points, cells);
  const double reach = std::min(Offers::kSide / 2 - 0.01, max_gap / cells.size);
  std::optional<NearestSearch> search;
  for (Size row = 0; row < cells.rows; ++row) {
    double* line = nodes + (cells.rows - 1 - row) * cells.columns;
    Size at = (row + Offers::kMargin) * offers.stride + Offers::kMargin;
    for (Size column = 0; column < cells.columns; ++column, ++at) {
      const double least = offers.least[at];
      if (least < reach * reach && offers.second[at] - least > 2 * Offers::kSide * kTie) {
        line[column] = offers.value[at];
        continue;
      }
      if (!search) search.emplace(points, ranks, cells);
      line[column] = search->ValueAt(row, column, max_gap);
    }
  }
}

}  // namespace thalweg::roughness
