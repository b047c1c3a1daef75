// What the erosion model's kernels share. The codes are those of app/modules/erosion/cover.ts.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

namespace thalweg::erosion {

constexpr int32_t kOutside = 0, kRiver = -1, kStrip = -6;
constexpr int32_t kNoCell = -1;
constexpr double kPi = 3.14159265358979323846;
constexpr std::size_t kCellsPerTask = 1 << 14;

inline bool IsLand(int32_t cover) { return cover != kOutside && cover != kRiver; }

}  // namespace thalweg::erosion
