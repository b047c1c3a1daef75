// Readies cells for a file that has a code for no-data and their range in its header.
#include <algorithm>
#include <limits>

#include "kernel.h"
#include "vectors.h"

namespace thalweg {
namespace {

constexpr std::size_t kLanes = 32;

Napi::Value MarkGaps(const Arguments& arguments) {
  const std::size_t count = arguments.Length("cells");
  float* cells = arguments.Array<float>("cells", count);
  double* range = arguments.Array<double>("range", 2);
  const auto no_data = static_cast<float>(arguments.Number("noData"));
  WithWidestVectors([&] {
    float low[kLanes], high[kLanes];
    std::fill_n(low, kLanes, std::numeric_limits<float>::infinity());
    std::fill_n(high, kLanes, -std::numeric_limits<float>::infinity());
    const auto take = [&, no_data](float* run, std::size_t length) {
      for (std::size_t lane = 0; lane < length; ++lane) {
        const float value = run[lane];
        low[lane] = value < low[lane] ? value : low[lane];
        high[lane] = value > high[lane] ? value : high[lane];
        run[lane] = value == value ? value : no_data;
      }
    };
    const std::size_t whole = count / kLanes * kLanes;
    for (std::size_t start = 0; start < whole; start += kLanes) take(cells + start, kLanes);
    take(cells + whole, count - whole);
    range[0] = Lesser(*std::min_element(low, low + kLanes), range[0]);
    range[1] = Greater(*std::max_element(high, high + kLanes), range[1]);
  });
  return arguments.env().Undefined();
}

const Kernel kMarkGaps("markGaps", MarkGaps);

}  // namespace
}  // namespace thalweg
