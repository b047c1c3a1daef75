// Fills the holes of a grid by Laplace's equation.
#include <bitset>
#include <cmath>

#include "kernel.h"
#include "solver.h"

namespace thalweg::laplace {
namespace {

struct Holes {
  Shape shape;
  double* values;
  const std::uint8_t* only;
  // The solution is kept as its height above this.
  double datum;

  bool IsUnknown(size_t cell) const { return (!only || only[cell]) && std::isnan(values[cell]); }
};

// A bit for each cell of a stretch whose neighbour to that side is an unknown.
std::uint32_t WestOf(std::uint32_t own, std::uint32_t west) {
  return (own << 1) | (west >> (kStretchCells - 1));
}
std::uint32_t EastOf(std::uint32_t own, std::uint32_t east) {
  return (own >> 1) | (east << (kStretchCells - 1));
}

// For a cell that has no unknown beside it.
void FillLoneCell(const Holes& holes, size_t row, size_t column) {
  const size_t columns = holes.shape.columns, rows = holes.shape.rows;
  const double vertical = holes.shape.vertical;
  double* own = holes.values + row * columns + column;
  double sum = 0, weights = 0;
  const auto add = [&](double value, double weight) {
    if (!std::isnan(value)) sum += weight * (value - holes.datum), weights += weight;
  };
  if (column > 0) add(own[-1], 1);
  if (column + 1 < columns) add(own[1], 1);
  if (row > 0) add(*(own - columns), vertical);
  if (row + 1 < rows) add(own[columns], vertical);
  *own = holes.datum + (weights > 0 ? sum / weights : 0);
}

// Lists the stretches to solve for, and counts the unknowns. Those that hold only lone cells are
// filled at once, or scattered dropouts would take as much memory as a hole over the whole grid.
FinestLevel LayOut(const Holes& holes, size_t& count) {
  const size_t columns = holes.shape.columns, rows = holes.shape.rows;
  const size_t in_row = (columns + kStretchCells - 1) / kStretchCells, stride = in_row + 1;
  // The unknowns of every stretch, within a frame of zeros.
  std::vector<std::uint16_t> framed((rows + 2) * stride);
  std::uint16_t* const all = framed.data() + stride;
  ParallelFor(rows, kStretchesPerTask / in_row, [&](size_t begin, size_t end) {
    for (size_t row = begin; row < end; ++row) {
      for (size_t west = 0; west < columns; west += kStretchCells) {
        unsigned unknowns = 0;
        for (size_t i = std::min(kStretchCells, columns - west); i-- > 0;) {
          unknowns = 2 * unknowns + holes.IsUnknown(row * columns + west + i);
        }
        all[row * stride + west / kStretchCells] = static_cast<std::uint16_t>(unknowns);
      }
    }
  });
  StretchList list(columns);
  for (std::uint32_t row = 0; row < rows; ++row) {
    for (std::uint32_t column = 0; column < in_row; ++column) {
      const std::uint16_t* own = all + row * stride + column;
      if (!*own) continue;
      count += std::bitset<kStretchCells>(*own).count();
      if (*own & (WestOf(*own, own[-1]) | EastOf(*own, own[1]) | *(own - stride) | own[stride])) {
        list.Add(row, column, *own);
        continue;
      }
      for (size_t cell = 0; cell < kStretchCells; ++cell) {
        if ((*own >> cell) & 1) FillLoneCell(holes, row, column * kStretchCells + cell);
      }
    }
  }
  return FinestLevel(holes.shape, list.Finish());
}

void WriteEquations(const Holes& holes, FinestLevel& level) {
  const size_t columns = holes.shape.columns, rows = holes.shape.rows;
  const double vertical = holes.shape.vertical, datum = holes.datum;
  level.ForEachStretch([&](size_t s) {
    const Stretch& own = level.stretches[s];
    if (!own.unknowns) return;
    const size_t west = own.column * kStretchCells, count = std::min(kStretchCells, columns - west);
    const double* values = holes.values + own.row * columns + west;
    // The stretch's row with a cell at each end, and the rows above and below. Beyond the grid is
    // NaN.
    double nearby[3][kStretchCells + 2];
    for (double* row : nearby) std::fill_n(row, kStretchCells + 2, NAN);
    const auto copy = [&](const double* from, double* to) {
      count == kStretchCells ? std::copy_n(from, kStretchCells, to) : std::copy_n(from, count, to);
    };
    copy(values, nearby[0] + 1);
    if (west > 0) nearby[0][0] = values[-1];
    if (west + count < columns) nearby[0][count + 1] = values[count];
    if (own.row > 0) copy(values - columns, nearby[1]);
    if (own.row + 1 < rows) copy(values + columns, nearby[2]);
    const std::uint64_t unknowns = own.unknowns;
    const std::uint64_t linked[4] = {WestOf(own.unknowns, level.stretches[s - 1].unknowns),
                                     EastOf(own.unknowns, level.stretches[s + 1].unknowns),
                                     level.stretches[own.above].unknowns,
                                     level.stretches[own.below].unknowns};
    double loads[kStretchCells], anchors[kStretchCells], inverses[kStretchCells];
#pragma GCC unroll 1
    for (std::uint64_t cell = 0; cell < kStretchCells; ++cell) {
      double load = 0, anchor = 0, links = 0;
      const auto add = [&](double value, std::uint64_t bits, double weight) {
        const double rise = weight * (value - datum);
        load += !std::isnan(value) ? rise : 0;
        anchor += !std::isnan(value) ? weight : 0;
        links += (bits >> cell) & 1 ? weight : 0;
      };
      add(nearby[0][cell], linked[0], 1);
      add(nearby[0][cell + 2], linked[1], 1);
      add(nearby[1][cell], linked[2], vertical);
      add(nearby[2][cell], linked[3], vertical);
      const bool is_unknown = (unknowns >> cell) & 1;
      const double inverse = 1 / (anchor + links > 0 ? anchor + links : 1);
      loads[cell] = is_unknown ? load : 0;
      anchors[cell] = is_unknown ? anchor : 0;
      inverses[cell] = is_unknown ? inverse : 0;
    }
    for (size_t cell = 0; cell < kStretchCells; ++cell) {
      level.CellOf(level.load, s, cell) = loads[cell];
      level.CellOf(level.anchor, s, cell) = static_cast<float>(anchors[cell]);
      level.CellOf(level.inverse, s, cell) = inverses[cell];
    }
  });
}

void WriteSolution(const FinestLevel& level, const Holes& holes) {
  level.ForEachStretch([&](size_t s) {
    const Stretch& own = level.stretches[s];
    double* values = holes.values + own.row * holes.shape.columns + own.column * kStretchCells;
    double spare = 0;
    for (size_t cell = 0; (own.unknowns >> cell) != 0; ++cell) {
      // A branch here would be mispredicted at every other cell.
      double* const places[] = {&spare, values + cell};
      *places[(own.unknowns >> cell) & 1] = holes.datum + level.CellOf(level.answer, s, cell);
    }
  });
}

Napi::Value SolveLaplace(const Arguments& arguments) {
  const Shape shape{arguments.Count("columns"), arguments.Count("rows"),
                    arguments.Number("vertical")};
  arguments.Require(shape.vertical > 0 && std::isfinite(shape.vertical),
                    "vertical must be above 0");
  const size_t size = shape.columns * shape.rows;
  arguments.Require(size < (size_t{1} << 31), "the grid is too large");
  double* values = arguments.Array<double>("values", size);
  const auto* only = arguments.Has("only") ? arguments.Array<std::uint8_t>("only", size) : nullptr;
  const double* known =
      std::find_if(values, values + size, [](double z) { return !std::isnan(z); });
  if (known == values + size) return Napi::Number::New(arguments.env(), 0);
  const Holes holes{shape, values, only, *known};
  size_t count = 0;
  FinestLevel level = LayOut(holes, count);
  WriteEquations(holes, level);
  if (!Solve(level, arguments.Number("tolerance"))) {
    throw Napi::Error::New(arguments.env(), "Filling the holes did not converge.");
  }
  WriteSolution(level, holes);
  return Napi::Number::New(arguments.env(), static_cast<double>(count));
}

const Kernel kSolveLaplace("solveLaplace", SolveLaplace);

}  // namespace
}  // namespace thalweg::laplace
