#include "tin/mesh.h"

#include <algorithm>
#include <stdexcept>

#include "parallel.h"

namespace thalweg::tin {
namespace {

constexpr std::size_t kMostVertices = 0xFFFFFFFFu / 6;
constexpr std::size_t kVerticesPerTask = 10000;

// From west to east, or the same order turned by a right angle.
bool Precedes(const Place& a, const Place& b, bool by_y) {
  if (by_y) return a.y < b.y || (a.y == b.y && a.x > b.x);
  return a.x < b.x || (a.x == b.x && a.y < b.y);
}

Box BoxOf(const Vertex* first, const Vertex* last) {
  Box box{*first, *first};
  for (; first != last; ++first) {
    box.low = {std::min(box.low.x, first->x), std::min(box.low.y, first->y)};
    box.high = {std::max(box.high.x, first->x), std::max(box.high.y, first->y)};
  }
  return box;
}

// Moves the vertices below `cut` to the front, with no branch that could be mispredicted.
Vertex* Partition(Vertex* first, Vertex* last, double Place::*axis, double cut) {
  Vertex* middle = first;
  for (; first != last; ++first) {
    const Vertex vertex = *first;
    *first = *middle;
    *middle = vertex;
    middle += vertex.*axis < cut;
  }
  return middle;
}

std::uint64_t HashOf(const Place& place) {
  const auto bits = [](double v) { return static_cast<std::uint64_t>(std::int64_t(v)); };
  const std::uint64_t mixed = bits(place.x) * 0x9E3779B97F4A7C15u + bits(place.y);
  return (mixed ^ mixed >> 32) * 0xD6E8FEB86659FD93u >> 32;
}

}  // namespace

Mesh::Mesh(const double* x, const double* y, const double* z, const std::uint8_t* chosen,
           std::size_t count, double steps_per_unit)
    : steps_per_unit_(steps_per_unit) {
  if (count > kMostVertices) throw std::invalid_argument("there are too many points");
  const std::size_t used =
      chosen ? count - static_cast<std::size_t>(std::count(chosen, chosen + count, std::uint8_t{0}))
             : count;
  std::size_t slot_count = 2;
  while (slot_count < 2 * used) slot_count *= 2;
  std::vector<std::uint32_t> slots(slot_count, kNoEdge);
  vertices_.reserve(used);
  for (std::uint32_t i = 0; i < count; ++i) {
    if (chosen && !chosen[i]) continue;
    const Place place = Snap(x[i], y[i]);
    if (!(std::abs(place.x) < 0x1p49 && std::abs(place.y) < 0x1p49)) {
      throw std::invalid_argument("a point lies too far out for this step");
    }
    std::size_t slot = HashOf(place) & (slot_count - 1);
    for (; slots[slot] != kNoEdge; slot = (slot + 1) & (slot_count - 1)) {
      Vertex& other = vertices_[slots[slot]];
      if (other.x != place.x || other.y != place.y) continue;
      if (z && z[i] < z[other.index]) other.index = i;
      break;
    }
    if (slots[slot] != kNoEdge) continue;
    slots[slot] = static_cast<std::uint32_t>(vertices_.size());
    vertices_.push_back({place, i});
  }
  slots = std::vector<std::uint32_t>();
  if (vertices_.size() < 2) return;

  links_.reset(new Link[EdgeLimit()]);
  box_ = BoxOf(vertices_.data(), vertices_.data() + vertices_.size());
  const Edge start = BuildAll({Range{0, vertices_.size(), box_}})[0].hull;
  outer_.resize(EdgeLimit());
  for (Edge e = Reverse(start); !outer_[e]; e = AroundLeft(e)) outer_[e] = true;
}

// The cuts decide how the edges are numbered, and so the order of the triangles and the rounding of
// heights. They must not depend on the number of threads.
Mesh::Halves Mesh::Halve(Range range) {
  Vertex* const first = vertices_.data() + range.begin;
  Vertex* const last = vertices_.data() + range.end;
  Box& box = range.box;
  const auto is_tall = [&] { return box.high.y - box.low.y > box.high.x - box.low.x; };
  bool by_y = is_tall();
  double Place::*axis = by_y ? &Place::y : &Place::x;
  double cut = (box.low.*axis + box.high.*axis) / 2;
  Vertex* middle = Partition(first, last, axis, cut);
  // Halving the box is quicker, but each side needs an edge.
  if (middle - first < 2 || last - middle < 2) {
    box = BoxOf(first, last);
    by_y = is_tall();
    axis = by_y ? &Place::y : &Place::x;
    middle = first + (last - first) / 2;
    std::nth_element(first, middle, last,
                     [by_y](const Place& a, const Place& b) { return Precedes(a, b, by_y); });
    cut = middle->*axis;
  }
  Halves halves{range, range, by_y};
  halves.low.end = halves.high.begin = static_cast<std::size_t>(middle - vertices_.data());
  halves.low.box.high.*axis = halves.high.box.low.*axis = cut;
  return halves;
}

// Gives what `Build` would for each range. It goes level by level, so that all cores have work.
std::vector<Mesh::Part> Mesh::BuildAll(const std::vector<Range>& ranges) {
  const auto is_large = [](const Range& range) {
    return range.end - range.begin > kVerticesPerTask;
  };
  std::vector<Part> parts(ranges.size());
  std::vector<Halves> halves(ranges.size());
  ParallelFor(ranges.size(), 1, [&](std::size_t i, std::size_t) {
    if (is_large(ranges[i])) {
      halves[i] = Halve(ranges[i]);
    } else {
      parts[i] = Build(ranges[i]);
    }
  });
  std::vector<std::size_t> halved;
  std::vector<Range> next;
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    if (!is_large(ranges[i])) continue;
    halved.push_back(i);
    next.insert(next.end(), {halves[i].low, halves[i].high});
  }
  if (halved.empty()) return parts;
  const std::vector<Part> sides = BuildAll(next);
  ParallelFor(halved.size(), 1, [&](std::size_t k, std::size_t) {
    parts[halved[k]] = Merge(sides[2 * k], sides[2 * k + 1], halves[halved[k]].by_y);
  });
  return parts;
}

Mesh::Part Mesh::Build(const Range& range) {
  if (range.end - range.begin <= 3) return BuildSmall(range.begin, range.end);
  const Halves halves = Halve(range);
  const Part low = Build(halves.low), high = Build(halves.high);
  return Merge(low, high, halves.by_y);
}

Mesh::Part Mesh::BuildSmall(std::size_t begin, std::size_t end) {
  Vertex* const v = vertices_.data() + begin;
  for (std::size_t i = 1; i < end - begin; ++i) {
    for (std::size_t j = i; j > 0 && Precedes(v[j], v[j - 1], false); --j)
      std::swap(v[j], v[j - 1]);
  }
  const auto first = static_cast<std::uint32_t>(begin);
  Part part{kNoEdge, 6 * first, 6 * Edge(end) - 2};
  for (Edge e = part.first_spare; e <= part.last_spare; e += 2) {
    links_[e] = links_[Reverse(e)] = {kNoEdge, e + 2, kNoEdge};
  }
  const Edge a = part.hull = NewEdge(part, first, first + 1);
  if (end - begin == 2) return part;
  const Edge b = NewEdge(part, first + 1, first + 2);
  Splice(Reverse(a), b);
  const double turn = Orient(v[0], v[1], v[2]);
  if (turn != 0) Connect(part, b, a);
  if (turn < 0) part.hull = Reverse(a);
  return part;
}

Mesh::Part Mesh::Merge(const Part& left, const Part& right, bool by_y) {
  links_[left.last_spare].next = right.first_spare;
  Part part{kNoEdge, left.first_spare, right.last_spare};
  const auto along_hull = [&](Edge e) { return Next(Reverse(e)); };

  // From the two vertices that face each other, down to the tangent under both hulls.
  Edge on_left = left.hull, on_right = right.hull;
  for (Edge e = along_hull(left.hull); e != left.hull; e = along_hull(e)) {
    if (Precedes(To(on_left), To(e), by_y)) on_left = e;
  }
  for (Edge e = along_hull(right.hull); e != right.hull; e = along_hull(e)) {
    if (Precedes(From(e), From(on_right), by_y)) on_right = e;
  }
  on_left = Reverse(on_left);
  for (;;) {
    if (Orient(From(on_left), To(on_left), From(on_right)) > 0) {
      on_left = AroundLeft(on_left);
    } else if (Orient(From(on_right), To(on_right), From(on_left)) < 0) {
      on_right = along_hull(on_right);
    } else {
      break;
    }
  }
  Edge base = Connect(part, Reverse(on_right), on_left);
  part.hull = Reverse(base);

  // Then upwards, rung by rung, taking out the edges that the new triangles cross.
  for (;;) {
    const Vertex &west = To(base), &east = From(base);
    const auto is_above = [&](Edge e) { return Orient(west, east, To(e)) > 0; };
    const auto best_of = [&](Edge e, Edge Link::*turn) {
      if (!is_above(e)) return kNoEdge;
      for (Edge next = links_[e].*turn; (next ^ base) > 1; e = next, next = links_[e].*turn) {
        if (!InCircle(west, east, To(e), To(next))) break;
        Remove(part, e);
      }
      return is_above(e) ? e : kNoEdge;
    };
    const Edge l = best_of(Next(Reverse(base)), &Link::next);
    const Edge r = best_of(Previous(base), &Link::previous);
    if (l == kNoEdge && r == kNoEdge) return part;
    const bool takes_right = l == kNoEdge || (r != kNoEdge && InCircle(To(l), west, east, To(r)));
    base = takes_right ? Connect(part, r, Reverse(base)) : Connect(part, Reverse(base), Reverse(l));
  }
}

// A plane graph has fewer edges than a part owns, so its last spare one is never taken.
Edge Mesh::NewEdge(Part& part, std::uint32_t from, std::uint32_t to) {
  const Edge e = part.first_spare;
  part.first_spare = links_[e].next;
  links_[e] = {from, e, e};
  links_[Reverse(e)] = {to, Reverse(e), Reverse(e)};
  return e;
}

// Adds an edge from the end of `a` to the start of `b`, across the face on their left.
Edge Mesh::Connect(Part& part, Edge a, Edge b) {
  const Edge e = NewEdge(part, links_[Reverse(a)].from, links_[b].from);
  Splice(e, AroundLeft(a));
  Splice(Reverse(e), b);
  return e;
}

void Mesh::Remove(Part& part, Edge e) {
  for (const Edge half : {e, Reverse(e)}) {
    Splice(half, Previous(half));
    links_[half] = {kNoEdge, part.first_spare, kNoEdge};
  }
  part.first_spare = e & ~Edge{1};
}

// Joins the rings of edges around two vertices, or parts them if they are one.
void Mesh::Splice(Edge a, Edge b) {
  std::swap(links_[a].next, links_[b].next);
  links_[Next(a)].previous = a;
  links_[Next(b)].previous = b;
}

}  // namespace thalweg::tin
