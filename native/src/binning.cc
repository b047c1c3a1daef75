// Puts many points into the cells of a north-up grid, or picks those in a rectangle.
#include <algorithm>
#include <cstdint>

#include "kernel.h"

namespace thalweg {
namespace {

using std::size_t;

constexpr size_t kPointsPerTask = 1 << 16;

const std::uint8_t* MarksOf(const Arguments& arguments, const char* name, size_t count) {
  return arguments.Has(name) ? arguments.Array<std::uint8_t>(name, count) : nullptr;
}

// The rule is that of `cellIndexer` in app/math/grid.ts.
Napi::Value FindCells(const Arguments& arguments) {
  const size_t count = arguments.Length("x");
  const double* x = arguments.Array<double>("x", count);
  const double* y = arguments.Array<double>("y", count);
  const std::uint8_t* wanted = MarksOf(arguments, "wanted", count);
  std::int32_t* cells = arguments.Array<std::int32_t>("cells", count);
  const auto columns = double(arguments.Count("columns")), rows = double(arguments.Count("rows"));
  arguments.Require(columns * rows > 0 && columns * rows < 0x1p31, "the grid has no such size");
  const double left = arguments.Number("left"), top = arguments.Number("top");
  const double size = arguments.Number("cellSize"), epsilon = arguments.Number("epsilon");
  arguments.Require(size > 0, "cellSize must be above 0");
  ParallelFor(count, kPointsPerTask, [=](size_t begin, size_t end) {
    const double width = columns * size + epsilon, height = rows * size + epsilon;
    const auto place = [=](double distance, double limit) {
      return static_cast<std::int32_t>(std::min((distance + epsilon) / size, limit - 1));
    };
    for (size_t i = begin; i < end; ++i) {
      const double u = x[i] - left, v = top - y[i];
      const bool inside = u >= -epsilon && u <= width && v >= -epsilon && v <= height;
      cells[i] = inside && (!wanted || wanted[i])
                     ? place(v, rows) * std::int32_t(columns) + place(u, columns)
                     : -1;
    }
  });
  return arguments.env().Undefined();
}

Napi::Value GatherLeast(const Arguments& arguments) {
  const size_t count = arguments.Length("z"), size = arguments.Length("values");
  const double* z = arguments.Array<double>("z", count);
  const std::int32_t* cells = arguments.Array<std::int32_t>("cells", count);
  const std::uint8_t* chosen = MarksOf(arguments, "chosen", count);
  double* values = arguments.Array<double>("values", size);
  const double sign = arguments.Number("sign");
  // Infinity in place of NaN lets the loop over the points do without a branch on their heights.
  std::fill_n(values, size, INFINITY);
  for (size_t i = 0; i < count; ++i) {
    const auto cell = static_cast<std::uint32_t>(cells[i]);
    if (cell < size && (!chosen || chosen[i])) values[cell] = std::min(values[cell], sign * z[i]);
  }
  for (size_t i = 0; i < size; ++i) values[i] = values[i] == INFINITY ? NAN : sign * values[i];
  return arguments.env().Undefined();
}

Napi::Value KeepWithin(const Arguments& arguments) {
  const size_t count = arguments.Length("x");
  double* x = arguments.Array<double>("x", count);
  double* y = arguments.Array<double>("y", count);
  std::uint32_t* rows = arguments.Array<std::uint32_t>("rows", count);
  const std::uint8_t* excluded = MarksOf(arguments, "excluded", count);
  const double west = arguments.Number("west"), south = arguments.Number("south");
  const double east = arguments.Number("east"), north = arguments.Number("north");
  size_t kept = 0;
  for (size_t i = 0; i < count; ++i) {
    if (x[i] < west || x[i] > east || y[i] < south || y[i] > north) continue;
    if (excluded && excluded[i]) continue;
    x[kept] = x[i];
    y[kept] = y[i];
    rows[kept++] = static_cast<std::uint32_t>(i);
  }
  return Napi::Number::New(arguments.env(), static_cast<double>(kept));
}

const Kernel kKeepWithin("keepWithin", KeepWithin);
const Kernel kFindCells("findCells", FindCells);
const Kernel kGatherLeast("gatherLeast", GatherLeast);

}  // namespace
}  // namespace thalweg
