#include "parallel.h"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

namespace thalweg {

std::size_t ThreadCount() {
  if (const char* chosen = std::getenv("THALWEG_THREADS")) {
    if (const int count = std::atoi(chosen); count > 0) return static_cast<std::size_t>(count);
  }
#ifdef __linux__
  // A cluster job is given only some of its node's cores.
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1u, std::thread::hardware_concurrency());
}

void ParallelFor(std::size_t count, std::size_t grain,
                 const std::function<void(std::size_t, std::size_t)>& body,
                 const Progress& progress) {
  grain = std::max<std::size_t>(grain, 1);
  const std::size_t ranges = (count + grain - 1) / grain;
  std::atomic<std::size_t> next{0};
  std::exception_ptr failure;
  std::mutex failure_lock;

  const auto work = [&](bool reports) {
    try {
      std::size_t reported_percent = 0;
      for (std::size_t range = next++; range < ranges; range = next++) {
        body(range * grain, std::min(count, (range + 1) * grain));
        const std::size_t percent = 100 * (range + 1) / ranges;
        if (reports && percent > reported_percent) {
          reported_percent = percent;
          progress(static_cast<double>(percent) / 100);
        }
      }
    } catch (...) {
      next = ranges;
      const std::lock_guard<std::mutex> hold(failure_lock);
      if (!failure) failure = std::current_exception();
    }
  };

  std::vector<std::thread> helpers;
  const std::size_t threads = std::min(ThreadCount(), ranges);
  try {
    while (helpers.size() + 1 < threads) helpers.emplace_back(work, false);
  } catch (const std::system_error&) {
    // No more threads can be had. Those that started do the work.
  }
  work(static_cast<bool>(progress));
  for (std::thread& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace thalweg
