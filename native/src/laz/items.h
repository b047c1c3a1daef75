// The items that may follow the core of a point. Each codes the bytes at `item` against those at
// `last`, and leaves them there.
#pragma once

#include "laz/predictors.h"

namespace thalweg::laz {

class ColourCoder {
 public:
  template <class Coder>
  void Code(Coder& coder, u8* last, const u8* item) {
    u32 changes = 0;
    if constexpr (Coder::kEncodes) {
      for (u32 i = 0; i < 6; ++i) changes |= u32{item[i] != last[i]} << i;
      if (std::memcmp(item, item + 2, 4) != 0) changes |= kColoured;
    }
    changes = coder.Symbol(changes_, 128, changes);
    coder.NoteChange(changes != 0);
    // Gives how far the byte has moved.
    const auto code = [&](u32 i, int trend) {
      const int before = last[i];
      const u32 predicted = static_cast<u32>(std::clamp(before + trend, 0, 255));
      if (changes >> i & 1) last[i] = ByteAgainst(coder, bytes_[i], predicted, item[i]);
      return last[i] - before;
    };
    const int red[2] = {code(0, 0), code(1, 0)};
    for (u32 side = 0; side < 2; ++side) {
      if (changes & kColoured) {
        code(4 + side, (red[side] + code(2 + side, red[side])) / 2);
      } else {
        last[2 + side] = last[4 + side] = last[side];
      }
    }
  }

 private:
  static constexpr u32 kColoured = 64;
  SymbolModel changes_;
  std::array<SymbolModel, 6> bytes_;
};

class InfraredCoder {
 public:
  template <class Coder>
  void Code(Coder& coder, u8* last, const u8* item) {
    const u32 changes = coder.Symbol(changes_, 4, (item[0] != last[0]) + 2u * (item[1] != last[1]));
    coder.NoteChange(changes != 0);
    for (u32 i = 0; i < 2; ++i) {
      if (changes >> i & 1) last[i] = ByteAgainst(coder, bytes_[i], last[i], item[i]);
    }
  }

 private:
  SymbolModel changes_;
  std::array<SymbolModel, 2> bytes_;
};

class WaveformCoder {
 public:
  static constexpr std::size_t kBytes = 29;

  template <class Coder>
  void Code(Coder& coder, u8* last, const u8* item) {
    coder.NoteChange(std::memcmp(last, item, kBytes) != 0);
    last[0] = static_cast<u8>(coder.Symbol(index_, 256, item[0]));
    Store(last + 1,
          CodeOffset(coder, Load<u64>(last + 1), Load<u32>(last + 9), Load<u64>(item + 1)));
    const auto code = [&](auto& numbers, std::size_t at, u32 context) {
      Store(last + at, numbers.Code(coder, Load<u32>(last + at), Load<u32>(item + at), context));
    };
    code(size_, 9, 0);
    code(location_, 13, 0);
    for (u32 axis = 0; axis < 3; ++axis) code(direction_, 17 + 4 * axis, axis);
  }

 private:
  template <class Coder>
  u64 CodeOffset(Coder& coder, u64 last, u32 last_size, u64 offset) {
    const u64 change = offset - last;
    const u32 way = change == 0 ? 0 : !FitsInt32(change) ? 3 : change == last_size ? 1 : 2;
    way_ = coder.Symbol(ways_[way_], 4, way);
    if (way_ < 2) return last + way_ * u64{last_size};
    if (way_ == 2) {
      jump_ = jumps_.Code(coder, jump_, static_cast<u32>(change));
      return last + SignExtended(jump_);
    }
    const u64 low = RawBits(coder, 32, static_cast<u32>(offset));
    return u64{RawBits(coder, 32, static_cast<u32>(offset >> 32))} << 32 | low;
  }

  SymbolModel index_;
  std::array<SymbolModel, 4> ways_;
  IntegerCoder<32, 1> jumps_, size_, location_;
  IntegerCoder<32, 3> direction_;
  u32 way_ = 0, jump_ = 0;
};

}  // namespace thalweg::laz
