// Slope and aspect, and the split of each cell's flow between two side neighbours.
#include "cells.h"
#include "kernel.h"

namespace thalweg::erosion {
namespace {

enum Side { kNorth, kEast, kSouth, kWest };

struct Land {
  explicit Land(const Arguments& arguments)
      : columns(arguments.Count("columns")),
        rows(arguments.Count("rows")),
        cells(columns * rows),
        z(arguments.Array<float>("elevation", cells)),
        cover(arguments.Array<int32_t>("cover", cells)) {
    arguments.Require(cells > 0 && cells <= INT32_MAX, "the grid is empty or too large");
  }

  // Calls visit(cell, its four neighbours by Side) for all cells of the domain, on all cores.
  template <class Visit>
  void ForEachCell(const Visit& visit) const {
    ParallelFor(rows, kCellsPerTask / columns, [&](std::size_t begin, std::size_t end) {
      const auto width = static_cast<int32_t>(columns);
      for (std::size_t row = begin; row < end; ++row) {
        for (int32_t column = 0; column < width; ++column) {
          const int32_t cell = static_cast<int32_t>(row) * width + column;
          if (cover[cell] == kOutside) continue;
          const int32_t sides[] = {
              row > 0 ? cell - width : kNoCell, column + 1 < width ? cell + 1 : kNoCell,
              row + 1 < rows ? cell + width : kNoCell, column > 0 ? cell - 1 : kNoCell};
          visit(cell, sides);
        }
      }
    });
  }

  std::size_t columns, rows, cells;
  const float* z;
  const int32_t* cover;
};

// From the four side neighbours (Zevenbergen & Thorne 1987).
Napi::Value SlopeAndAspect(const Arguments& arguments) {
  const Land land(arguments);
  const double span = 2 * arguments.Number("cellSize");
  double* gradient = arguments.Array<double>("gradient", land.cells);
  float* aspect = arguments.Array<float>("aspect", land.cells);
  float* width = arguments.Array<float>("flowWidth", land.cells);
  land.ForEachCell([&](int32_t cell, const int32_t* sides) {
    // A neighbour without elevation takes the cell's own.
    const auto height = [&](Side side) -> double {
      const bool has_own = sides[side] != kNoCell && !std::isnan(land.z[sides[side]]);
      return land.z[has_own ? sides[side] : cell];
    };
    const double east = (height(kWest) - height(kEast)) / span;
    const double north = (height(kSouth) - height(kNorth)) / span;
    const double angle = std::atan2(east, north), fall = std::sqrt(east * east + north * north);
    gradient[cell] = fall;
    aspect[cell] = static_cast<float>(angle < 0 ? angle + 2 * kPi : angle);
    width[cell] = static_cast<float>(fall > 0 ? (std::abs(east) + std::abs(north)) / fall : 1);
  });
  return arguments.env().Undefined();
}

// The side of the first target. The second is the next one clockwise.
Side QuadrantOf(double direction) {
  if (direction <= kPi / 2) return kNorth;
  if (direction < kPi) return kEast;
  return direction <= 1.5 * kPi ? kSouth : kWest;
}

// Desmet & Govers (1996), held within one field as in Van Oost et al. (2000).
Napi::Value SplitFlow(const Arguments& arguments) {
  const Land land(arguments);
  const float* direction = arguments.Array<float>("direction", land.cells);
  int32_t* targets = arguments.Array<int32_t>("targets", 2 * land.cells);
  double* first_shares = arguments.Array<double>("firstShares", land.cells);
  uint8_t* made_by_split = arguments.Array<uint8_t>("madeBySplit", land.cells);
  land.ForEachCell([&](int32_t cell, const int32_t* sides) {
    int32_t* links = targets + 2 * static_cast<std::size_t>(cell);
    if (links[0] != kNoCell || !IsLand(land.cover[cell])) return;
    const auto if_open = [&](int32_t target) {
      if (target == kNoCell || !(land.z[target] <= land.z[cell])) return kNoCell;
      const int32_t cover = land.cover[target];
      return cover == land.cover[cell] || cover == kStrip ? target : kNoCell;
    };
    const Side side = QuadrantOf(direction[cell]);
    links[0] = if_open(sides[side]);
    links[1] = if_open(sides[(side + 1) % 4]);
    made_by_split[cell] = 1;
    if (links[0] == kNoCell || links[1] == kNoCell) {
      first_shares[cell] = links[0] == kNoCell ? 0 : 1;
      return;
    }
    // |cos| / (|sin| + |cos|) goes north or south, and the rest east or west.
    const double tangent = std::abs(std::tan(static_cast<double>(direction[cell])));
    first_shares[cell] = (side == kNorth || side == kSouth ? 1 : tangent) / (1 + tangent);
    if (tangent == 0) links[1] = kNoCell;
  });
  return arguments.env().Undefined();
}

const Kernel kSlopeAndAspect("slopeAndAspect", SlopeAndAspect);
const Kernel kSplitFlow("splitFlow", SplitFlow);

}  // namespace
}  // namespace thalweg::erosion
