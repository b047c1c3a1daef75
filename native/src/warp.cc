// Samples a measured surface on another grid, without ever closing a hole or passing an edge.
#include <cmath>
#include <cstddef>
#include <limits>

#include "kernel.h"

namespace thalweg {
namespace {

using Size = std::size_t;
using Index = std::ptrdiff_t;
// An index this close to a whole number is that number.
constexpr double kSlack = 1e-6;
constexpr Size kRowsPerTask = 32;

// The sample at or before a fractional index, and the weight of the one after it.
struct Place {
  Place(double index, bool nearest)
      : first(static_cast<Index>(index + (nearest ? 0.5 : 0) + kSlack)),
        share(index - static_cast<double>(first)) {
    if (nearest || share <= kSlack) share = 0;
  }
  Index first;
  double share;
};

Napi::Value StrictWarp(const Arguments& arguments) {
  const Size from = arguments.Count("sourceColumns"), to = arguments.Count("targetColumns");
  arguments.Require(from > 0 && to > 0, "a grid needs columns");
  const Size source_rows = arguments.Length("source") / from;
  const Size rows = arguments.Length("target") / to;
  const double* source = arguments.Array<double>("source", from * source_rows);
  double* target = arguments.Array<double>("target", to * rows);
  const double* m = arguments.Array<double>("indices", 6);
  const bool nearest = arguments.Flag("nearest");
  const double last_u = static_cast<double>(from) - 1,
               last_v = static_cast<double>(source_rows) - 1;

  const auto sample = [=](double u, double v) {
    if (!(u >= -kSlack && u <= last_u + kSlack && v >= -kSlack && v <= last_v + kSlack)) {
      return std::numeric_limits<double>::quiet_NaN();
    }
    const Place across(u < last_u ? u : last_u, nearest), along(v < last_v ? v : last_v, nearest);
    const auto in_row = [&](const double* z) {
      return across.share > 0 ? (1 - across.share) * z[0] + across.share * z[1] : z[0];
    };
    const double* corner = source + along.first * static_cast<Index>(from) + across.first;
    if (along.share == 0) return in_row(corner);
    return (1 - along.share) * in_row(corner) + along.share * in_row(corner + from);
  };
  ParallelFor(rows, kRowsPerTask, [&](Size begin, Size end) {
    for (Size j = begin; j < end; ++j) {
      const double row = static_cast<double>(j), u = m[1] * row + m[2], v = m[4] * row + m[5];
      double column = 0;
      for (Size i = 0; i < to; ++i, ++column) {
        target[j * to + i] = sample(u + column * m[0], v + column * m[3]);
      }
    }
  });
  return arguments.env().Undefined();
}

const Kernel kStrictWarp("strictWarp", StrictWarp);

}  // namespace
}  // namespace thalweg
