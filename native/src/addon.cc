#include <utility>
#include <vector>

#include "kernel.h"

namespace thalweg {
namespace {

std::vector<std::pair<const char*, Kernel::Function>>& Registered() {
  static std::vector<std::pair<const char*, Kernel::Function>> kernels;
  return kernels;
}

Napi::Object Init(Napi::Env env, Napi::Object exports) {
  for (const auto& [name, function] : Registered()) {
    const auto call = [run = function](const Napi::CallbackInfo& info) {
      return run(Arguments(info));
    };
    exports.Set(name, Napi::Function::New(env, call, name));
  }
  return exports;
}

}  // namespace

Kernel::Kernel(const char* name, Function function) { Registered().emplace_back(name, function); }

NODE_API_MODULE(thalweg, Init)

}  // namespace thalweg
