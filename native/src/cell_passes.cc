// The passes over all cells that every raster tool makes, whatever its method.
#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "kernel.h"
#include "vectors.h"

namespace thalweg {
namespace {

// Each lane has sums of its own, so a result does not depend on the width of the vectors.
constexpr std::size_t kLanes = 32;
constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNoData = std::numeric_limits<double>::quiet_NaN();

// Calls take(lane, index) for each index below `count`.
template <class Take>
inline void ByLanes(std::size_t count, const Take& take) {
  const std::size_t whole = count / kLanes * kLanes;
  for (std::size_t start = 0; start < whole; start += kLanes) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) take(lane, start + lane);
  }
  for (std::size_t lane = 0; whole + lane < count; ++lane) take(lane, whole + lane);
}

inline double Total(const double* lanes) {
  double total = 0;
  for (std::size_t lane = 0; lane < kLanes; ++lane) total += lanes[lane];
  return total;
}

// Calls body(values, count) with the argument `values`, of single or of double precision.
template <class Body>
void WithValues(const Arguments& arguments, const Body& body) {
  const std::size_t count = arguments.Length("values");
  if (arguments.Holds<float>("values")) {
    const float* values = arguments.Array<float>("values", count);
    WithWidestVectors([&] { body(values, count); });
  } else {
    const double* values = arguments.Array<double>("values", count);
    WithWidestVectors([&] { body(values, count); });
  }
}

Napi::Value BlockMoments(const Arguments& arguments) {
  double* moments = arguments.Array<double>("moments", 5);
  WithValues(arguments, [moments](const auto* values, std::size_t count) {
    double valid[kLanes] = {}, sum[kLanes] = {}, squares[kLanes] = {}, low[kLanes], high[kLanes];
    std::fill_n(low, kLanes, kInfinity);
    std::fill_n(high, kLanes, -kInfinity);
    ByLanes(count, [&](std::size_t lane, std::size_t i) {
      const double value = values[i];
      valid[lane] += value == value ? 1.0 : 0.0;
      sum[lane] += value == value ? value : 0.0;
      low[lane] = Lesser(value, low[lane]);
      high[lane] = Greater(value, high[lane]);
    });
    const double mean = Total(sum) / Total(valid);
    ByLanes(count, [&](std::size_t lane, std::size_t i) {
      const double deviation = values[i] - mean;
      squares[lane] += Greater(deviation * deviation, 0);
    });
    moments[0] = Total(valid);
    moments[1] = *std::min_element(low, low + kLanes);
    moments[2] = *std::max_element(high, high + kLanes);
    moments[3] = mean;
    moments[4] = Total(squares);
  });
  return arguments.env().Undefined();
}

Napi::Value FiniteRange(const Arguments& arguments) {
  double* range = arguments.Array<double>("range", 2);
  WithValues(arguments, [range](const auto* values, std::size_t count) {
    double low[kLanes], high[kLanes];
    std::fill_n(low, kLanes, range[0]);
    std::fill_n(high, kLanes, range[1]);
    ByLanes(count, [&](std::size_t lane, std::size_t i) {
      const double value = std::fabs(values[i]) < kInfinity ? values[i] : kNoData;
      low[lane] = Lesser(value, low[lane]);
      high[lane] = Greater(value, high[lane]);
    });
    range[0] = *std::min_element(low, low + kLanes);
    range[1] = *std::max_element(high, high + kLanes);
  });
  return arguments.env().Undefined();
}

Napi::Value CountInBins(const Arguments& arguments) {
  const std::size_t bins = arguments.Length("counts");
  double* counts = arguments.Array<double>("counts", bins);
  const double per_unit = arguments.Number("binsPerUnit"), first = arguments.Number("firstBin");
  // Neighbouring cells often share a bin. With a tally for each lane they need not wait in turn.
  std::vector<std::size_t> tallies(kLanes * bins);
  WithValues(arguments, [&](const auto* values, std::size_t count) {
    ByLanes(count, [&](std::size_t lane, std::size_t i) {
      const double bin = std::floor(values[i] * per_unit) - first;
      if (bin >= 0 && bin < static_cast<double>(bins)) {
        ++tallies[static_cast<std::size_t>(static_cast<std::ptrdiff_t>(bin)) * kLanes + lane];
      }
    });
  });
  for (std::size_t i = 0; i < tallies.size(); ++i) {
    counts[i / kLanes] += static_cast<double>(tallies[i]);
  }
  return arguments.env().Undefined();
}

Napi::Value WidenCells(const Arguments& arguments) {
  double* cells = arguments.Array<double>("cells", arguments.Length("values"));
  const double no_data = arguments.Number("noData");
  WithValues(arguments, [cells, no_data](const auto* values, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      const double value = values[i];
      cells[i] = (value != no_data) & (std::fabs(value) < kInfinity) ? value : kNoData;
    }
  });
  return arguments.env().Undefined();
}

Napi::Value MarkGaps(const Arguments& arguments) {
  const std::size_t count = arguments.Length("cells");
  float* cells = arguments.Array<float>("cells", count);
  double* range = arguments.Array<double>("range", 2);
  const auto no_data = static_cast<float>(arguments.Number("noData"));
  WithWidestVectors([&] {
    float low[kLanes], high[kLanes];
    std::fill_n(low, kLanes, std::numeric_limits<float>::infinity());
    std::fill_n(high, kLanes, -std::numeric_limits<float>::infinity());
    ByLanes(count, [&, cells, no_data](std::size_t lane, std::size_t i) {
      const float value = cells[i];
      low[lane] = value < low[lane] ? value : low[lane];
      high[lane] = value > high[lane] ? value : high[lane];
      cells[i] = value == value ? value : no_data;
    });
    range[0] = Lesser(*std::min_element(low, low + kLanes), range[0]);
    range[1] = Greater(*std::max_element(high, high + kLanes), range[1]);
  });
  return arguments.env().Undefined();
}

const Kernel kBlockMoments("blockMoments", BlockMoments);
const Kernel kFiniteRange("finiteRange", FiniteRange);
const Kernel kCountInBins("countInBins", CountInBins);
const Kernel kWidenCells("widenCells", WidenCells);
const Kernel kMarkGaps("markGaps", MarkGaps);

}  // namespace
}  // namespace thalweg
