// Work that the other cores do while the calling thread goes back to JavaScript.
#pragma once

#include <exception>
#include <functional>
#include <memory>

namespace thalweg {

struct BackgroundTask {
  // It must own all that it touches, since nobody may ever wait for it.
  std::function<void()> work;
  bool done = false;
  std::exception_ptr failure;
};

// Tasks begin in the order of their starts, on the threads of `ParallelFor`, whose loops go first.
// One that is let go before it has begun is never done.
std::shared_ptr<BackgroundTask> StartInBackground(std::function<void()> work);

// Works on waiting tasks until this one is done, and throws what it threw.
void Await(const BackgroundTask& task);

}  // namespace thalweg
