// Takes the depressions out of a DEM, and finds each cell's steepest way down.
#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "kernel.h"
#include "vectors.h"

namespace thalweg {
namespace {

using std::int32_t;
using std::size_t;

constexpr int32_t kNone = -1;
// About so many cells share a band of height.
constexpr size_t kCellsPerBand = 8;

struct Terrain {
  explicit Terrain(const Arguments& arguments)
      : columns(arguments.Count("columns")),
        count(columns * arguments.Count("rows")),
        heights(arguments.Array<double>("heights", count)),
        edges(arguments.Array<std::uint8_t>("edges", count)) {
    arguments.Require(count < (size_t{1} << 31), "the grid is too large");
    const auto is_inner = [&](size_t cell) { return !edges[cell] && !std::isnan(heights[cell]); };
    for (size_t i = 0; i < std::min(columns + 1, count); ++i) {
      arguments.Require(!is_inner(i) && !is_inner(count - 1 - i), "the border must be edge cells");
    }
  }

  // To the four side neighbours, and then to the four diagonal ones.
  std::array<std::ptrdiff_t, 8> Steps() const {
    const auto c = static_cast<std::ptrdiff_t>(columns);
    return {-c, -1, 1, c, -c - 1, -c + 1, c - 1, c + 1};
  }

  size_t columns, count;
  const double* heights;
  const std::uint8_t* edges;
};

// Which cells a flood from the edges has yet to reach.
class Flood {
 public:
  // The whole border is reached from the start, so a step that wraps round a row does no harm.
  explicit Flood(const Terrain& terrain)
      : steps(terrain.Steps()),
        framed_(terrain.count + 2 * terrain.columns + 2),
        unreached_(framed_.data() + terrain.columns + 1) {
    for (size_t cell = 0; cell < terrain.count; ++cell) {
      unreached_[cell] = !terrain.edges[cell] && !std::isnan(terrain.heights[cell]);
    }
  }

  std::uint8_t& Unreached(std::ptrdiff_t cell) { return unreached_[cell]; }

  // Reaches the rest of a cell's neighbours, and visits those.
  template <class Visit>
  void ReachAround(int32_t cell, const Visit& visit) {
    int32_t found[8];
    size_t count = 0;
    for (const std::ptrdiff_t step : steps) {
      found[count] = static_cast<int32_t>(cell + step);
      count += std::exchange(unreached_[cell + step], std::uint8_t{0});
    }
    for (size_t i = 0; i < count; ++i) visit(found[i]);
  }

  const std::array<std::ptrdiff_t, 8> steps;

 private:
  std::vector<std::uint8_t> framed_;
  std::uint8_t* const unreached_;
};

// Gives the lowest cell first, and of equal ones the earliest queued. Cells above the band of
// height that the flood has reached wait in a list for each band, which keeps the heap small.
class CellQueue {
 public:
  struct Entry {
    int32_t cell, next_in_band;
    double height;
  };

  explicit CellQueue(const Terrain& terrain)
      : last_of_band_(terrain.count / kCellsPerBand + 2, kNone) {
    double highest = -INFINITY;
    for (size_t cell = 0; cell < terrain.count; ++cell) {
      lowest_ = Lesser(terrain.heights[cell], lowest_);
      highest = Greater(terrain.heights[cell], highest);
    }
    bands_per_metre_ = double(last_of_band_.size() - 1) / (highest - lowest_);
    entries_.reserve(terrain.count);
  }

  // All that were ever queued, in that order.
  std::vector<Entry>& entries() { return entries_; }

  void Push(int32_t cell, double height) {
    const auto place = static_cast<int32_t>(entries_.size());
    const double steps = Greater((height - lowest_) * bands_per_metre_, 0);
    const auto band = static_cast<size_t>(Lesser(steps, double(last_of_band_.size() - 1)));
    if (band < next_band_) {
      entries_.push_back({cell, kNone, height});
      heap_.push_back({height, place});
      std::push_heap(heap_.begin(), heap_.end(), IsLater());
    } else {
      entries_.push_back({cell, std::exchange(last_of_band_[band], place), height});
    }
  }

  // Gives a place among the entries, or kNone.
  int32_t Pop() {
    if (sorted_.empty() && heap_.empty() && !TakeUpBand()) return kNone;
    if (!heap_.empty() && (sorted_.empty() || IsLater()(sorted_.back(), heap_.front()))) {
      std::pop_heap(heap_.begin(), heap_.end(), IsLater());
      return TakeLast(heap_);
    }
    return TakeLast(sorted_);
  }

 private:
  struct Key {
    double height;
    int32_t place;
  };
  struct IsLater {
    bool operator()(const Key& a, const Key& b) const {
      return a.height != b.height ? a.height > b.height : a.place > b.place;
    }
  };

  static int32_t TakeLast(std::vector<Key>& keys) {
    const int32_t place = keys.back().place;
    keys.pop_back();
    return place;
  }

  bool TakeUpBand() {
    while (sorted_.empty() && next_band_ < last_of_band_.size()) {
      for (int32_t place = last_of_band_[next_band_++]; place != kNone;
           place = entries_[place].next_in_band) {
        sorted_.push_back({entries_[place].height, place});
      }
    }
    // Rounded heights are often all the same within a band, and then in order already.
    if (!std::is_sorted(sorted_.begin(), sorted_.end(), IsLater()))
      std::sort(sorted_.begin(), sorted_.end(), IsLater());
    return !sorted_.empty();
  }

  std::vector<Entry> entries_;
  std::vector<int32_t> last_of_band_;
  // The cells that waited in the present band, and those that have come since.
  std::vector<Key> sorted_, heap_;
  size_t next_band_ = 0;
  double lowest_ = INFINITY, bands_per_metre_ = 0;
};

// Floods from the edges, and then lowers the way by which each cell was reached to that cell's
// height (Lindsay 2016).
Napi::Value BreachDepressions(const Arguments& arguments) {
  const Terrain terrain(arguments);
  double* breached = arguments.Array<double>("result", terrain.count);
  Flood flood(terrain);
  CellQueue queue(terrain);
  std::vector<CellQueue::Entry>& entries = queue.entries();
  for (size_t cell = 0; cell < terrain.count; ++cell) {
    breached[cell] = terrain.heights[cell];
    if (terrain.edges[cell]) queue.Push(static_cast<int32_t>(cell), terrain.heights[cell]);
  }
  // For each entry of the queue, the earlier one from which it was reached.
  std::vector<int32_t> parents(entries.size(), kNone);
  parents.reserve(terrain.count);
  for (int32_t place = queue.Pop(); place != kNone; place = queue.Pop()) {
    flood.ReachAround(entries[place].cell, [&](int32_t next) {
      queue.Push(next, terrain.heights[next]);
      parents.push_back(place);
    });
  }
  for (size_t i = parents.size(); i-- > 0 && parents[i] != kNone;) {
    CellQueue::Entry& parent = entries[parents[i]];
    if (entries[i].height < parent.height)
      breached[parent.cell] = parent.height = entries[i].height;
  }
  return arguments.env().Undefined();
}

// Reaches all that it can from the listed cells without descending. Leaves in the list those that
// still have a neighbour to reach.
void Climb(const double* heights, Flood& flood, std::vector<int32_t>& cells) {
  size_t waiting = 0, end = cells.size();
  for (size_t i = 0; i < end; ++i) {
    if (cells.size() < end + 8) cells.resize(end + 64);
    const int32_t cell = cells[i];
    const double height = heights[cell];
    std::uint8_t has_lower = 0;
    // No edge cell is listed, so each has all eight neighbours.
    for (const std::ptrdiff_t step : flood.steps) {
      std::uint8_t& unreached = flood.Unreached(cell + step);
      const std::uint8_t was = unreached, stays = was & std::uint8_t{heights[cell + step] < height};
      cells[end] = static_cast<int32_t>(cell + step);
      end += was ^ stays;
      has_lower |= unreached = stays;
    }
    cells[waiting] = cell;
    waiting += has_lower;
  }
  const auto is_done = [&](int32_t cell) {
    std::uint8_t any = 0;
    for (const std::ptrdiff_t step : flood.steps) any |= flood.Unreached(cell + step);
    return !any;
  };
  cells.erase(std::remove_if(cells.begin(), cells.begin() + waiting, is_done), cells.end());
}

// A cell that is higher than a settled neighbour cannot be in a depression. So slopes are climbed
// through a plain queue, and only cells that may be a depression's rim wait in the heap for the
// flood to reach their level (Zhou et al. 2016).
Napi::Value FillDepressions(const Arguments& arguments) {
  const Terrain terrain(arguments);
  double* filled = arguments.Array<double>("result", terrain.count);
  Flood flood(terrain);
  CellQueue rims(terrain);
  for (size_t cell = 0; cell < terrain.count; ++cell) {
    filled[cell] = terrain.heights[cell];
    if (terrain.edges[cell]) rims.Push(static_cast<int32_t>(cell), filled[cell]);
  }
  std::vector<int32_t> flooded, slopes;
  for (int32_t place = rims.Pop(); place != kNone; place = rims.Pop()) {
    const double level = rims.entries()[place].height;
    for (flooded.push_back(rims.entries()[place].cell); !flooded.empty();) {
      const int32_t cell = flooded.back();
      flooded.pop_back();
      flood.ReachAround(cell, [&](int32_t next) {
        if (filled[next] > level) return slopes.push_back(next);
        filled[next] = level;
        flooded.push_back(next);
      });
    }
    Climb(filled, flood, slopes);
    for (const int32_t cell : slopes) rims.Push(cell, filled[cell]);
    slopes.clear();
  }
  return arguments.env().Undefined();
}

Napi::Value FindSteepestDescent(const Arguments& arguments) {
  const Terrain terrain(arguments);
  int32_t* receivers = arguments.Array<int32_t>("receivers", terrain.count);
  const auto level = static_cast<int32_t>(arguments.Number("level"));
  const size_t margin = terrain.columns + 1;
  ParallelFor(terrain.count - std::min(2 * margin, terrain.count), 1 << 16,
              [&](size_t begin, size_t end) {
                WithWidestVectors([=, steps = terrain.Steps(), heights = terrain.heights] {
                  for (size_t cell = margin + begin; cell < margin + end; ++cell) {
                    const double* own = heights + cell;
                    double steepest = 0;
                    std::ptrdiff_t receiver = level;
                    for (size_t k = 0; k < 8; ++k) {
                      const double fall = (*own - own[steps[k]]) * (k < 4 ? 1 : 0.7071067811865476);
                      receiver = fall > steepest ? std::ptrdiff_t(cell) + steps[k] : receiver;
                      steepest = Greater(fall, steepest);
                    }
                    receivers[cell] = static_cast<int32_t>(receiver);
                  }
                });
              });
  return arguments.env().Undefined();
}

const Kernel kBreachDepressions("breachDepressions", BreachDepressions);
const Kernel kFillDepressions("fillDepressions", FillDepressions);
const Kernel kFindSteepestDescent("findSteepestDescent", FindSteepestDescent);

}  // namespace
}  // namespace thalweg
