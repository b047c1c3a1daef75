// The Delaunay triangulation by divide and conquer (Guibas and Stolfi 1985), with cuts across the
// longer side (Dwyer 1987). It is the same for any order of the points and any number of threads.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "tin/predicates.h"

namespace thalweg::tin {

struct Vertex : Place {
  // Its place among the points that were given.
  std::uint32_t index;
};

// A directed edge. Each has its reverse beside it.
using Edge = std::uint32_t;
constexpr Edge kNoEdge = 0xFFFFFFFFu;

struct Box {
  Place low, high;
};

class Mesh {
 public:
  // Coordinates are rounded to multiples of 1 / `steps_per_unit`. Of points at one position the
  // lowest is used, or the first if `z` is null. With `chosen`, only the points that it marks
  // count.
  Mesh(const double* x, const double* y, const double* z, const std::uint8_t* chosen,
       std::size_t count, double steps_per_unit);

  Place Snap(double x, double y) const {
    // Adding and taking away this number rounds, at a fraction of the cost of a library call.
    constexpr double kRounder = 0x1.8p52;
    return {(x * steps_per_unit_ + kRounder) - kRounder,
            (y * steps_per_unit_ + kRounder) - kRounder};
  }

  const std::vector<Vertex>& vertices() const { return vertices_; }
  const Box& box() const { return box_; }

  // Edges lie below this number, and not all of those exist.
  Edge EdgeLimit() const { return vertices_.size() < 2 ? 0 : 6 * Edge(vertices_.size()); }
  bool Exists(Edge e) const { return links_[e].from != kNoEdge; }
  bool HasTriangleOnLeft(Edge e) const { return !outer_[e]; }

  static Edge Reverse(Edge e) { return e ^ 1; }
  const Vertex& From(Edge e) const { return vertices_[links_[e].from]; }
  const Vertex& To(Edge e) const { return From(Reverse(e)); }
  // The next edge from the same vertex, anticlockwise and clockwise.
  Edge Next(Edge e) const { return links_[e].next; }
  Edge Previous(Edge e) const { return links_[e].previous; }
  // The edge that follows it around the face on its left.
  Edge AroundLeft(Edge e) const { return Previous(Reverse(e)); }

 private:
  struct Link {
    std::uint32_t from;
    Edge next, previous;
  };
  // A triangulated range of vertices, which owns six edges for each. The spare ones are chained.
  struct Part {
    // An edge of the hull, with the inside on its left.
    Edge hull;
    Edge first_spare, last_spare;
  };
  // Some of the vertices, and a box that holds them.
  struct Range {
    std::size_t begin, end;
    Box box;
  };
  struct Halves {
    Range low, high;
    bool by_y;
  };

  Halves Halve(Range range);
  std::vector<Part> BuildAll(const std::vector<Range>& ranges);
  Part Build(const Range& range);
  Part BuildSmall(std::size_t begin, std::size_t end);
  Part Merge(const Part& left, const Part& right, bool by_y);
  Edge NewEdge(Part& part, std::uint32_t from, std::uint32_t to);
  Edge Connect(Part& part, Edge a, Edge b);
  void Remove(Part& part, Edge e);
  void Splice(Edge a, Edge b);

  double steps_per_unit_;
  std::vector<Vertex> vertices_;
  Box box_{};
  std::unique_ptr<Link[]> links_;
  std::vector<bool> outer_;
};

}  // namespace thalweg::tin
