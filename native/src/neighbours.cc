// Distances to the nearest points in space, by a k-d tree (Friedman, Bentley and Finkel 1977).
#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <vector>

#include "kernel.h"

namespace thalweg {
namespace {

constexpr std::size_t kLeafPoints = 16;
constexpr std::size_t kQueriesPerTask = 2048;
// The top of the tree is built level by level, so that its branches can share the cores.
constexpr int kSharedLevels = 6;

using Place = std::array<double, 3>;

struct Point {
  Place at;
  std::uint32_t index;
};

// Node n has the children 2n and 2n + 1, which halve its points.
class Tree {
 public:
  explicit Tree(const Arguments& arguments) : points_(arguments.Length("x")) {
    const std::size_t count = points_.size();
    const double* x = arguments.Array<double>("x", count);
    const double* y = arguments.Array<double>("y", count);
    const double* z = arguments.Array<double>("z", count);
    const double factor = arguments.Number("zFactor");
    for (std::size_t i = 0; i < count; ++i) {
      points_[i] = {{x[i], y[i], z[i] * factor}, static_cast<std::uint32_t>(i)};
      if (!std::isfinite(x[i] + y[i] + z[i])) arguments.Require(false, "a point is not finite");
    }
    splits_.resize(2 * (count / kLeafPoints + 2));
    std::vector<Branch> level{{1, 0, count}};
    for (int depth = 0; depth <= kSharedLevels; ++depth) {
      ParallelFor(level.size(), 1,
                  [&](std::size_t i, std::size_t) { Split(level[i], depth == kSharedLevels); });
      std::vector<Branch> next;
      for (const Branch& branch : level) {
        if (!branch.IsLeaf()) next.insert(next.end(), {branch.Low(), branch.High()});
      }
      level.swap(next);
    }
  }

  const std::vector<Point>& points() const { return points_; }

  // Merges the squared distances from `place` into the `count` rising ones at `nearest`.
  void Search(const Place& place, double* nearest, std::size_t count) const {
    Search({1, 0, points_.size()}, place, {0, 0, 0}, nearest, count);
  }

 private:
  struct Branch {
    std::size_t node, begin, end;
    bool IsLeaf() const { return end - begin <= kLeafPoints; }
    std::size_t Middle() const { return (begin + end) / 2; }
    Branch Low() const { return {2 * node, begin, Middle()}; }
    Branch High() const { return {2 * node + 1, Middle(), end}; }
  };
  struct Plane {
    double value;
    std::size_t axis;
  };

  void Split(const Branch& branch, bool to_leaves) {
    if (branch.IsLeaf()) return;
    Point* const first = points_.data();
    Place low = first[branch.begin].at, high = low;
    for (std::size_t i = branch.begin; i < branch.end; ++i) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        low[axis] = std::min(low[axis], first[i].at[axis]);
        high[axis] = std::max(high[axis], first[i].at[axis]);
      }
    }
    std::size_t axis = high[1] - low[1] > high[0] - low[0] ? 1 : 0;
    if (high[2] - low[2] > high[axis] - low[axis]) axis = 2;
    std::nth_element(first + branch.begin, first + branch.Middle(), first + branch.end,
                     [axis](const Point& a, const Point& b) { return a.at[axis] < b.at[axis]; });
    splits_[branch.node] = {first[branch.Middle()].at[axis], axis};
    if (!to_leaves) return;
    Split(branch.Low(), true);
    Split(branch.High(), true);
  }

  // `gaps` are the distances along each axis from the place to the branch's box.
  void Search(const Branch& branch, const Place& place, Place gaps, double* nearest,
              std::size_t count) const {
    if (branch.IsLeaf()) {
      for (std::size_t i = branch.begin; i < branch.end; ++i) {
        const Place& at = points_[i].at;
        const double squared = Squared({at[0] - place[0], at[1] - place[1], at[2] - place[2]});
        std::size_t slot = count - 1;
        if (squared >= nearest[slot]) continue;
        for (; slot > 0 && nearest[slot - 1] > squared; --slot) nearest[slot] = nearest[slot - 1];
        nearest[slot] = squared;
      }
      return;
    }
    const Plane& plane = splits_[branch.node];
    const double gap = place[plane.axis] - plane.value;
    Search(gap < 0 ? branch.Low() : branch.High(), place, gaps, nearest, count);
    gaps[plane.axis] = gap;
    if (Squared(gaps) >= nearest[count - 1]) return;
    Search(gap < 0 ? branch.High() : branch.Low(), place, gaps, nearest, count);
  }

  static double Squared(const Place& d) { return d[0] * d[0] + d[1] * d[1] + d[2] * d[2]; }

  std::vector<Point> points_;
  std::vector<Plane> splits_;
};

std::size_t NeighbourCount(const Arguments& arguments) {
  arguments.Require(arguments.Count("count") > 0, "count must be above 0");
  return arguments.Count("count");
}

Napi::Value SumNearest(const Arguments& arguments) {
  const std::size_t count = NeighbourCount(arguments), total = arguments.Length("x");
  double* sums = arguments.Array<double>("sums", total);
  double* reaches = arguments.Array<double>("reaches", total);
  const Tree tree(arguments);
  const auto search = [&](std::size_t begin, std::size_t end) {
    std::vector<double> nearest;
    for (std::size_t i = begin; i < end; ++i) {
      const Point& point = tree.points()[i];
      nearest.assign(count, std::numeric_limits<double>::infinity());
      tree.Search(point.at, nearest.data(), count);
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
  const Tree tree(arguments);
  ParallelFor(total, kQueriesPerTask, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const double* at = places + 3 * i;
      tree.Search({at[0], at[1], at[2] * factor}, nearest + i * count, count);
    }
  });
  return arguments.env().Undefined();
}

const Kernel kSumNearest("sumNearest", SumNearest);
const Kernel kMergeNearest("mergeNearest", MergeNearest);

}  // namespace
}  // namespace thalweg
