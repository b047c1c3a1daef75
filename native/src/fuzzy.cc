// Fuzzy similarity and fuzzy squared error of two maps (Hagen-Zanker 2006; Negreiros et al. 2021).
#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstddef>
#include <limits>
#include <map>
#include <vector>

#include "kernel.h"
#include "vectors.h"

namespace thalweg {
namespace {

using Index = std::ptrdiff_t;

// Neighbouring cells of a row are worked on together, as the lanes of vector instructions.
constexpr Index kLanes = 32;
constexpr std::size_t kRowsPerTask = 32;
constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNoData = std::numeric_limits<double>::quiet_NaN();

// The offsets at one distance, which share a weight.
struct Ring {
  double weight;
  std::vector<Index> offsets;
};

struct Maps {
  const double* a;
  const double* b;
  Index columns, rows;
  // The window's reach, cut to the size of the maps.
  Index reach_x, reach_y;

  Index stride() const { return columns + 2 * reach_x + kLanes; }
};

// Nearest first.
std::vector<Ring> MakeRings(const Maps& maps, double radius, double halving, bool circle) {
  std::map<Index, std::vector<Index>> by_square;
  for (Index i = -maps.reach_y; i <= maps.reach_y; ++i) {
    for (Index j = -maps.reach_x; j <= maps.reach_x; ++j) {
      const Index square = i * i + j * j;
      if (circle && static_cast<double>(square) > radius * radius) continue;
      by_square[square].push_back(i * maps.stride() + j);
    }
  }
  std::vector<Ring> rings;
  for (auto& [square, offsets] : by_square) {
    const double weight = std::exp2(-std::sqrt(static_cast<double>(square)) / halving);
    if (weight > 0) rings.push_back({weight, std::move(offsets)});
  }
  return rings;
}

// Rows `begin` to `end` of a map inside a frame of no-data, so that no offset needs a check.
std::vector<double> Framed(const Maps& maps, const double* cells, Index begin, Index end) {
  const Index top = begin - maps.reach_y, bottom = end + maps.reach_y;
  std::vector<double> framed(static_cast<std::size_t>((bottom - top) * maps.stride()), kNoData);
  for (Index row = std::max<Index>(top, 0); row < std::min(bottom, maps.rows); ++row) {
    std::copy_n(cells + row * maps.columns, maps.columns,
                framed.data() + (row - top) * maps.stride() + maps.reach_x);
  }
  return framed;
}

// For each lane's cell of `own`: the best weighted likeness among its neighbours in `other`.
inline void BestLikeness(const double* own, const double* other, const std::vector<Ring>& rings,
                         double* best) {
  double size[kLanes], unlikeness[kLanes];
  for (Index k = 0; k < kLanes; ++k) {
    // The floor on the divisor makes the likeness of 0 and 0 come out as 1.
    size[k] = Greater(std::fabs(own[k]), DBL_MIN);
    best[k] = std::isnan(own[k] - other[k]) ? kInfinity : -kInfinity;
  }
  for (const Ring& ring : rings) {
    // A likeness is at most 1, so nothing further out can beat a score of this weight.
    Index improvable = 0;
    for (Index k = 0; k < kLanes; ++k) improvable += best[k] < ring.weight;
    if (improvable == 0) return;

    std::fill_n(unlikeness, kLanes, kInfinity);
    for (const Index offset : ring.offsets) {
      const double* near = other + offset;
      for (Index k = 0; k < kLanes; ++k) {
        const double share = std::fabs(own[k] - near[k]) / Greater(std::fabs(near[k]), size[k]);
        unlikeness[k] = Lesser(share, unlikeness[k]);
      }
    }
    for (Index k = 0; k < kLanes; ++k)
      best[k] = Greater(ring.weight * (1 - unlikeness[k]), best[k]);
  }
}

// Likewise, the least squared difference divided by its weight.
inline void LeastError(const double* own, const double* other, const std::vector<Ring>& rings,
                       double* least) {
  double square[kLanes];
  std::fill_n(least, kLanes, kInfinity);
  for (const Ring& ring : rings) {
    std::fill_n(square, kLanes, kInfinity);
    for (const Index offset : ring.offsets) {
      const double* near = other + offset;
      for (Index k = 0; k < kLanes; ++k) {
        square[k] = Lesser((own[k] - near[k]) * (own[k] - near[k]), square[k]);
      }
    }
    for (Index k = 0; k < kLanes; ++k) least[k] = Lesser(square[k] / ring.weight, least[k]);
  }
}

inline void CompareRow(const double* a, const double* b, Index columns,
                       const std::vector<Ring>& rings, double* similarity, double* error) {
  for (Index start = 0; start < columns; start += kLanes) {
    const double *own_a = a + start, *own_b = b + start;
    Index common = 0;
    for (Index k = 0; k < kLanes; ++k) common += !std::isnan(own_a[k] - own_b[k]);

    double s_ab[kLanes], s_ba[kLanes], e_ab[kLanes], e_ba[kLanes];
    const Index lanes = std::min(kLanes, columns - start);
    std::fill_n(similarity + start, lanes, kNoData);
    std::fill_n(error + start, lanes, kNoData);
    if (common == 0) continue;

    BestLikeness(own_a, own_b, rings, s_ab);
    BestLikeness(own_b, own_a, rings, s_ba);
    LeastError(own_a, own_b, rings, e_ab);
    LeastError(own_b, own_a, rings, e_ba);
    for (Index k = 0; k < lanes; ++k) {
      if (std::isnan(own_a[k] - own_b[k])) continue;
      similarity[start + k] = std::min(s_ab[k], s_ba[k]);
      error[start + k] = std::max(e_ab[k], e_ba[k]);
    }
  }
}

Napi::Value Fuzzy(const Arguments& arguments) {
  const std::size_t columns = arguments.Count("columns"), rows = arguments.Count("rows");
  const std::size_t first = arguments.Count("firstRow"), count = arguments.Count("rowCount");
  const std::size_t radius = arguments.Count("radius");
  const double halving = arguments.Number("halvingDistance");
  arguments.Require(first + count <= rows, "the rows to compare lie outside the maps");
  arguments.Require(halving > 0, "halvingDistance must be above 0");
  const Maps maps{arguments.Array<double>("a", columns * rows),
                  arguments.Array<double>("b", columns * rows),
                  static_cast<Index>(columns),
                  static_cast<Index>(rows),
                  static_cast<Index>(std::min(radius, columns)),
                  static_cast<Index>(std::min(radius, rows))};
  double* similarity = arguments.Array<double>("similarity", columns * count);
  double* error = arguments.Array<double>("squaredError", columns * count);
  const std::vector<Ring> rings =
      MakeRings(maps, static_cast<double>(radius), halving, arguments.Flag("circle"));

  const auto compare_rows = [&](std::size_t begin, std::size_t end) {
    const Index top = static_cast<Index>(first + begin), bottom = static_cast<Index>(first + end);
    const std::vector<double> a = Framed(maps, maps.a, top, bottom);
    const std::vector<double> b = Framed(maps, maps.b, top, bottom);
    WithWidestVectors([&] {
      for (std::size_t row = begin; row < end; ++row) {
        const Index at =
            (static_cast<Index>(row - begin) + maps.reach_y) * maps.stride() + maps.reach_x;
        CompareRow(a.data() + at, b.data() + at, maps.columns, rings, similarity + row * columns,
                   error + row * columns);
      }
    });
  };
  ParallelFor(count, kRowsPerTask, compare_rows, arguments.progress());
  return arguments.env().Undefined();
}

const Kernel kFuzzy("fuzzy", Fuzzy);

}  // namespace
}  // namespace thalweg
