// Distances between two clouds along their normals: the pairs of ICP, and M3C2 (Lague et al. 2013).
#include <limits>
#include <memory>
#include <utility>
#include <vector>

#include "kd_tree.h"
#include "planes.h"

namespace thalweg::kd {
namespace {

constexpr std::size_t kQueriesPerTask = 512;
constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();
constexpr double kInfinity = std::numeric_limits<double>::infinity();
// Points with less planarity lie on a line, and have no normal.
constexpr double kLeastPlanarity = 1e-9;

// From a nearby origin, which keeps the digits of map coordinates.
void AddOffset(Scatter& scatter, const Place& at, const Place& origin) {
  scatter.Add(at[0] - origin[0], at[1] - origin[1], at[2] - origin[2]);
}

Place PlaceAt(const double* values) { return {values[0], values[1], values[2]}; }

// Keeps the reference's tree, and the normals found so far, from one round of ICP to the next.
class Matcher {
 public:
  explicit Matcher(const Arguments& arguments)
      : reference_(arguments, "reference."),
        // In the order of a tree, one search finds the memory of the last still at hand.
        sample_(arguments, "sample."),
        neighbours_(arguments.Count("neighbours")),
        slots_(reference_.points().size(), kNone) {
    arguments.Require(neighbours_ > 0, "neighbours must be above 0");
  }

  void Match(const Arguments& arguments) {
    const std::size_t count = sample_.points().size();
    const double* rotation = arguments.Array<double>("rotation", 9);
    const double* shift = arguments.Array<double>("shift", 3);
    const double reach = arguments.Number("reach");
    double* moved = arguments.Array<double>("moved", 3 * count);
    double* normals = arguments.Array<double>("normals", 3 * count);
    double* distances = arguments.Array<double>("distances", count);

    std::vector<std::uint32_t> partners(count, kNone);
    ParallelFor(count, kQueriesPerTask, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
          moved[3 * i + axis] =
              shift[axis] + Dot(PlaceAt(rotation + 3 * axis), sample_.points()[i].at);
        }
        reference_.Search(PlaceAt(moved + 3 * i), reach * reach,
                          [&](double squared, std::size_t point) {
                            partners[i] = static_cast<std::uint32_t>(point);
                            return squared;
                          });
      }
    });
    FindNormals(partners);
    for (std::size_t i = 0; i < count; ++i) {
      distances[i] = kNoValue;
      if (partners[i] == kNone) continue;
      const Place& normal = normals_[slots_[partners[i]]];
      std::copy(normal.begin(), normal.end(), normals + 3 * i);
      distances[i] =
          Dot(Minus(PlaceAt(moved + 3 * i), reference_.points()[partners[i]].at), normal);
    }
  }

 private:
  static constexpr std::uint32_t kNone = 0xffffffff;
  using Nearest = std::vector<std::pair<double, std::size_t>>;

  void FindNormals(const std::vector<std::uint32_t>& points) {
    const std::size_t known = normals_.size();
    std::vector<std::uint32_t> missing;
    for (const std::uint32_t point : points) {
      if (point == kNone || slots_[point] != kNone) continue;
      slots_[point] = static_cast<std::uint32_t>(known + missing.size());
      missing.push_back(point);
    }
    normals_.resize(known + missing.size());
    ParallelFor(missing.size(), kQueriesPerTask, [&](std::size_t begin, std::size_t end) {
      Nearest nearest;
      for (std::size_t i = begin; i < end; ++i) {
        normals_[known + i] = NormalAt(reference_.points()[missing[i]].at, nearest);
      }
    });
  }

  Place NormalAt(const Place& place, Nearest& nearest) const {
    nearest.assign(std::min(neighbours_, slots_.size()), {kInfinity, 0});
    reference_.Search(place, kInfinity, [&](double squared, std::size_t point) {
      std::size_t slot = nearest.size() - 1;
      for (; slot > 0 && nearest[slot - 1].first > squared; --slot)
        nearest[slot] = nearest[slot - 1];
      nearest[slot] = {squared, point};
      return nearest.back().first;
    });
    Scatter scatter;
    for (const auto& each : nearest) AddOffset(scatter, reference_.points()[each.second].at, place);
    return FitOrthogonally(scatter, {0, 0, 1}).plane.normal;
  }

  const KdTree reference_, sample_;
  const std::size_t neighbours_;
  // For each point of the reference, the place of its normal in `normals_`.
  std::vector<std::uint32_t> slots_;
  std::vector<Place> normals_;
};

Napi::Value NewMatcher(const Arguments& arguments) {
  const auto matcher = std::make_shared<Matcher>(arguments);
  return Napi::Function::New(arguments.env(), [matcher](const Napi::CallbackInfo& info) {
    matcher->Match(Arguments(info));
  });
}

Scatter ScatterInBall(const KdTree& tree, const Place& centre, double radius) {
  Scatter scatter;
  const double limit = radius * radius;
  tree.Search(centre, limit, [&](double, std::size_t point) {
    AddOffset(scatter, tree.points()[point].at, centre);
    return limit;
  });
  return scatter;
}

struct Cylinder {
  Place centre, axis;
  double radius, half_length;

  // May be true of a box that only comes near.
  bool Meets(const Box& box) const {
    Place middle{}, half{};
    double depth = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      half[i] = (box.high[i] - box.low[i]) / 2;
      middle[i] = box.low[i] - centre[i] + half[i];
      if (std::abs(middle[i]) > half[i] + radius + half_length * std::abs(axis[i])) return false;
      depth += half[i] * std::abs(axis[i]);
    }
    const double along = Dot(middle, axis), reach = radius + std::sqrt(Squared(half));
    return std::abs(along) <= half_length + depth &&
           Squared(middle) - along * along <= reach * reach;
  }
};

// Of the positions along a cylinder's axis.
struct Positions {
  double count, mean, deviation;
};

Positions PositionsIn(const KdTree& tree, const Cylinder& cylinder) {
  double count = 0, first = 0, sum = 0, squares = 0;
  tree.Visit([&](const Box& box) { return cylinder.Meets(box); },
             [&](const Place& at) {
               const Place d = Minus(at, cylinder.centre);
               const double along = Dot(d, cylinder.axis);
               if (Squared(d) - along * along > cylinder.radius * cylinder.radius) return;
               if (std::abs(along) > cylinder.half_length) return;
               if (count == 0) first = along;
               ++count;
               sum += along - first;
               squares += (along - first) * (along - first);
             });
  if (count == 0) return {0, kNoValue, kNoValue};
  const double spread = std::max(0.0, squares - sum * sum / count);
  return {count, first + sum / count, count > 1 ? std::sqrt(spread / (count - 1)) : kNoValue};
}

Napi::Value MeasureCylinders(const Arguments& arguments) {
  const KdTree cores(arguments, "core."), before(arguments, "before."), after(arguments, "after.");
  const std::size_t count = cores.points().size(), scales = arguments.Length("normalRadii");
  const double* radii = arguments.Array<double>("normalRadii", scales);
  const Place orientation = PlaceAt(arguments.Array<double>("orientation", 3));
  const double tolerance = arguments.Number("tolerance");
  const double radius = arguments.Number("radius") + tolerance;
  const double half_length = arguments.Number("maxDistance") + tolerance;
  constexpr std::size_t kColumns = 10;
  double* columns = arguments.Array<double>("columns", kColumns * count);
  std::fill(columns, columns + kColumns * count, kNoValue);

  const auto measure = [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const TreePoint& core = cores.points()[i];
      Place n = orientation;
      double best = kLeastPlanarity;
      double chosen = kNoValue;
      for (std::size_t scale = 0; scale < scales; ++scale) {
        const Scatter scatter = ScatterInBall(before, core.at, radii[scale] + tolerance);
        if (scatter.weight < 3) continue;
        const auto [plane, variances] = FitOrthogonally(scatter, orientation);
        const double planarity = (variances[1] - variances[0]) / variances[2];
        if (!(planarity > best)) continue;
        best = planarity;
        n = plane.normal;
        chosen = radii[scale];
      }
      if (scales > 0 && std::isnan(chosen)) continue;
      const Cylinder cylinder{core.at, n, radius, half_length};
      const Positions a = PositionsIn(before, cylinder), b = PositionsIn(after, cylinder);
      const double row[kColumns] = {n[0],    n[1],   n[2],   chosen,      a.count,
                                    b.count, a.mean, b.mean, a.deviation, b.deviation};
      for (std::size_t column = 0; column < kColumns; ++column) {
        columns[column * count + core.index] = row[column];
      }
    }
  };
  ParallelFor(count, kQueriesPerTask, measure, arguments.progress());
  return arguments.env().Undefined();
}

const Kernel kNewMatcher("newMatcher", NewMatcher);
const Kernel kMeasureCylinders("measureCylinders", MeasureCylinders);

}  // namespace
}  // namespace thalweg::kd
