#include "parallel.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstdlib>
#include <deque>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

#include "background.h"

#ifdef __linux__
#include <sched.h>
#endif

namespace thalweg {
namespace {

// Threads that are kept from one loop to the next, since many loops take about as long as starting
// a thread does.
class Pool {
 public:
  // Runs `own` here and `shared` on up to so many other threads. Neither may throw, and `own` must
  // be able to do all the work: it gets no help while the pool is in use, or has no threads.
  void Run(std::size_t wanted, const std::function<void()>& shared,
           const std::function<void()>& own) {
    if (wanted == 0 || in_use_.exchange(true)) return own();
    std::unique_lock<std::mutex> hold(lock_);
    Grow(wanted);
    task_ = &shared;
    wanted_ = wanted;
    hold.unlock();
    offered_.notify_all();
    own();
    hold.lock();
    wanted_ = 0;
    finished_.wait(hold, [this] { return working_ == 0; });
    in_use_ = false;
  }

  // Up to `helpers` other threads work on the queue.
  void Enqueue(const std::shared_ptr<BackgroundTask>& task, std::size_t helpers) {
    {
      const std::lock_guard<std::mutex> hold(lock_);
      Grow(helpers_ = helpers);
      queue_.push_back(task);
    }
    offered_.notify_one();
  }

  void WorkUntilDone(const BackgroundTask& task) {
    std::unique_lock<std::mutex> hold(lock_);
    while (!task.done) {
      if (queue_.empty()) {
        task_done_.wait(hold);
      } else {
        RunQueued(hold);
      }
    }
  }

 private:
  void Grow(std::size_t wanted) {
    try {
      for (; threads_ < wanted; ++threads_) std::thread([this] { Serve(); }).detach();
    } catch (const std::system_error&) {
      // No more threads can be had. Those that started do the work.
    }
  }

  void RunQueued(std::unique_lock<std::mutex>& hold) {
    const std::shared_ptr<BackgroundTask> task = queue_.front().lock();
    queue_.pop_front();
    if (!task) return;
    hold.unlock();
    try {
      task->work();
    } catch (...) {
      task->failure = std::current_exception();
    }
    task->work = nullptr;
    hold.lock();
    task->done = true;
    task_done_.notify_all();
  }

  void Serve() {
    std::unique_lock<std::mutex> hold(lock_);
    for (;;) {
      offered_.wait(hold,
                    [this] { return wanted_ > 0 || (!queue_.empty() && helping_ < helpers_); });
      if (wanted_ == 0) {
        ++helping_;
        RunQueued(hold);
        --helping_;
        continue;
      }
      --wanted_;
      ++working_;
      const std::function<void()>& task = *task_;
      hold.unlock();
      task();
      hold.lock();
      if (--working_ == 0) finished_.notify_one();
    }
  }

  std::atomic<bool> in_use_{false};
  std::mutex lock_;
  std::condition_variable offered_, finished_, task_done_;
  const std::function<void()>* task_ = nullptr;
  std::size_t threads_ = 0, wanted_ = 0, working_ = 0;
  std::deque<std::weak_ptr<BackgroundTask>> queue_;
  std::size_t helpers_ = 0, helping_ = 0;
};

Pool& SharedPool() {
  // Never destroyed: its threads wait on it until the process ends.
  static Pool* const pool = new Pool;
  return *pool;
}

}  // namespace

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

  const std::size_t threads = std::max<std::size_t>(1, std::min(ThreadCount(), ranges));
  SharedPool().Run(
      threads - 1, [&] { work(false); }, [&] { work(static_cast<bool>(progress)); });
  if (failure) std::rethrow_exception(failure);
}

std::shared_ptr<BackgroundTask> StartInBackground(std::function<void()> work) {
  const auto task = std::make_shared<BackgroundTask>();
  task->work = std::move(work);
  SharedPool().Enqueue(task, ThreadCount() - 1);
  return task;
}

void Await(const BackgroundTask& task) {
  SharedPool().WorkUntilDone(task);
  if (task.failure) std::rethrow_exception(task.failure);
}

}  // namespace thalweg
