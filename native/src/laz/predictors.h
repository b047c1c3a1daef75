// How LAZ codes whole numbers, positions and times against what came before.
#pragma once

#include <array>
#include <cstring>

#include "laz/range_coder.h"

namespace thalweg::laz {

// Records are little-endian, as is every processor that Node runs on with this addon.
template <class T>
T Load(const u8* at) {
  T value;
  std::memcpy(&value, at, sizeof value);
  return value;
}

template <class T>
void Store(u8* at, T value) {
  std::memcpy(at, &value, sizeof value);
}

inline u32 BitLength(u32 value) {
#if defined(__GNUC__)
  return value ? 32 - static_cast<u32>(__builtin_clz(value)) : 0;
#else
  u32 length = 0;
  for (; value; value >>= 1) ++length;
  return length;
#endif
}

inline bool FitsInt32(u64 difference) { return difference + 0x80000000u <= 0xFFFFFFFFu; }
inline u64 SignExtended(u32 value) { return static_cast<u64>(i64{static_cast<i32>(value)}); }

// Codes the bit length of a prediction's error, and then the error. All sums wrap round.
template <u32 kBits, u32 kContexts>
class IntegerCoder {
 public:
  template <class Coder>
  THALWEG_INLINE u32 Code(Coder& coder, u32 predicted, u32 value, u32 context = 0) {
    const u32 wrapped = value - predicted;
    const u32 error =
        kBits == 32 ? wrapped : static_cast<u32>(i32{static_cast<std::int16_t>(wrapped)});
    const bool positive = static_cast<i32>(error) > 0;
    length_ =
        coder.Symbol(lengths_[context], kBits + 1, BitLength(positive ? error - 1 : 0 - error));
    const u32 result = predicted + CodeError(coder, error, positive);
    return kBits == 32 ? result : result & 0xFFFF;
  }

  // That of the last error.
  u32 length() const { return length_; }

 private:
  template <class Coder>
  THALWEG_INLINE u32 CodeError(Coder& coder, u32 error, bool positive) {
    const u32 k = length_;
    if (k == 0) return coder.Bit(zero_or_one_, error);
    if (k == 32) return 0x80000000u;
    const u32 span = (1u << k) - 1, raw = k > 8 ? k - 8 : 0;
    const u32 given = positive ? error - 1 : error + span;
    u32 coded = coder.Symbol(tops_[k], 1u << (k - raw), given >> raw);
    if (raw > 0) coded = coded << raw | RawBits(coder, raw, given & ((1u << raw) - 1));
    const u32 is_negative = (coded >> (k - 1)) - 1;
    return coded + 1 - (is_negative & (span + 1));
  }

  std::array<SymbolModel, kContexts> lengths_;
  std::array<SymbolModel, kBits + 1> tops_;
  BitModel zero_or_one_;
  u32 length_ = 0;
};

// Roughly the median of the last five values.
class RunningMedian {
 public:
  u32 Get() const { return static_cast<u32>(sorted_[2]); }

  THALWEG_INLINE void Add(u32 bits) {
    const i32 value = static_cast<i32>(bits), middle = sorted_[2];
    const i32* kept = sorted_.data() + drops_least_;
    const i32 a = kept[0], b = kept[1], c = kept[2], d = kept[3];
    sorted_ = {std::min(a, value), std::min(std::max(a, value), b), std::min(std::max(b, value), c),
               std::min(std::max(c, value), d), std::max(d, value)};
    drops_least_ = u32{value > middle} | (u32{value == middle} & (drops_least_ ^ 1));
  }

 private:
  std::array<i32, 5> sorted_{};
  u32 drops_least_ = 0;
};

class PositionCoder {
 public:
  void RememberHeight(u32 z) { heights_.fill(z); }

  // `last` is the record before, and becomes this one. `kind` picks the medians.
  template <class Coder>
  THALWEG_INLINE void CodePlan(Coder& coder, u8* last, const u8* record, u32 kind, u32 single) {
    const u32 x = Load<u32>(last), y = Load<u32>(last + 4);
    const u32 dx = x_.Code(coder, x_steps_[kind].Get(), Load<u32>(record) - x, single);
    x_steps_[kind].Add(dx);
    const u32 context = single + (std::min(x_.length(), 20u) & ~1u);
    const u32 dy = y_.Code(coder, y_steps_[kind].Get(), Load<u32>(record + 4) - y, context);
    y_steps_[kind].Add(dy);
    Store(last, x + dx);
    Store(last + 4, y + dy);
  }

  template <class Coder>
  THALWEG_INLINE void CodeHeight(Coder& coder, u8* last, const u8* record, u32 r, u32 n) {
    u32& height = heights_[std::min(n > r ? n - r : r - n, 7u)];
    const u32 context = (n == 1) + (std::min((x_.length() + y_.length()) / 2, 18u) & ~1u);
    height = z_.Code(coder, height, Load<u32>(record + 8), context);
    Store(last + 8, height);
  }

 private:
  IntegerCoder<32, 2> x_;
  IntegerCoder<32, 22> y_;
  IntegerCoder<32, 20> z_;
  std::array<RunningMedian, 16> x_steps_, y_steps_;
  std::array<u32, 8> heights_{};
};

// GPS times, as the bits of their doubles. It follows four sequences that may be interleaved.
// In formats 0 to 5 a time may repeat. In the others only a changed time is coded.
template <bool kMayRepeat>
class TimeCoder {
 public:
  explicit TimeCoder(u64 first) { sequences_[0].last = first; }

  template <class Coder>
  THALWEG_INLINE u64 Code(Coder& coder, u64 time) {
    // A sound stream changes to another sequence at most once for each time.
    for (int attempt = 0; attempt < 4; ++attempt) {
      Sequence& own = sequences_[current_];
      const bool fresh = own.step == 0;
      const u32 repeat = fresh ? 0 : kFactors, opening = (fresh ? 1 : kFactors) + kMayRepeat;
      u32 symbol = Coder::kEncodes ? Choose(time, repeat, opening) : 0;
      symbol = fresh ? coder.Symbol(without_step_, 5 + kMayRepeat, symbol)
                     : coder.Symbol(with_step_, kFactors + 4 + kMayRepeat, symbol);
      if (kMayRepeat && symbol == repeat) return own.last;
      if (symbol == opening) return Open(coder, time);
      if (symbol < opening) return Advance(coder, own, symbol, static_cast<u32>(time - own.last));
      current_ = (current_ + symbol - opening) & 3;
    }
    coder.Fail();
    return 0;
  }

 private:
  struct Sequence {
    u64 last = 0;
    u32 step = 0, misses = 0;
  };
  // The multiples of the step from 0 to 500, and then from -1 to -10.
  static constexpr u32 kFactors = 511;

  u32 Choose(u64 time, u32 repeat, u32 opening) const {
    const Sequence& own = sequences_[current_];
    const u64 difference = time - own.last;
    if (kMayRepeat && difference == 0) return repeat;
    if (!FitsInt32(difference)) {
      for (u32 i = 1; i < 4; ++i) {
        if (FitsInt32(time - sequences_[(current_ + i) & 3].last)) return opening + i;
      }
      return opening;
    }
    if (own.step == 0) return kMayRepeat;
    const float ratio = static_cast<float>(static_cast<i32>(difference)) /
                        static_cast<float>(static_cast<i32>(own.step));
    const float rounded = std::clamp(ratio >= 0 ? ratio + 0.5f : ratio - 0.5f, -10.f, 500.f);
    const i32 factor = static_cast<i32>(rounded);
    return static_cast<u32>(factor >= 0 ? factor : 500 - factor);
  }

  template <class Coder>
  THALWEG_INLINE u64 Advance(Coder& coder, Sequence& own, u32 symbol, u32 difference) {
    const i32 factor = symbol <= 500 ? static_cast<i32>(symbol) : 500 - static_cast<i32>(symbol);
    const u32 context = own.step == 0   ? 0
                        : factor == 1   ? 1
                        : factor == 0   ? 7
                        : factor == 500 ? 4
                        : factor >= 10  ? 3
                        : factor > 0    ? 2
                        : factor > -10  ? 5
                                        : 6;
    difference = numbers_.Code(coder, static_cast<u32>(factor) * own.step, difference, context);
    const bool missed = context == 4 || context >= 6;
    if (context == 0 || (missed && ++own.misses > 3)) {
      own.step = difference;
      own.misses = 0;
    }
    if (context == 1) own.misses = 0;
    return own.last += SignExtended(difference);
  }

  template <class Coder>
  THALWEG_APART u64 Open(Coder& coder, u64 time) {
    const u32 before = static_cast<u32>(sequences_[current_].last >> 32);
    const u64 high = numbers_.Code(coder, before, static_cast<u32>(time >> 32), 8);
    time = high << 32 | RawBits(coder, 32, static_cast<u32>(time));
    current_ = opened_ = (opened_ + 1) & 3;
    sequences_[current_] = {time, 0, 0};
    return time;
  }

  std::array<Sequence, 4> sequences_;
  u32 current_ = 0, opened_ = 0;
  SymbolModel without_step_, with_step_;
  IntegerCoder<32, 9> numbers_;
};

}  // namespace thalweg::laz
