// The opening, the median and the nearest fill of a grid, in windows that are cut off at its edges.
#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include "kernel.h"
#include "vectors.h"

namespace thalweg {
namespace {

using std::size_t;

constexpr size_t kRowsPerTask = 16;

struct Cells {
  explicit Cells(const Arguments& arguments)
      : columns(arguments.Count("columns")),
        rows(arguments.Count("rows")),
        values(arguments.Array<double>("values", columns * rows)),
        result(arguments.Array<double>("result", columns * rows)) {}

  size_t columns, rows;
  const double* values;
  double* result;
};

// Calls store(first cell, minima) for each row, with the least value in each cell's window. That is
// `half_widths[j]` cells to each side at j rows from its middle. Working outwards, the rows so far
// are widened by as much as the next is narrower.
template <class Store>
void FindMinima(size_t columns, size_t rows, const double* from, const std::uint32_t* half_widths,
                size_t count, const Store& store) {
  ParallelFor(rows, kRowsPerTask, [&](size_t begin, size_t end) {
    // Both lines start on a cache line, and have infinity to each side.
    const size_t stride = (columns / 8 + 1) * 8;
    std::vector<double> lines(2 * stride + 8, std::numeric_limits<double>::infinity());
    WithWidestVectors([&] {
      double* least = lines.data() + 8 - reinterpret_cast<std::uintptr_t>(lines.data()) / 8 % 8;
      double* spare = least + stride;
      const auto set = [&](const auto& value) {
        double* result = spare;
        for (size_t i = 0; i < columns; ++i) result[i] = value(i);
        std::swap(least, spare);
      };
      const auto widened = [&](size_t i) {
        return Lesser(least[i], Lesser((least - 1)[i], least[i + 1]));
      };
      for (size_t row = begin; row < end; ++row) {
        std::copy_n(from + row * columns, columns, least);
        for (size_t j = 1; j < count; ++j) {
          const double* above = from + (row >= j ? row - j : row) * columns;
          const double* below = from + (row + j < rows ? row + j : row) * columns;
          const size_t steps = std::min<size_t>(half_widths[j - 1] - half_widths[j], columns);
          for (size_t step = 1; step < steps; ++step) set(widened);
          if (steps > 0) {
            set([&](size_t i) { return Lesser(widened(i), Lesser(above[i], below[i])); });
          } else {
            set([&](size_t i) { return Lesser(least[i], Lesser(above[i], below[i])); });
          }
        }
        for (size_t step = std::min<size_t>(half_widths[count - 1], columns); step > 0; --step)
          set(widened);
        store(row * columns, least);
      }
    });
  });
}

void Lower(double* values, const double* negated, size_t count, double limit,
           std::uint8_t* flagged) {
  for (size_t i = 0; i < count; ++i) flagged[i] |= values[i] + negated[i] > limit;
  for (size_t i = 0; i < count; ++i) values[i] = -negated[i];
}

Napi::Value Open(const Arguments& arguments) {
  const size_t columns = arguments.Count("columns"), rows = arguments.Count("rows");
  const size_t count = arguments.Length("halfWidths");
  const std::uint32_t* half_widths = arguments.Array<std::uint32_t>("halfWidths", count);
  arguments.Require(count > 0 && std::is_sorted(half_widths, half_widths + count, std::greater<>()),
                    "a window must narrow from its middle row");
  double* values = arguments.Array<double>("values", columns * rows);
  double* eroded = arguments.Array<double>("scratch", columns * rows);
  std::uint8_t* flagged = arguments.Array<std::uint8_t>("flagged", columns * rows);
  const double limit = arguments.Number("limit");
  // The greatest value is minus the least of the negated ones.
  FindMinima(columns, rows, values, half_widths, count, [=](size_t first, const double* least) {
    for (size_t i = 0; i < columns; ++i) eroded[first + i] = -least[i];
  });
  FindMinima(columns, rows, eroded, half_widths, count, [=](size_t first, const double* least) {
    Lower(values + first, least, columns, limit, flagged + first);
  });
  return arguments.env().Undefined();
}

double MiddleOfThree(double a, double b, double c) {
  return std::max(std::min(a, b), std::min(std::max(a, b), c));
}

// The median of a whole window of 3 by 3, with no branch (Paeth 1990).
double MedianOfNine(const double* v) {
  double low = -std::numeric_limits<double>::infinity(), high = -low, middles[3];
  for (size_t i = 0; i < 3; ++i, v += 3) {
    low = std::max(low, std::min({v[0], v[1], v[2]}));
    high = std::min(high, std::max({v[0], v[1], v[2]}));
    middles[i] = MiddleOfThree(v[0], v[1], v[2]);
  }
  return MiddleOfThree(low, MiddleOfThree(middles[0], middles[1], middles[2]), high);
}

double MedianOf(double* values, size_t count) {
  if (count == 9) return MedianOfNine(values);
  double* middle = values + count / 2;
  std::nth_element(values, middle, values + count);
  return count % 2 ? *middle : (*std::max_element(values, middle) + *middle) / 2;
}

Napi::Value Median(const Arguments& arguments) {
  const Cells cells(arguments);
  const size_t half = arguments.Count("halfWidth"), columns = cells.columns;
  ParallelFor(cells.rows, kRowsPerTask, [&](size_t begin, size_t end) {
    std::vector<double> window(std::min(2 * half + 1, columns) *
                               std::min(2 * half + 1, cells.rows));
    for (size_t row = begin; row < end; ++row) {
      const size_t top = row - std::min(row, half), bottom = std::min(row + half + 1, cells.rows);
      for (size_t column = 0, cell = row * columns; column < columns; ++column, ++cell) {
        if (std::isnan(cells.result[cell] = cells.values[cell])) continue;
        const size_t west = column - std::min(column, half);
        const size_t east = std::min(column + half + 1, columns);
        size_t count = 0;
        for (size_t r = top; r < bottom; ++r) {
          for (size_t c = west; c < east; ++c) {
            const double value = window[count] = cells.values[r * columns + c];
            count += !std::isnan(value);
          }
        }
        cells.result[cell] = MedianOf(window.data(), count);
      }
    }
  });
  return arguments.env().Undefined();
}

// Further than any row lies from another.
constexpr std::int64_t kFar = 1 << 30;

// For each cell, how many rows away its column's nearest value lies.
std::vector<std::int32_t> RowsToValue(const Cells& cells) {
  const size_t columns = cells.columns;
  std::vector<std::int32_t> gaps(columns * cells.rows);
  const auto after = [&](size_t i) { return std::min<std::int32_t>(gaps[i] + 1, kFar); };
  for (size_t i = 0; i < gaps.size(); ++i) {
    gaps[i] = std::isnan(cells.values[i]) * (i < columns ? std::int32_t{kFar} : after(i - columns));
  }
  for (size_t i = gaps.size(); i-- > columns;)
    gaps[i - columns] = std::min(gaps[i - columns], after(i));
  return gaps;
}

// Each empty cell tries the columns to its sides, for as long as they could hold a value as near.
Napi::Value Fill(const Arguments& arguments) {
  const Cells cells(arguments);
  arguments.Require(cells.rows < kFar && cells.columns < kFar, "the grid is too large");
  const double reach = std::min(arguments.Number("reach"), double{kFar - 1});
  const std::vector<std::int32_t> gaps = RowsToValue(cells);
  const auto columns = static_cast<std::int64_t>(cells.columns);
  const auto rows = static_cast<std::int64_t>(cells.rows);
  ParallelFor(cells.rows, kRowsPerTask, [&](size_t begin, size_t end) {
    for (auto row = std::int64_t(begin); row < std::int64_t(end); ++row) {
      for (std::int64_t column = 0, cell = row * columns; column < columns; ++column, ++cell) {
        if (!std::isnan(cells.result[cell] = cells.values[cell])) continue;
        auto least = static_cast<std::int64_t>(reach * reach);
        double sum = 0, count = 0;
        const auto try_column = [&](std::int64_t right) {
          const std::int64_t gap = gaps[cell + right], squared = right * right + gap * gap;
          if (squared > least) return;
          if (squared < least) least = squared, sum = count = 0;
          for (std::int64_t down = -gap; down <= gap; down += gap ? 2 * gap : 1) {
            if (row + down < 0 || row + down >= rows) continue;
            const double value = cells.values[cell + down * columns + right];
            if (!std::isnan(value)) sum += value, ++count;
          }
        };
        for (std::int64_t step = 0; step * step <= least && step < columns; ++step) {
          if (step <= column) try_column(-step);
          if (step > 0 && column + step < columns) try_column(step);
        }
        if (count > 0) cells.result[cell] = sum / count;
      }
    }
  });
  return arguments.env().Undefined();
}

const Kernel kFill("fillCells", Fill);
const Kernel kOpen("openCells", Open);
const Kernel kMedian("medianCells", Median);

}  // namespace
}  // namespace thalweg
