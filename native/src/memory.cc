// Hints about memory, for the systems that take them.
#include <cstdint>

#include "kernel.h"

#ifdef __linux__
#include <sys/mman.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace thalweg {
namespace {

// Asks for large pages behind an array that is not yet touched. Where they are given, filling it
// takes one fault for every 2 MB in place of one for every 4 kB.
Napi::Value PreferLargePages(const Arguments& arguments) {
#ifdef MADV_HUGEPAGE
  constexpr std::uintptr_t kPage = std::uintptr_t{1} << 21;
  const std::size_t length = arguments.Length("bytes");
  const auto start = reinterpret_cast<std::uintptr_t>(arguments.Array<uint8_t>("bytes", length));
  const std::uintptr_t first = (start + kPage - 1) / kPage * kPage;
  const std::uintptr_t last = (start + length) / kPage * kPage;
  if (first < last) madvise(reinterpret_cast<void*>(first), last - first, MADV_HUGEPAGE);
#endif
  return arguments.env().Undefined();
}

Napi::Value ReleaseFreedMemory(const Arguments& arguments) {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  return arguments.env().Undefined();
}

const Kernel kPreferLargePages("preferLargePages", PreferLargePages);
const Kernel kReleaseFreedMemory("releaseFreedMemory", ReleaseFreedMemory);

}  // namespace
}  // namespace thalweg
