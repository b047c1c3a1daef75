// The boundary between JavaScript and a kernel: registration, checked arguments and progress.
#pragma once

#include <napi.h>

#include <cmath>
#include <cstddef>
#include <string>

#include "parallel.h"

namespace thalweg {

// The one object of named arguments that every kernel takes. A wrong type or length throws.
class Arguments {
 public:
  explicit Arguments(const Napi::CallbackInfo& info) : env_(info.Env()) {
    Require(info[0].IsObject(), "a kernel takes one object");
    object_ = info[0].As<Napi::Object>();
  }

  Napi::Env env() const { return env_; }

  void Require(bool condition, const std::string& message) const {
    if (!condition) throw Napi::RangeError::New(env_, message);
  }

  bool Has(const char* name) const { return !object_.Get(name).IsUndefined(); }

  bool Flag(const char* name) const { return object_.Get(name).ToBoolean().Value(); }

  double Number(const char* name) const {
    const Napi::Value value = object_.Get(name);
    Require(value.IsNumber(), std::string(name) + " must be a number");
    return value.As<Napi::Number>().DoubleValue();
  }

  // A whole number from 0 to 2^32 - 1, so that the product of two cannot overflow.
  std::size_t Count(const char* name) const {
    const double value = Number(name);
    Require(value >= 0 && value < 4294967296.0 && value == std::floor(value),
            std::string(name) + " must be a whole number of 0 or more");
    return static_cast<std::size_t>(value);
  }

  std::size_t Length(const char* name) const { return Typed(name).ElementLength(); }

  template <class T>
  bool Holds(const char* name) const {
    return Typed(name).TypedArrayType() == TypeOf(static_cast<T*>(nullptr));
  }

  // The elements of a typed array that must have exactly this type and length.
  template <class T>
  T* Array(const char* name, std::size_t length) const {
    const Napi::TypedArray array = Typed(name);
    Require(array.TypedArrayType() == TypeOf(static_cast<T*>(nullptr)),
            std::string(name) + " is the wrong kind of typed array");
    Require(array.ElementLength() == length, std::string(name) + " has the wrong length");
    return array.As<Napi::TypedArrayOf<T>>().Data();
  }

  // Calls the optional `progress` argument.
  Progress progress() const {
    const Napi::Value callback = object_.Get("progress");
    if (!callback.IsFunction()) return {};
    return [callback, env = env_](double share) {
      const Napi::HandleScope scope(env);
      callback.As<Napi::Function>().Call({Napi::Number::New(env, share)});
    };
  }

 private:
  Napi::TypedArray Typed(const char* name) const {
    const Napi::Value value = object_.Get(name);
    Require(value.IsTypedArray(), std::string(name) + " must be a typed array");
    return value.As<Napi::TypedArray>();
  }

  static napi_typedarray_type TypeOf(double*) { return napi_float64_array; }
  static napi_typedarray_type TypeOf(float*) { return napi_float32_array; }
  static napi_typedarray_type TypeOf(int8_t*) { return napi_int8_array; }
  static napi_typedarray_type TypeOf(uint8_t*) { return napi_uint8_array; }
  static napi_typedarray_type TypeOf(int16_t*) { return napi_int16_array; }
  static napi_typedarray_type TypeOf(uint16_t*) { return napi_uint16_array; }
  static napi_typedarray_type TypeOf(int32_t*) { return napi_int32_array; }
  static napi_typedarray_type TypeOf(uint32_t*) { return napi_uint32_array; }

  Napi::Env env_;
  Napi::Object object_;
};

// A constant of this type at namespace scope exports a kernel under a name.
struct Kernel {
  using Function = Napi::Value (*)(const Arguments&);
  Kernel(const char* name, Function function);
};

}  // namespace thalweg
