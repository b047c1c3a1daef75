// One pass of a filter with fixed weights, along the rows or down the columns of a grid.
#include "kernel.h"
#include "vectors.h"

namespace thalweg {
namespace {

using std::size_t;

// A range of sums stays in the first cache while every weight is added to it.
constexpr size_t kSumsPerTask = 1 << 11;

Napi::Value AddWeighted(const Arguments& arguments) {
  const size_t count = arguments.Length("sums"), taps = arguments.Length("weights");
  const size_t step = arguments.Count("step");
  arguments.Require(taps > 0, "there must be a weight");
  double* sums = arguments.Array<double>("sums", count);
  const double* weights = arguments.Array<double>("weights", taps);
  const double* values = arguments.Array<double>("values", count + (taps - 1) * step);
  ParallelFor(count, kSumsPerTask, [=](size_t begin, size_t end) {
    WithWidestVectors([=] {
      for (size_t k = 0; k < taps; ++k) {
        const double weight = weights[k], *shifted = values + k * step;
        for (size_t i = begin; i < end; ++i) sums[i] += weight * shifted[i];
      }
    });
  });
  return arguments.env().Undefined();
}

const Kernel kAddWeighted("addWeighted", AddWeighted);

}  // namespace
}  // namespace thalweg
