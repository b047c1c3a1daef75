// Chooses one point of each cell, cube or position.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <vector>

#include "kernel.h"

namespace thalweg {
namespace {

using std::size_t;
using Key = std::array<double, 3>;

// In the order of `WINNER_RULES` in native/winners.ts.
enum Rule : size_t { kFirst, kLowest, kHighest, kCentral, kRules };

struct Grouping {
  // Rows count southwards, so that a point on an edge goes east, south or up.
  Key Position(size_t i) const { return {x[i], -y[i], z[i] * z_factor}; }

  Key KeyOf(size_t i) const {
    Key key = Position(i);
    if (rule == kFirst) return key;
    for (double& value : key) value = std::floor((value + epsilon) / size);
    if (rule != kCentral) key[2] = 0;
    return key;
  }

  // The lowest wins.
  double Score(size_t i, const Key& key) const {
    if (rule != kCentral) return rule == kFirst ? 0 : rule == kLowest ? z[i] : -z[i];
    const Key position = Position(i);
    double squares = 0;
    for (size_t axis = 0; axis < 3; ++axis) {
      const double off = position[axis] - (key[axis] + 0.5) * size;
      squares += off * off;
    }
    return std::sqrt(squares);
  }

  const double *x, *y, *z;
  size_t rule;
  double size, z_factor, epsilon;
};

std::uint64_t Hash(const Key& key) {
  std::uint64_t hash = 0;
  for (double value : key) {
    // Adding 0 turns -0 into 0, which is equal to it but has other bits.
    value += 0.0;
    std::uint64_t bits;
    std::memcpy(&bits, &value, sizeof bits);
    hash = (hash ^ bits ^ (bits >> 32)) * 0x9e3779b97f4a7c15u;
    hash ^= hash >> 29;
  }
  return hash;
}

// Groups are dealt by their hashes into parts of about so many points, whose tables fit the cache.
constexpr size_t kPointsPerPart = 1 << 14;
constexpr size_t kPointsPerTask = 1 << 16;
constexpr std::uint32_t kNobody = 0xffffffffu;

struct Entry {
  std::uint32_t point, hash;
};

// The entries must be in the points' order, since the first wins a tie.
void MarkWinners(const Grouping& grouping, const Entry* first, const Entry* end, double* winners) {
  size_t size = 1;
  while (size <= 2 * static_cast<size_t>(end - first)) size *= 2;
  std::vector<Entry> slots(size, {kNobody, 0});
  for (const Entry* entry = first; entry < end; ++entry) {
    for (size_t at = entry->hash & (size - 1);; at = (at + 1) & (size - 1)) {
      Entry& slot = slots[at];
      if (slot.point == kNobody) {
        slot = *entry;
        break;
      }
      if (slot.hash != entry->hash) continue;
      const Key key = grouping.KeyOf(entry->point);
      if (key != grouping.KeyOf(slot.point)) continue;
      if (grouping.Score(entry->point, key) < grouping.Score(slot.point, key) - grouping.epsilon) {
        slot = *entry;
      }
      break;
    }
  }
  for (const Entry& slot : slots) {
    if (slot.point != kNobody) winners[slot.point] = 1;
  }
}

Napi::Value FindWinners(const Arguments& arguments) {
  const size_t count = arguments.Length("x");
  const Grouping grouping{arguments.Array<double>("x", count), arguments.Array<double>("y", count),
                          arguments.Array<double>("z", count), arguments.Count("rule"),
                          arguments.Number("cellSize"),        arguments.Number("zFactor"),
                          arguments.Number("epsilon")};
  double* winners = arguments.Array<double>("winners", count);
  arguments.Require(count < kNobody, "there are too many points");
  arguments.Require(grouping.rule < kRules && grouping.size > 0, "there are no such groups");

  std::vector<std::uint32_t> hashes(count);
  ParallelFor(count, kPointsPerTask, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      hashes[i] = static_cast<std::uint32_t>(Hash(grouping.KeyOf(i)));
      winners[i] = NAN;
    }
  });
  const size_t parts = count / kPointsPerPart + 1;
  const auto part_of = [&](size_t i) {
    return static_cast<size_t>((std::uint64_t{hashes[i]} * parts) >> 32);
  };
  std::vector<size_t> starts(parts + 2);
  for (size_t i = 0; i < count; ++i) ++starts[part_of(i) + 2];
  for (size_t part = 2; part < starts.size(); ++part) starts[part] += starts[part - 1];
  std::vector<Entry> entries(count);
  for (size_t i = 0; i < count; ++i) {
    entries[starts[part_of(i) + 1]++] = {static_cast<std::uint32_t>(i), hashes[i]};
  }
  ParallelFor(parts, 1, [&](size_t begin, size_t end) {
    for (size_t part = begin; part < end; ++part) {
      MarkWinners(grouping, entries.data() + starts[part], entries.data() + starts[part + 1],
                  winners);
    }
  });
  return arguments.env().Undefined();
}

const Kernel kFindWinners("findWinners", FindWinners);

}  // namespace
}  // namespace thalweg
