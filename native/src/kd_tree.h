// A k-d tree of points in space (Friedman, Bentley and Finkel 1977).
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "kernel.h"

namespace thalweg::kd {

using Place = std::array<double, 3>;

struct TreePoint {
  Place at;
  std::uint32_t index;
};

struct Box {
  Place low, high;
};

inline Place Minus(const Place& a, const Place& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
inline double Dot(const Place& a, const Place& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline double Squared(const Place& d) { return Dot(d, d); }

// Node n has the children 2n and 2n + 1, which halve its points.
class KdTree {
 public:
  // Of the arguments x, y and z, whose names may have a prefix. Heights are multiplied by `factor`.
  explicit KdTree(const Arguments& arguments, const std::string& prefix = "", double factor = 1)
      : points_(arguments.Length((prefix + "x").c_str())) {
    const std::size_t count = points_.size();
    const double* x = arguments.Array<double>((prefix + "x").c_str(), count);
    const double* y = arguments.Array<double>((prefix + "y").c_str(), count);
    const double* z = arguments.Array<double>((prefix + "z").c_str(), count);
    for (std::size_t i = 0; i < count; ++i) {
      points_[i] = {{x[i], y[i], z[i] * factor}, static_cast<std::uint32_t>(i)};
      if (!std::isfinite(x[i] + y[i] + z[i])) arguments.Require(false, "a point is not finite");
    }
    splits_.resize(2 * (count / kLeafPoints + 2));
    boxes_.resize(splits_.size());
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

  const std::vector<TreePoint>& points() const { return points_; }

  // Calls found(squared distance, place in `points`) for the points whose squared distance is
  // below `limit`, roughly from the nearest outwards. It returns the limit from then on.
  template <class Found>
  void Search(const Place& place, double limit, Found&& found) const {
    Search({1, 0, points_.size()}, place, {0, 0, 0}, limit, found);
  }

  // Calls each(position) for all points but those in a box for which meets(box) is false.
  template <class Meets, class Each>
  void Visit(Meets&& meets, Each&& each) const {
    Visit({1, 0, points_.size()}, meets, each);
  }

 private:
  static constexpr std::size_t kLeafPoints = 16;
  // The top of the tree is built level by level, so that its branches can share the cores.
  static constexpr int kSharedLevels = 6;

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
    TreePoint* const first = points_.data();
    Place low = first[branch.begin].at, high = low;
    for (std::size_t i = branch.begin; i < branch.end; ++i) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        low[axis] = std::min(low[axis], first[i].at[axis]);
        high[axis] = std::max(high[axis], first[i].at[axis]);
      }
    }
    std::size_t axis = high[1] - low[1] > high[0] - low[0] ? 1 : 0;
    if (high[2] - low[2] > high[axis] - low[axis]) axis = 2;
    std::nth_element(
        first + branch.begin, first + branch.Middle(), first + branch.end,
        [axis](const TreePoint& a, const TreePoint& b) { return a.at[axis] < b.at[axis]; });
    splits_[branch.node] = {first[branch.Middle()].at[axis], axis};
    boxes_[branch.node] = {low, high};
    if (!to_leaves) return;
    Split(branch.Low(), true);
    Split(branch.High(), true);
  }

  // `gaps` are the distances along each axis from the place to the branch's box.
  template <class Found>
  void Search(const Branch& branch, const Place& place, Place gaps, double& limit,
              Found& found) const {
    if (branch.IsLeaf()) {
      for (std::size_t i = branch.begin; i < branch.end; ++i) {
        const double squared = Squared(Minus(points_[i].at, place));
        if (squared < limit) limit = found(squared, i);
      }
      return;
    }
    const Plane& plane = splits_[branch.node];
    const double gap = place[plane.axis] - plane.value;
    Search(gap < 0 ? branch.Low() : branch.High(), place, gaps, limit, found);
    gaps[plane.axis] = gap;
    if (Squared(gaps) >= limit) return;
    Search(gap < 0 ? branch.High() : branch.Low(), place, gaps, limit, found);
  }

  template <class Meets, class Each>
  void Visit(const Branch& branch, Meets& meets, Each& each) const {
    if (branch.IsLeaf()) {
      for (std::size_t i = branch.begin; i < branch.end; ++i) each(points_[i].at);
    } else if (meets(boxes_[branch.node])) {
      Visit(branch.Low(), meets, each);
      Visit(branch.High(), meets, each);
    }
  }

  std::vector<TreePoint> points_;
  std::vector<Plane> splits_;
  std::vector<Box> boxes_;
};

}  // namespace thalweg::kd
