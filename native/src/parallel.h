// The one parallel loop of all kernels.
#pragma once

#include <cstddef>
#include <functional>

namespace thalweg {

// Takes the share done, from 0 to 1. It may be empty.
using Progress = std::function<void(double)>;

// The cores that this process may use, or THALWEG_THREADS if that is set.
std::size_t ThreadCount();

// Calls body(begin, end) on all cores, for ranges of `grain` items that cover 0 to `count`.
// The ranges do not depend on the number of threads, so neither does a result that is kept by
// range. `progress` runs on the calling thread. The first exception stops the loop and is thrown
// again.
void ParallelFor(std::size_t count, std::size_t grain,
                 const std::function<void(std::size_t, std::size_t)>& body,
                 const Progress& progress = {});

}  // namespace thalweg
