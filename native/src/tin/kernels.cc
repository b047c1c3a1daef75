// A triangulation as a list of triangles, and as a surface that is read at any places.
#include <algorithm>
#include <limits>

#include "kernel.h"
#include "tin/mesh.h"

namespace thalweg::tin {
namespace {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();
constexpr std::size_t kPlacesPerTask = 8192;

double Squared(const Place& a, const Place& b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

Mesh MeshOf(const Arguments& arguments, const double* z) {
  const std::size_t count = arguments.Length("x");
  const std::uint8_t* chosen =
      arguments.Has("chosen") ? arguments.Array<std::uint8_t>("chosen", count) : nullptr;
  Mesh mesh(arguments.Array<double>("x", count), arguments.Array<double>("y", count), z, chosen,
            count, arguments.Number("stepsPerUnit"));
  arguments.Require(!arguments.Has("z") || !mesh.vertices().empty(), "a surface needs a point");
  return mesh;
}

Napi::Value Triangles(const Arguments& arguments) {
  const std::size_t room = 6 * arguments.Length("x");
  std::uint32_t* corners = arguments.Array<std::uint32_t>("triangles", room);
  std::int32_t* twins = arguments.Array<std::int32_t>("halfedges", room);
  arguments.Require(room >> 31 == 0, "there are too many points");
  const Mesh mesh = MeshOf(arguments, nullptr);
  std::vector<std::int32_t> places(mesh.EdgeLimit(), -1);
  std::int32_t count = 0;
  for (Edge e = 0; e < mesh.EdgeLimit(); ++e) {
    if (!mesh.Exists(e) || !mesh.HasTriangleOnLeft(e) || places[e] >= 0) continue;
    const Edge second = mesh.AroundLeft(e);
    // Backwards, which is clockwise.
    for (const Edge side : {e, mesh.AroundLeft(second), second}) {
      const std::int32_t twin = twins[count] = places[Mesh::Reverse(side)];
      if (twin >= 0) twins[twin] = count;
      corners[count] = mesh.To(side).index;
      places[side] = count++;
    }
  }
  return Napi::Number::New(arguments.env(), count);
}

// For each square of a coarse grid, an edge near it at which a walk can start.
class Starts {
 public:
  explicit Starts(const Mesh& mesh) : origin_(mesh.box().low) {
    const double width = mesh.box().high.x - origin_.x, height = mesh.box().high.y - origin_.y;
    const auto count = static_cast<double>(mesh.vertices().size());
    per_step_ = 1 / std::max({std::sqrt(width * height / count), (width + height) / count, 1.0});
    columns_ = static_cast<std::size_t>(width * per_step_) + 1;
    rows_ = static_cast<std::size_t>(height * per_step_) + 1;
    edges_.assign(columns_ * rows_, kNoEdge);
    for (Edge e = 0; e < mesh.EdgeLimit(); e += 2) {
      if (!mesh.Exists(e)) continue;
      edges_[SquareOf(mesh.From(e))] = mesh.HasTriangleOnLeft(e) ? e : Mesh::Reverse(e);
    }
    for (std::size_t row = 0; row < rows_; ++row) Spread(row * columns_, 1, columns_);
    for (std::size_t column = 0; column < columns_; ++column) Spread(column, columns_, rows_);
  }

  Edge Near(const Place& place) const { return edges_[SquareOf(place)]; }

  bool AreClose(const Place& a, const Place& b) const {
    return Squared(a, b) * per_step_ * per_step_ < 2;
  }

 private:
  std::size_t SquareOf(const Place& place) const {
    const auto along = [&](double distance, std::size_t count) {
      return static_cast<std::size_t>(std::clamp(distance * per_step_, 0.0, double(count - 1)));
    };
    return along(place.y - origin_.y, rows_) * columns_ + along(place.x - origin_.x, columns_);
  }

  void Spread(std::size_t first, std::size_t stride, std::size_t count) {
    const auto at = [&](std::size_t i) -> Edge& { return edges_[first + i * stride]; };
    for (std::size_t i = 1; i < count; ++i) at(i) = at(i) == kNoEdge ? at(i - 1) : at(i);
    for (std::size_t i = count - 1; i-- > 0;) at(i) = at(i) == kNoEdge ? at(i + 1) : at(i);
  }

  Place origin_;
  double per_step_;
  std::size_t columns_, rows_;
  std::vector<Edge> edges_;
};

// Linear in each triangle that is small enough, and elsewhere the nearest point's height.
class Surface {
 public:
  explicit Surface(const Arguments& arguments)
      : z_(arguments.Array<double>("z", arguments.Length("x"))),
        mesh_(MeshOf(arguments, z_)),
        starts_(mesh_) {
    const double steps = arguments.Number("stepsPerUnit");
    tie_ = steps * arguments.Number("epsilon");
    max_radius_ = steps * arguments.Number("maxRadius") + tie_;
    max_edge_ = steps * arguments.Number("maxEdge") + tie_;
    max_distance_ = steps * arguments.Number("maxDistance") + tie_;
  }

  // Where the last walk ended. Cells and returns follow one another closely, so the next starts
  // there.
  struct Walk {
    Place place{};
    Edge edge = kNoEdge;
  };

  double At(double x, double y, Walk& last) const {
    const Place place = mesh_.Snap(x, y);
    if (!(std::abs(place.x) < 0x1p49 && std::abs(place.y) < 0x1p49)) return kNoValue;
    if (mesh_.vertices().size() == 1) {
      const Vertex& only = mesh_.vertices()[0];
      return std::sqrt(Squared(only, place)) <= max_distance_ ? z_[only.index] : kNoValue;
    }
    const bool goes_on = last.edge != kNoEdge && starts_.AreClose(place, last.place);
    Edge e = goes_on ? last.edge : starts_.Near(place);
    double side = Orient(mesh_.From(e), mesh_.To(e), place);
    if (side < 0) e = Mesh::Reverse(e), side = -side;
    while (mesh_.HasTriangleOnLeft(e)) {
      const Edge f = mesh_.AroundLeft(e), g = mesh_.AroundLeft(f);
      const Vertex &a = mesh_.From(e), &b = mesh_.From(f), &c = mesh_.From(g);
      const double beyond_f = Orient(b, c, place), beyond_g = Orient(c, a, place);
      if (beyond_f < 0 || beyond_g < 0) {
        side = -std::min(beyond_f, beyond_g);
        e = Mesh::Reverse(beyond_f < beyond_g ? f : g);
        continue;
      }
      last = {place, e};
      const bool usable = IsUsable(e) || IsReachedAcross(e, side, place) ||
                          IsReachedAcross(f, beyond_f, place) ||
                          IsReachedAcross(g, beyond_g, place);
      if (!usable) break;
      // Weighted so that a corner's own height comes back exactly.
      const double area = side + beyond_f + beyond_g;
      return beyond_f / area * z_[a.index] + beyond_g / area * z_[b.index] +
             side / area * z_[c.index];
    }
    return max_distance_ > tie_ ? Nearest(e, place) : kNoValue;
  }

 private:
  // The radius of a triangle's circumcircle is abc / (4 · area).
  bool IsUsable(Edge e) const {
    if (!mesh_.HasTriangleOnLeft(e)) return false;
    const Place &a = mesh_.From(e), &b = mesh_.To(e), &c = mesh_.To(mesh_.AroundLeft(e));
    const double ab = Squared(a, b), bc = Squared(b, c), ca = Squared(c, a);
    const double limit = 2 * Orient(a, b, c) * max_radius_;
    return ab * bc * ca <= limit * limit && std::max({ab, bc, ca}) <= max_edge_ * max_edge_;
  }

  // Whether a place on an edge, or at its start, also belongs to a usable triangle.
  bool IsReachedAcross(Edge e, double side, const Place& place) const {
    if (side != 0) return false;
    if (Squared(mesh_.From(e), place) > 0) return IsUsable(Mesh::Reverse(e));
    for (Edge spoke = mesh_.Next(e); spoke != e; spoke = mesh_.Next(spoke)) {
      if (IsUsable(spoke)) return true;
    }
    return false;
  }

  template <class Visit>
  void ForNeighbours(Edge from, const Visit& visit) const {
    Edge spoke = from;
    do {
      visit(Mesh::Reverse(spoke));
    } while ((spoke = mesh_.Next(spoke)) != from);
  }

  // In a Delaunay triangulation, every vertex but the nearest has a nearer neighbour, and equally
  // near ones are joined. Each vertex is known here by an edge from it.
  double Nearest(Edge best, const Place& place) const {
    double least = Squared(mesh_.From(best), place);
    for (Edge at = kNoEdge; at != best;) {
      ForNeighbours(at = best, [&](Edge other) {
        const double squared = Squared(mesh_.From(other), place);
        if (squared < least) least = squared, best = other;
      });
    }
    if (std::sqrt(least) > max_distance_) return kNoValue;
    const double limit = (std::sqrt(least) + tie_) * (std::sqrt(least) + tie_);
    std::vector<Edge> equals{best};
    double sum = 0;
    for (std::size_t i = 0; i < equals.size(); ++i) {
      sum += z_[mesh_.From(equals[i]).index];
      ForNeighbours(equals[i], [&](Edge other) {
        const auto is_same = [&](Edge known) { return &mesh_.From(known) == &mesh_.From(other); };
        if (Squared(mesh_.From(other), place) > limit) return;
        if (std::none_of(equals.begin(), equals.end(), is_same)) equals.push_back(other);
      });
    }
    return sum / static_cast<double>(equals.size());
  }

  const double* z_;
  const Mesh mesh_;
  const Starts starts_;
  double tie_, max_radius_, max_edge_, max_distance_;
};

Napi::Value ReadSurface(const Arguments& arguments) {
  const std::size_t count = arguments.Length("atX");
  const double* x = arguments.Array<double>("atX", count);
  const double* y = arguments.Array<double>("atY", count);
  double* values = arguments.Array<double>("values", count);
  const std::uint8_t* wanted =
      arguments.Has("wanted") ? arguments.Array<std::uint8_t>("wanted", count) : nullptr;
  const Surface surface(arguments);
  ParallelFor(count, kPlacesPerTask, [&](std::size_t begin, std::size_t end) {
    Surface::Walk walk;
    for (std::size_t i = begin; i < end; ++i) {
      values[i] = !wanted || wanted[i] ? surface.At(x[i], y[i], walk) : kNoValue;
    }
  });
  return arguments.env().Undefined();
}

const Kernel kTriangles("tinTriangles", Triangles);
const Kernel kSurface("tinSurface", ReadSurface);

}  // namespace
}  // namespace thalweg::tin
