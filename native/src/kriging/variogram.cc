// The sums of an empirical variogram, over all pairs of points within the last bin.
#include <algorithm>
#include <cstdint>
#include <vector>

#include "../kernel.h"

namespace thalweg {
namespace {

using std::size_t;

constexpr size_t kPointsPerTask = 512;
constexpr double kTanHalfSector = 0.41421356237309503;

struct Points {
  const double *x, *y, *z;
};

// Pairs point `i` with the points from `begin` to `end`.
void AddPairs(const Points& points, size_t i, size_t begin, size_t end, double lags,
              double bins_per_length, double* sums) {
  const double east = points.x[i], north = points.y[i], value = points.z[i];
  for (size_t j = begin; j < end; ++j) {
    const double dx = points.x[j] - east, dy = points.y[j] - north;
    const double distance = std::sqrt(dx * dx + dy * dy), bin = distance * bins_per_length;
    if (!(bin < lags)) continue;
    const double across = std::abs(dx), up = std::abs(dy), difference = points.z[j] - value;
    const int diagonal = dx * dy > 0 ? 1 : 3;
    const int sector = across <= kTanHalfSector * up   ? 0
                       : up <= kTanHalfSector * across ? 2
                                                       : diagonal;
    double* at = sums + 12 * static_cast<int64_t>(bin) + 3 * sector;
    at[0] += 1;
    at[1] += distance;
    at[2] += difference * difference;
  }
}

Napi::Value SumPairs(const Arguments& arguments) {
  const size_t count = arguments.Length("x"), lags = arguments.Count("lags");
  const size_t strips = arguments.Length("souths");
  const Points points{arguments.Array<double>("x", count), arguments.Array<double>("y", count),
                      arguments.Array<double>("z", count)};
  const double* souths = arguments.Array<double>("souths", strips);
  const uint32_t* starts = arguments.Array<uint32_t>("starts", strips + 1);
  double* sums = arguments.Array<double>("sums", 12 * lags);
  const double reach = arguments.Number("reach"),
               bins_per_length = arguments.Number("binsPerLength");
  arguments.Require(bins_per_length > 0, "binsPerLength must be above 0");
  arguments.Require(
      starts[0] == 0 && starts[strips] == count && std::is_sorted(starts, starts + strips + 1),
      "starts must rise from 0 to the number of points");

  std::vector<std::vector<double>> parts((count + kPointsPerTask - 1) / kPointsPerTask);
  ParallelFor(count, kPointsPerTask, [&](size_t begin, size_t end) {
    std::vector<double> part(12 * lags);
    for (size_t i = begin; i < end; ++i) {
      const size_t own =
          static_cast<size_t>(std::upper_bound(starts, starts + strips, i) - starts) - 1;
      for (size_t strip = own; strip < strips; ++strip) {
        const double gap = std::max(0.0, souths[strip] - points.y[i]);
        if (gap > reach) break;
        const double half_chord = std::sqrt(reach * reach - gap * gap);
        const auto first_from = [&](double x) {
          const double* found =
              std::lower_bound(points.x + starts[strip], points.x + starts[strip + 1], x);
          return static_cast<size_t>(found - points.x);
        };
        AddPairs(points, i, strip == own ? i + 1 : first_from(points.x[i] - half_chord),
                 first_from(points.x[i] + half_chord), static_cast<double>(lags), bins_per_length,
                 part.data());
      }
    }
    parts[begin / kPointsPerTask] = std::move(part);
  });
  for (const std::vector<double>& part : parts) {
    for (size_t i = 0; i < part.size(); ++i) sums[i] += part[i];
  }
  return arguments.env().Undefined();
}

const Kernel kSumPairs("variogramPairs", SumPairs);

}  // namespace
}  // namespace thalweg
