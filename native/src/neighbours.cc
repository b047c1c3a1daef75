// Distances to the nearest points in space.
#include <limits>
#include <vector>

#include "kd_tree.h"

namespace thalweg::kd {
namespace {

constexpr std::size_t kQueriesPerTask = 2048;

// Merges the squared distances from `place` into the `count` rising ones at `nearest`.
void MergeInto(const KdTree& tree, const Place& place, double* nearest, std::size_t count) {
  tree.Search(place, nearest[count - 1], [=](double squared, std::size_t) {
    std::size_t slot = count - 1;
    for (; slot > 0 && nearest[slot - 1] > squared; --slot) nearest[slot] = nearest[slot - 1];
    nearest[slot] = squared;
    return nearest[count - 1];
  });
}

std::size_t NeighbourCount(const Arguments& arguments) {
  arguments.Require(arguments.Count("count") > 0, "count must be above 0");
  return arguments.Count("count");
}

Napi::Value SumNearest(const Arguments& arguments) {
  const std::size_t count = NeighbourCount(arguments), total = arguments.Length("x");
  double* sums = arguments.Array<double>("sums", total);
  double* reaches = arguments.Array<double>("reaches", total);
  const KdTree tree(arguments, "", arguments.Number("zFactor"));
  const auto search = [&](std::size_t begin, std::size_t end) {
    std::vector<double> nearest;
    for (std::size_t i = begin; i < end; ++i) {
      const TreePoint& point = tree.points()[i];
      nearest.assign(count, std::numeric_limits<double>::infinity());
      MergeInto(tree, point.at, nearest.data(), count);
      double sum = 0;
      for (const double squared : nearest) sum += std::sqrt(squared);
      sums[point.index] = sum;
      reaches[point.index] = std::sqrt(nearest.back());
    }
  };
  ParallelFor(total, kQueriesPerTask, search, arguments.progress());
  return arguments.env().Undefined();
}

Napi::Value MergeNearest(const Arguments& arguments) {
  const std::size_t count = NeighbourCount(arguments), total = arguments.Length("places") / 3;
  const double* places = arguments.Array<double>("places", 3 * total);
  double* nearest = arguments.Array<double>("nearest", total * count);
  const double factor = arguments.Number("zFactor");
  const KdTree tree(arguments, "", arguments.Number("zFactor"));
  ParallelFor(total, kQueriesPerTask, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const double* at = places + 3 * i;
      MergeInto(tree, {at[0], at[1], at[2] * factor}, nearest + i * count, count);
    }
  });
  return arguments.env().Undefined();
}

const Kernel kSumNearest("sumNearest", SumNearest);
const Kernel kMergeNearest("mergeNearest", MergeNearest);

}  // namespace
}  // namespace thalweg::kd
