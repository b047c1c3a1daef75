// Loads a shared library on a thread of its own, so that it is there when it is first needed.
#include <string>
#include <system_error>
#include <thread>

#include "kernel.h"

#ifdef __linux__
#include <dlfcn.h>
#endif

namespace thalweg {
namespace {

Napi::Value PreloadLibrary(const Arguments& arguments) {
#ifdef __linux__
  const std::size_t length = arguments.Length("name");
  const std::uint8_t* letters = arguments.Array<std::uint8_t>("name", length);
  const std::string name(letters, letters + length);
  try {
    if (ThreadCount() > 1) std::thread([name] { dlopen(name.c_str(), RTLD_LAZY); }).detach();
  } catch (const std::system_error&) {
    // With no thread to be had, the library is loaded when it is needed.
  }
#endif
  return arguments.env().Undefined();
}

const Kernel kPreloadLibrary("preloadLibrary", PreloadLibrary);

}  // namespace
}  // namespace thalweg
