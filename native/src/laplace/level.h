// The equations of the empty cells of one grid, laid out for vector instructions.
//
// Only stretches of 16 cells of a row that hold an unknown are kept. Cells are red or black, as on
// a chessboard, and each colour has its own arrays. All four neighbours of a cell have the other
// colour, so all cells of one colour can be worked on at once.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "parallel.h"
#include "vectors.h"

namespace thalweg::laplace {

using std::size_t;

constexpr size_t kLanes = 8;
constexpr size_t kStretchCells = 2 * kLanes;
constexpr size_t kStretchesPerTask = 2048;
constexpr size_t kRed = 0, kBlack = 1;

// One number for each cell of one colour, at `kLanes` times its stretch plus half its column in
// that. It is 0 for a cell that is no unknown.
template <class T>
class Numbers {
 public:
  explicit Numbers(size_t stretches = 0) : lines_(stretches) {}
  T* Of(size_t stretch) { return data() + kLanes * stretch; }
  const T* Of(size_t stretch) const { return data() + kLanes * stretch; }
  T* data() { return reinterpret_cast<T*>(lines_.data()); }
  const T* data() const { return reinterpret_cast<const T*>(lines_.data()); }
  T& operator[](size_t i) { return data()[i]; }
  T operator[](size_t i) const { return data()[i]; }

 private:
  struct alignas(kLanes * sizeof(T)) Line {
    T lanes[kLanes];
  };
  std::vector<Line> lines_;
};

template <class T>
struct BothColours : std::array<Numbers<T>, 2> {
  explicit BothColours(size_t stretches = 0)
      : std::array<Numbers<T>, 2>{Numbers<T>(stretches), Numbers<T>(stretches)} {}
};

// Sets the lanes of a stretch. All are worked out before any is stored, so that the compiler
// need not fear that the arrays overlap.
template <class Value>
void SetLanes(double* to, const Value& value) {
  double lanes[kLanes];
#pragma GCC unroll 1
  for (size_t k = 0; k < kLanes; ++k) lanes[k] = value(k);
#pragma GCC unroll 1
  for (size_t k = 0; k < kLanes; ++k) to[k] = lanes[k];
}

struct Stretch {
  // The column counts stretches.
  std::uint32_t row = 0, column = 0;
  // A missing neighbour is stretch 0.
  std::uint32_t above = 0, below = 0;
  // On the finest level, a bit for each cell that is an unknown. It is 0 only for a blank.
  std::uint32_t unknowns = 0;

  size_t ColourOf(size_t cell) const { return (row + cell) % 2; }
  // 1 if the cells of this colour are in odd columns.
  size_t OffsetOf(size_t colour) const { return (row + colour) % 2; }
};

// Lists stretches in the order of their cells. The first and the last in the list are blank, so
// that a missing neighbour needs no test.
class StretchList {
 public:
  explicit StretchList(size_t columns)
      : last_in_column_((columns + kStretchCells - 1) / kStretchCells) {}

  std::uint32_t Add(std::uint32_t row, std::uint32_t column, std::uint32_t unknowns) {
    // Cells that follow each other in the arrays are read as neighbours, unless a blank parts them.
    const Stretch& last = all_.back();
    const bool touches = (last.unknowns >> (kStretchCells - 1)) & unknowns & 1;
    if (last.row != row || (touches && last.column + 1 != column)) all_.emplace_back();
    const auto own = static_cast<std::uint32_t>(all_.size());
    std::uint32_t above = std::exchange(last_in_column_[column], own);
    if (above != 0 && all_[above].row + 1 == row) {
      all_[above].below = own;
    } else {
      above = 0;
    }
    all_.push_back({row, column, above, 0, unknowns});
    return own;
  }

  std::vector<Stretch> Finish() {
    all_.emplace_back();
    return std::move(all_);
  }

 private:
  std::vector<Stretch> all_ = std::vector<Stretch>(1);
  std::vector<std::uint32_t> last_in_column_;
};

struct Shape {
  size_t columns, rows;
  // The weight of a link to the next row, where one to the next column has 1.
  double vertical;
};

struct Level {
  Level(const Shape& shape, std::vector<Stretch> listed)
      : shape(shape),
        stretches(std::move(listed)),
        inverse(stretches.size()),
        load(stretches.size()),
        answer(stretches.size()),
        anchor(stretches.size()) {}

  // Calls body(begin, end) on all cores, for ranges of the stretches between the two blank ends.
  template <class Body>
  void ForEachTask(const Body& body) const {
    ParallelFor(stretches.size() - 2, kStretchesPerTask, [&](size_t begin, size_t end) {
      WithWidestVectors([&] { body(begin + 1, end + 1); });
    });
  }

  template <class Body>
  void ForEachStretch(const Body& body) const {
    ForEachTask([&](size_t begin, size_t end) {
      for (size_t s = begin; s < end; ++s) body(s);
    });
  }

  // The number of one of a stretch's 16 cells.
  template <class Both>
  decltype(auto) CellOf(Both& numbers, size_t s, size_t cell) const {
    return numbers[stretches[s].ColourOf(cell)][kLanes * s + cell / 2];
  }

  Shape shape;
  std::vector<Stretch> stretches;
  // One over the diagonal of the matrix.
  BothColours<double> inverse;
  // The right-hand side of a cycle, and its answer.
  BothColours<double> load, answer;
  // The weight of a cell's links to known cells. It is kept only until the next level is made.
  BothColours<float> anchor;
};

// The grid itself, whose links all weigh the same.
struct FinestLevel : Level {
  using Level::Level;

  // Gives a function from a lane of this stretch and colour to the weighted sum of the answers of
  // its neighbours.
  auto Around(size_t s, size_t colour) const {
    const Stretch& own = stretches[s];
    const double* x = answer[1 - colour].data();
    const double* east = x + kLanes * s + own.OffsetOf(colour);
    const double *west = east - 1, *above = x + kLanes * own.above, *below = x + kLanes * own.below;
    return [=, vertical = shape.vertical](size_t k) {
      return (west[k] + east[k]) + vertical * (above[k] + below[k]);
    };
  }

  float EastLink(size_t s, size_t cell) const {
    const std::uint32_t both = stretches[s].unknowns | (stretches[s + 1].unknowns << kStretchCells);
    return static_cast<float>((both >> cell) & (both >> (cell + 1)) & 1);
  }

  float SouthLink(size_t s, size_t cell) const {
    const std::uint32_t both = stretches[s].unknowns & stretches[stretches[s].below].unknowns;
    return static_cast<float>(shape.vertical) * static_cast<float>((both >> cell) & 1);
  }
};

// A grid whose cells each join up to 2 by 2 of a finer one.
struct CoarseLevel : Level {
  CoarseLevel(const Shape& shape, std::vector<Stretch> listed)
      : Level(shape, std::move(listed)), to_east(stretches.size()), to_south(stretches.size()) {}

  auto Around(size_t s, size_t colour) const {
    const Stretch& own = stretches[s];
    const size_t other = 1 - colour, first = kLanes * s, beside = first + own.OffsetOf(colour) - 1;
    const double* x = answer[other].data();
    const double *west = x + beside, *east = west + 1;
    const double *above = x + kLanes * own.above, *below = x + kLanes * own.below;
    const float* west_link = to_east[other].data() + beside;
    const float* east_link = to_east[colour].data() + first;
    const float* above_link = to_south[other].data() + kLanes * own.above;
    const float* below_link = to_south[colour].data() + first;
    return [=](size_t k) {
      return (west_link[k] * west[k] + east_link[k] * east[k]) +
             (above_link[k] * above[k] + below_link[k] * below[k]);
    };
  }

  float EastLink(size_t s, size_t cell) const { return CellOf(to_east, s, cell); }
  float SouthLink(size_t s, size_t cell) const { return CellOf(to_south, s, cell); }

  // The weights of the links to the next column and the next row.
  BothColours<float> to_east, to_south;
};

}  // namespace thalweg::laplace
