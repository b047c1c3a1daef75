// The last step of the simple morphological filter, which tests each point against the surface.
#include <algorithm>
#include <cstdint>
#include <memory>

#include "kernel.h"
#include "vectors.h"

namespace thalweg {
namespace {

using std::size_t;

constexpr size_t kRowsPerTask = 64;
constexpr size_t kPointsPerTask = 1 << 14;

// Rise over run, by central differences, which are one-sided at the edge.
void FindSteepness(const double* z, size_t columns, size_t rows, double run, double* steepness) {
  ParallelFor(rows, kRowsPerTask, [=](size_t begin, size_t end) {
    WithWidestVectors([=] {
      for (size_t row = begin; row < end; ++row) {
        const size_t up = row > 0, down = row + 1 < rows, last = columns - 1;
        const double *own = z + row * columns, share = up && down ? 0.5 : 1;
        const double *above = own - up * columns, *below = own + down * columns;
        double* result = steepness + row * columns;
        const auto set = [=](size_t i, double across) {
          const double along = (below[i] - above[i]) * share;
          result[i] = std::sqrt(across * across + along * along) / run;
        };
        set(0, own[last > 0] - own[0]);
        for (size_t i = 1; i < last; ++i) set(i, (own[i + 1] - own[i - 1]) / 2);
        if (last > 0) set(last, own[last] - own[last - 1]);
      }
    });
  });
}

Napi::Value MarkNearSurface(const Arguments& arguments) {
  const size_t columns = arguments.Count("columns"), rows = arguments.Count("rows");
  arguments.Require(columns * rows > 0, "the grid has no cells");
  const double* surface = arguments.Array<double>("values", columns * rows);
  const size_t count = arguments.Length("z");
  const double* x = arguments.Array<double>("x", count);
  const double* y = arguments.Array<double>("y", count);
  const double* z = arguments.Array<double>("z", count);
  const std::int32_t* cells = arguments.Array<std::int32_t>("cells", count);
  std::uint8_t* marks = arguments.Array<std::uint8_t>("near", count);
  const double left = arguments.Number("left"), top = arguments.Number("top");
  const double size = arguments.Number("cellSize");
  const double threshold = arguments.Number("threshold"), scaler = arguments.Number("scaler");

  const std::unique_ptr<double[]> room(new double[columns * rows]);
  const double* steepness = room.get();
  FindSteepness(surface, columns, rows, arguments.Number("cellRun"), room.get());
  ParallelFor(count, kPointsPerTask, [=](size_t begin, size_t end) {
    const auto last_column = double(columns - 1), last_row = double(rows - 1);
    for (size_t i = begin; i < end; ++i) {
      // The rule is that of `pointSampler`: beyond the outermost centres, a grid is level.
      const double u = Lesser(Greater((x[i] - left) / size - 0.5, 0), last_column);
      const double v = Lesser(Greater((top - y[i]) / size - 0.5, 0), last_row);
      const auto column = static_cast<std::int64_t>(u), row = static_cast<std::int64_t>(v);
      const double east = u - double(column), south = v - double(row);
      const size_t right = u < last_column, down = v < last_row ? columns : 0;
      const auto sample = [&](const double* values) {
        const double *upper = values + size_t(row) * columns + size_t(column),
                     *lower = upper + down;
        const double above = upper[0] + east * (upper[right] - upper[0]);
        const double below = lower[0] + east * (lower[right] - lower[0]);
        return above + south * (below - above);
      };
      const double excess = std::abs(z[i] - sample(surface)) - threshold;
      marks[i] = (cells[i] >= 0) & (excess <= scaler * sample(steepness));
    }
  });
  return arguments.env().Undefined();
}

const Kernel kMarkNearSurface("markNearSurface", MarkNearSurface);

}  // namespace
}  // namespace thalweg
