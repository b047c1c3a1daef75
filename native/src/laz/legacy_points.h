// Points of formats 0 to 5, whose items all share one stream.
#pragma once

#include "laz/chunk.h"
#include "laz/items.h"

namespace thalweg::laz {

class LegacyPoints {
 public:
  LegacyPoints(const Shape& shape, const u8* first)
      : shape_(shape),
        last_(first, first + shape.length),
        time_(shape.time_at ? Load<u64>(first + shape.time_at) : 0),
        extra_(shape.length - shape.extra_at) {}

  // Gives the record that the stream holds. A decoder does not look at `record`.
  template <class Coder>
  THALWEG_INLINE const u8* Code(Coder& coder, const u8* record) {
    u8* const last = last_.data();
    CodeCore(coder, last, record);
    if (const auto at = shape_.time_at) Store(last + at, time_.Code(coder, Load<u64>(record + at)));
    if (const auto at = shape_.colour_at) colour_.Code(coder, last + at, record + at);
    if (const auto at = shape_.waveform_at) waveform_.Code(coder, last + at, record + at);
    for (std::size_t at = shape_.extra_at; at < shape_.length; ++at) {
      last[at] = ByteAgainst(coder, extra_[at - shape_.extra_at], last[at], record[at]);
    }
    return last;
  }

 private:
  enum Place { kIntensity = 12, kReturns = 14, kClass, kAngle, kUserData, kSource };

  // Points of one kind share their predictions. It depends on the return's number and count.
  static u32 KindOf(u8 returns) {
    static constexpr u32 kKinds[8] = {0xFEDCBA98, 0xE0136AA9, 0xD1247BBA, 0xC3458CCB,
                                      0xB6789DDC, 0xAABCDEED, 0x9ABCDEFE, 0x89ABCDEF};
    return kKinds[returns >> 3 & 7] >> (28 - 4 * (returns & 7)) & 15;
  }

  template <class Coder>
  THALWEG_INLINE static void CodeByte(Coder& coder, std::array<SymbolModel, 256>& models, u8& last,
                                      u8 value) {
    last = static_cast<u8>(coder.Symbol(models[last], 256, value));
  }

  template <class Coder>
  THALWEG_INLINE void CodeCore(Coder& coder, u8* last, const u8* record) {
    const u16 intensity = Load<u16>(record + kIntensity), source = Load<u16>(record + kSource);
    const auto differs = [&](Place at) { return u32{record[at] != last[at]}; };
    const u32 changes = coder.Symbol(
        changes_, 64,
        differs(kReturns) << 5 | u32{intensity != intensities_[KindOf(record[kReturns])]} << 4 |
            differs(kClass) << 3 | differs(kAngle) << 2 | differs(kUserData) << 1 |
            u32{source != Load<u16>(last + kSource)});

    if (changes & 32) CodeByte(coder, returns_, last[kReturns], record[kReturns]);
    const u32 kind = KindOf(last[kReturns]), r = last[kReturns] & 7, n = last[kReturns] >> 3 & 7;
    u16& remembered = intensities_[kind];
    if (changes & 16) {
      remembered =
          static_cast<u16>(intensity_.Code(coder, remembered, intensity, std::min(kind, 3u)));
    }
    Store(last + kIntensity, remembered);
    if (changes & 8) CodeByte(coder, classes_, last[kClass], record[kClass]);
    if (changes & 4) {
      SymbolModel& model = angles_[last[kReturns] >> 6 & 1];
      last[kAngle] = ByteAgainst(coder, model, last[kAngle], record[kAngle]);
    }
    if (changes & 2) CodeByte(coder, user_data_, last[kUserData], record[kUserData]);
    if (changes & 1) {
      Store(last + kSource,
            static_cast<u16>(source_.Code(coder, Load<u16>(last + kSource), source)));
    }
    position_.CodePlan(coder, last, record, kind, n == 1);
    position_.CodeHeight(coder, last, record, r, n);
  }

  const Shape shape_;
  std::vector<u8> last_;
  std::array<u16, 16> intensities_{};
  SymbolModel changes_;
  std::array<SymbolModel, 256> returns_, classes_, user_data_;
  std::array<SymbolModel, 2> angles_;
  IntegerCoder<16, 4> intensity_;
  IntegerCoder<16, 1> source_;
  PositionCoder position_;
  TimeCoder<true> time_;
  ColourCoder colour_;
  WaveformCoder waveform_;
  std::vector<SymbolModel> extra_;
};

}  // namespace thalweg::laz
