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
constexpr std::size_t kRowsPerTask = 16;
constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNoData = std::numeric_limits<double>::quiet_NaN();

// The offsets at one distance, which share a weight.
struct Ring {
  double weight, inverse_weight;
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
    if (weight > 0) rings.push_back({weight, Lesser(1 / weight, DBL_MAX), std::move(offsets)});
  }
  return rings;
}

// Some rows of a map inside a frame of no-data, so that no offset needs a check.
struct Framed {
  std::vector<double> values;
  // 1 / |value|, which turns the likeness's division into a much quicker multiplication.
  std::vector<double> inverse_sizes;

  void Fill(const Maps& maps, const double* cells, Index begin, Index end) {
    const Index top = begin - maps.reach_y, bottom = end + maps.reach_y;
    values.assign(static_cast<std::size_t>((bottom - top) * maps.stride()), kNoData);
    for (Index row = std::max<Index>(top, 0); row < std::min(bottom, maps.rows); ++row) {
      std::copy_n(cells + row * maps.columns, maps.columns,
                  values.data() + (row - top) * maps.stride() + maps.reach_x);
    }
    inverse_sizes.resize(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      // The floor on the size makes the likeness of 0 and 0 come out as 1.
      inverse_sizes[i] = 1 / Greater(std::fabs(values[i]), DBL_MIN);
    }
  }
};

struct Matches {
  double likeness[kLanes];  // the greatest, times its weight
  double error[kLanes];     // the least squared difference, divided by its weight
};

// For the lanes' cells of `own`, from `at` on: the best matches among their neighbours in `other`.
inline Matches BestMatches(const Framed& own, const Framed& other, Index at,
                           const std::vector<Ring>& rings) {
  const double *value = own.values.data() + at, *inverse = own.inverse_sizes.data() + at;
  const double *near = other.values.data() + at, *near_inverse = other.inverse_sizes.data() + at;
  Matches best;
  for (Index k = 0; k < kLanes; ++k) {
    best.likeness[k] = std::isnan(value[k] - near[k]) ? kInfinity : -kInfinity;
    best.error[k] = kInfinity;
  }
  for (const Ring& ring : rings) {
    double gap[kLanes], unlikeness[kLanes];
    // A likeness is at most 1, so this ring cannot beat a score that is already its weight.
    Index improvable = 0;
    for (Index k = 0; k < kLanes; ++k) {
      improvable += best.likeness[k] < ring.weight;
      gap[k] = unlikeness[k] = kInfinity;
    }
    if (improvable > 0) {
      for (const Index offset : ring.offsets) {
        for (Index k = 0; k < kLanes; ++k) {
          const double apart = std::fabs(value[k] - near[offset + k]);
          const double share = apart * Lesser(near_inverse[offset + k], inverse[k]);
          gap[k] = Lesser(apart, gap[k]);
          unlikeness[k] = Lesser(share, unlikeness[k]);
        }
      }
    } else {
      for (const Index offset : ring.offsets) {
        for (Index k = 0; k < kLanes; ++k) {
          gap[k] = Lesser(std::fabs(value[k] - near[offset + k]), gap[k]);
        }
      }
    }
    for (Index k = 0; k < kLanes; ++k) {
      best.likeness[k] = Greater(ring.weight * (1 - unlikeness[k]), best.likeness[k]);
      best.error[k] = Lesser(gap[k] * gap[k] * ring.inverse_weight, best.error[k]);
    }
  }
  return best;
}

// The sums over a row's common cells, in the order of `FUZZY_SUMS` in native/fuzzy.ts.
enum Sum { kCells, kFuzzy, kFuzzySquares, kAlike, kSquares, kAbsolute, kSigned, kSums };

inline void SumRow(const Framed& a, const Framed& b, Index row_start, Index columns,
                   const double* similarity, const double* error, double* sums) {
  double own[kSums] = {};
  for (Index column = 0, at = row_start; column < columns; ++column, ++at) {
    const double difference = a.values[at] - b.values[at], apart = std::fabs(difference);
    if (std::isnan(difference)) continue;
    own[kCells] += 1;
    own[kFuzzy] += similarity[column];
    own[kFuzzySquares] += error[column];
    own[kAlike] += 1 - apart * Lesser(a.inverse_sizes[at], b.inverse_sizes[at]);
    own[kSquares] += apart * apart;
    own[kAbsolute] += apart;
    own[kSigned] += difference;
  }
  std::copy_n(own, kSums, sums);
}

inline void CompareRow(const Framed& a, const Framed& b, Index row_start, Index columns,
                       const std::vector<Ring>& rings, double* similarity, double* error) {
  for (Index start = 0; start < columns; start += kLanes) {
    const Index at = row_start + start, lanes = std::min(kLanes, columns - start);
    const double *own_a = a.values.data() + at, *own_b = b.values.data() + at;
    std::fill_n(similarity + start, lanes, kNoData);
    std::fill_n(error + start, lanes, kNoData);
    Index common = 0;
    for (Index k = 0; k < kLanes; ++k) common += !std::isnan(own_a[k] - own_b[k]);
    if (common == 0) continue;

    const Matches ab = BestMatches(a, b, at, rings), ba = BestMatches(b, a, at, rings);
    for (Index k = 0; k < lanes; ++k) {
      if (std::isnan(own_a[k] - own_b[k])) continue;
      similarity[start + k] = std::min(ab.likeness[k], ba.likeness[k]);
      error[start + k] = std::max(ab.error[k], ba.error[k]);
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
  double* error = arguments.Array<double>("error", columns * count);
  double* sums = arguments.Array<double>("rowSums", kSums * count);
  const std::vector<Ring> rings =
      MakeRings(maps, static_cast<double>(radius), halving, arguments.Flag("circle"));

  const auto compare_rows = [&](std::size_t begin, std::size_t end) {
    const Index top = static_cast<Index>(first + begin), bottom = static_cast<Index>(first + end);
    thread_local Framed frames[2];
    Framed &a = frames[0], &b = frames[1];
    WithWidestVectors([&] {
      a.Fill(maps, maps.a, top, bottom);
      b.Fill(maps, maps.b, top, bottom);
      for (std::size_t row = begin; row < end; ++row) {
        const Index framed_row = static_cast<Index>(row - begin) + maps.reach_y;
        const Index start = framed_row * maps.stride() + maps.reach_x;
        double *row_similarity = similarity + row * columns, *row_error = error + row * columns;
        CompareRow(a, b, start, maps.columns, rings, row_similarity, row_error);
        SumRow(a, b, start, maps.columns, row_similarity, row_error, sums + row * kSums);
        for (std::size_t i = 0; i < columns; ++i) row_error[i] = std::sqrt(row_error[i]);
      }
    });
  };
  ParallelFor(count, kRowsPerTask, compare_rows, arguments.progress());
  return arguments.env().Undefined();
}

const Kernel kFuzzyKernel("fuzzy", Fuzzy);

}  // namespace
}  // namespace thalweg
