// The adaptive range coder of LAZ (Said 2004; Isenburg 2013).
//
// `Encoder` and `Decoder` have the same methods. Each takes a value and gives the value that the
// stream holds: the encoder gives back what it was given, and the decoder ignores what it was
// given. So each item of a point is written once, and serves both ways.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#if defined(_MSC_VER)
#define THALWEG_INLINE __forceinline
#define THALWEG_APART __declspec(noinline)
#else
#define THALWEG_INLINE inline __attribute__((always_inline))
#define THALWEG_APART __attribute__((noinline))
#endif

namespace thalweg::laz {

using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using i32 = std::int32_t;
using i64 = std::int64_t;

constexpr u32 kLeastLength = 1u << 24;
constexpr u32 kSymbolBits = 15;
constexpr u32 kBitModelBits = 13;

// How many bytes bring an interval back to `kLeastLength` or more.
THALWEG_INLINE u32 BytesToShift(u32 length) {
  return u32{length < kLeastLength} + (length < 1u << 16) + (length < 1u << 8);
}

// It is set up at its first use, since a chunk has hundreds of models and uses few.
class SymbolModel {
 public:
  THALWEG_INLINE void Prepare(u32 symbols, bool decodes) {
    if (!starts_) SetUp(symbols, decodes);
  }

  // Where a symbol's interval starts, out of 2^15.
  u32 Start(u32 symbol) const { return starts_[symbol]; }

  THALWEG_INLINE u32 SymbolAt(u32 place) const {
    u32 symbol = guesses_[place >> guess_shift_];
    while (starts_[symbol + 1] <= place) ++symbol;
    return symbol;
  }

  THALWEG_INLINE void Count(u32 symbol) {
    ++counts_[symbol];
    if (--until_rebuild_ > 0) return;
    Rebuild();
    until_rebuild_ = period_ = std::min((5 * period_) >> 2, 8 * (symbols_ + 6));
  }

 private:
  THALWEG_APART void SetUp(u32 symbols, bool decodes) {
    symbols_ = symbols;
    guess_shift_ = symbols <= 8 ? 11 : symbols <= 64 ? 9 : 7;
    const u32 guesses = decodes ? 1u << (kSymbolBits - guess_shift_) : 0;
    starts_ = std::make_unique<u16[]>(2 * symbols + 1 + guesses);
    counts_ = starts_.get() + symbols + 1;
    guesses_ = decodes ? counts_ + symbols : nullptr;
    std::fill_n(counts_, symbols, u16{1});
    starts_[symbols] = 1u << kSymbolBits;
    Rebuild();
    until_rebuild_ = period_ = (symbols + 6) >> 1;
  }

  THALWEG_APART void Rebuild() {
    u16* const counts = counts_;
    u16* const starts = starts_.get();
    const u32 symbols = symbols_;
    u32 total = 0;
    for (u32 s = 0; s < symbols; ++s) total += counts[s];
    if (total > 1u << kSymbolBits) {
      total = 0;
      for (u32 s = 0; s < symbols; ++s) total += counts[s] = static_cast<u16>((counts[s] + 1) >> 1);
    }
    const u32 scale = 0x80000000u / total;
    for (u32 s = 0, below = 0; s < symbols; below += counts[s++]) {
      starts[s] = static_cast<u16>((scale * below) >> 16);
    }
    if (!guesses_) return;
    // Each guess is the symbol at the start of its stretch: mark where symbols end, then add up.
    const u32 shift = guess_shift_, guesses = 1u << (kSymbolBits - shift);
    u16 ending[(1u << 8) + 1];
    std::fill_n(ending, guesses + 1, u16{0});
    for (u32 s = 1; s < symbols; ++s) {
      ending[(starts[s] + (1u << shift) - 1) >> shift] = static_cast<u16>(s);
    }
    u16 symbol = 0;
    for (u32 i = 0; i < guesses; ++i) guesses_[i] = symbol = std::max(symbol, ending[i]);
  }

  std::unique_ptr<u16[]> starts_;
  u16* counts_ = nullptr;
  u16* guesses_ = nullptr;
  u32 symbols_ = 0, guess_shift_ = 0, period_ = 0, until_rebuild_ = 0;
};

class BitModel {
 public:
  // The chance of a 0, out of 2^13.
  u32 Chance() const { return chance_; }

  THALWEG_INLINE void Count(u32 bit) {
    zeros_ += 1 - bit;
    if (--until_rebuild_ > 0) return;
    total_ += period_;
    if (total_ > 1u << kBitModelBits) {
      total_ = (total_ + 1) >> 1;
      zeros_ = (zeros_ + 1) >> 1;
      if (zeros_ == total_) ++total_;
    }
    chance_ = (zeros_ * (0x80000000u / total_)) >> (31 - kBitModelBits);
    until_rebuild_ = period_ = std::min((5 * period_) >> 2, 64u);
  }

 private:
  u32 zeros_ = 1, total_ = 2, chance_ = 4096, period_ = 4, until_rebuild_ = 4;
};

class Encoder {
 public:
  static constexpr bool kEncodes = true;

  // A layer is stored only if some value in it has changed.
  bool IsPresent() const { return true; }
  void NoteChange(bool changed) { changed_ |= changed; }
  bool HasChanged() const { return changed_; }
  void Fail() {}

  THALWEG_INLINE u32 Symbol(SymbolModel& model, u32 symbols, u32 symbol) {
    model.Prepare(symbols, false);
    const u32 unit = length_ >> kSymbolBits, start = model.Start(symbol) * unit;
    Narrow(start, (symbol + 1 == symbols ? length_ : model.Start(symbol + 1) * unit) - start);
    model.Count(symbol);
    return symbol;
  }

  u32 Bit(BitModel& model, u32 bit) {
    const u32 split = model.Chance() * (length_ >> kBitModelBits);
    Narrow(bit ? split : 0, bit ? length_ - split : split);
    model.Count(bit);
    return bit;
  }

  // At most 19 bits.
  THALWEG_INLINE u32 FewBits(u32 bits, u32 value) {
    Narrow(value * (length_ >> bits), length_ >> bits);
    return value;
  }

  std::vector<u8> Finish() {
    const bool roomy = length_ > 2 * kLeastLength;
    Narrow(roomy ? kLeastLength : kLeastLength >> 1, roomy ? kLeastLength >> 1 : 1u << 15);
    std::vector<u8> stream(bytes_.data() + 1, bytes_.data() + at_);
    stream.resize(stream.size() + (roomy ? 3 : 2));
    return stream;
  }

 private:
  // Adds the carry and shifts out up to three bytes with no branch on either, which could not be
  // predicted.
  THALWEG_INLINE void Narrow(u32 start, u32 length) {
    if (at_ + 3 > bytes_.size()) Grow();
    const u32 base = base_ + start, shift = 8 * BytesToShift(length);
    u8* const next = bytes_.data() + at_;
    const u32 before = next[-1] + u32{base < start};
    at_ += shift >> 3;
    base_ = base << shift;
    length_ = length << shift;
    next[-1] = static_cast<u8>(before);
    for (u32 i = 0; i < 3; ++i) next[i] = static_cast<u8>(base >> (24 - 8 * i));
    if (before > 255) Carry(next - 1);
  }

  THALWEG_APART void Grow() { bytes_.resize(2 * bytes_.size() + 64); }

  THALWEG_APART void Carry(u8* from) {
    while (from > bytes_.data() && ++*--from == 0) continue;
  }

  // The stream starts at the second byte, so that there is always one before the next.
  std::vector<u8> bytes_;
  std::size_t at_ = 1;
  u32 base_ = 0, length_ = 0xFFFFFFFFu;
  bool changed_ = false;
};

// It never reads outside its bytes, whatever they hold. Past their end it reads zeros, and fails.
class Decoder {
 public:
  static constexpr bool kEncodes = false;

  // An absent layer, whose values stay as they are.
  Decoder() = default;
  Decoder(const u8* bytes, std::size_t size) : bytes_(bytes), size_(size), at_(4) {
    value_ = WordNearEnd(0);
  }

  bool IsPresent() const { return at_ > 0; }
  void NoteChange(bool) {}
  void Fail() { at_ = size_ + 1; }
  bool HasFailed() const { return at_ > size_; }
  std::size_t BytesLeft() const { return HasFailed() ? 0 : size_ - at_; }

  THALWEG_INLINE u32 Symbol(SymbolModel& model, u32 symbols, u32) {
    model.Prepare(symbols, true);
    const u32 unit = length_ >> kSymbolBits;
    const u32 symbol = model.SymbolAt(std::min(value_ / unit, (1u << kSymbolBits) - 1));
    const u32 start = model.Start(symbol) * unit, next = model.Start(symbol + 1) * unit;
    Narrow(start, (symbol + 1 == symbols ? length_ : next) - start);
    model.Count(symbol);
    return symbol;
  }

  THALWEG_INLINE u32 Bit(BitModel& model, u32) {
    const u32 split = model.Chance() * (length_ >> kBitModelBits), bit = value_ >= split;
    Narrow(bit ? split : 0, bit ? length_ - split : split);
    model.Count(bit);
    return bit;
  }

  THALWEG_INLINE u32 FewBits(u32 bits, u32) {
    const u32 unit = length_ >> bits, value = std::min(value_ / unit, (1u << bits) - 1);
    Narrow(value * unit, unit);
    return value;
  }

 private:
  // Shifts in up to three bytes with no branch on how many, which could not be predicted.
  THALWEG_INLINE void Narrow(u32 start, u32 length) {
    const u32 count = BytesToShift(length);
    const u32 next = at_ + 4 <= size_ ? WordAt(bytes_ + at_) : WordNearEnd(at_);
    value_ = static_cast<u32>(((u64{value_ - start} << 32 | next) << (8 * count)) >> 32);
    length_ = length << (8 * count);
    at_ += count;
  }

  static u32 WordAt(const u8* b) {
    return u32{b[0]} << 24 | u32{b[1]} << 16 | u32{b[2]} << 8 | u32{b[3]};
  }

  THALWEG_APART u32 WordNearEnd(std::size_t at) const {
    u32 word = 0;
    for (std::size_t i = at; i < at + 4; ++i) word = word << 8 | (i < size_ ? bytes_[i] : 0u);
    return word;
  }

  const u8* bytes_ = nullptr;
  std::size_t size_ = 0, at_ = 0;
  u32 value_ = 0, length_ = 0xFFFFFFFFu;
};

// Up to 32 bits, all values of which are taken to be equally likely.
template <class Coder>
THALWEG_INLINE u32 RawBits(Coder& coder, u32 bits, u32 value) {
  if (bits <= 19) return coder.FewBits(bits, value);
  const u32 low = coder.FewBits(16, value & 0xFFFF);
  return coder.FewBits(bits - 16, value >> 16) << 16 | low;
}

// A byte, as its difference from a prediction modulo 256.
template <class Coder>
THALWEG_INLINE u8 ByteAgainst(Coder& coder, SymbolModel& model, u32 predicted, u32 value) {
  return static_cast<u8>(predicted + coder.Symbol(model, 256, (value - predicted) & 255));
}

}  // namespace thalweg::laz
