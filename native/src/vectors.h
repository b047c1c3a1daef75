// Chooses vector instructions at run time.
#pragma once

namespace thalweg {

#if defined(__x86_64__) && defined(__GNUC__)

template <class Body>
__attribute__((target("avx512f,avx512dq"), flatten)) void RunWithAvx512(const Body& body) {
  body();
}

template <class Body>
__attribute__((target("avx2"), flatten)) void RunWithAvx2(const Body& body) {
  body();
}

// Runs `body`, with all that it calls inline, as compiled for the widest vectors of this processor.
// Write plain loops of a fixed length in it: the compiler makes the vector instructions.
template <class Body>
void WithWidestVectors(const Body& body) {
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
    RunWithAvx512(body);
  } else if (__builtin_cpu_supports("avx2")) {
    RunWithAvx2(body);
  } else {
    body();
  }
}

#else

// NEON and SSE2 are part of every 64-bit target, so the loops are vectorised for those.
template <class Body>
void WithWidestVectors(const Body& body) {
  body();
}

#endif

// These two give `held` when `candidate` is NaN, and each is one vector instruction.
inline double Lesser(double candidate, double held) { return candidate < held ? candidate : held; }
inline double Greater(double candidate, double held) { return candidate > held ? candidate : held; }

}  // namespace thalweg
