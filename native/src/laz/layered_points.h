// Points of formats 6 to 10, in which each attribute is a stream of its own, and each of the four
// scanner channels has its own models.
#pragma once

#include "laz/chunk.h"
#include "laz/items.h"

namespace thalweg::laz {

// The 30 bytes that all of these formats start with, for one channel.
class ChannelCore {
 public:
  static constexpr std::size_t kBytes = 30;
  enum Place {
    kIntensity = 12,
    kReturns = 14,
    kFlags,
    kClass,
    kUserData,
    kAngle,
    kSource = 20,
    kTime = 22
  };
  enum Change { kNewCount = 4, kNewAngle = 8, kNewTime = 16, kNewSource = 32, kNewChannel = 64 };

  static u32 ChannelOf(const u8* record) { return record[kFlags] >> 4 & 3; }

  explicit ChannelCore(const u8* first) : time_(Load<u64>(first + kTime)) {
    std::memcpy(last_, first, kBytes);
    position_.RememberHeight(Load<u32>(first + 8));
    intensities_.fill(Load<u16>(first + kIntensity));
  }

  const u8* last() const { return last_; }

  // How a record differs from this channel's last.
  u32 ChangesTo(const u8* record) const {
    const auto flag = [&](Change change, Place at, std::size_t bytes) {
      return std::memcmp(record + at, last_ + at, bytes) != 0 ? static_cast<u32>(change) : 0;
    };
    const u32 rise = static_cast<u32>(record[kReturns] - last_[kReturns]) & 15;
    return flag(kNewSource, kSource, 2) | flag(kNewTime, kTime, 8) | flag(kNewAngle, kAngle, 2) |
           u32{record[kReturns] >> 4 != last_[kReturns] >> 4} * kNewCount |
           (rise <= 1    ? rise
            : rise == 15 ? 2
                         : 3);
  }

  // These two are coded in the channel of the point before.
  template <class Coder>
  THALWEG_INLINE u32 CodeChanges(Coder& coder, u32 changes) {
    const u32 r = last_[kReturns] & 15, n = last_[kReturns] >> 4;
    return coder.Symbol(changes_[(r == 1) + 2u * (r >= n) + 4 * timed_], 128, changes);
  }

  template <class Coder>
  u32 CodeChannel(Coder& coder, u32 from, u32 to) {
    return (from + 1 + coder.Symbol(channel_, 3, (to - from - 1) & 3)) & 3;
  }

  template <class Coder>
  THALWEG_INLINE void Code(Coder* layers, u32 changes, u32 channel, const u8* record) {
    timed_ = (changes & kNewTime) != 0;
    CodeReturns(layers[kPlanLayer], changes, record[kReturns]);
    const u32 r = last_[kReturns] & 15, n = last_[kReturns] >> 4, order = 2u * (r == 1) + (r >= n);
    position_.CodePlan(layers[kPlanLayer], last_, record, 2 * KindOf(r, n) + timed_, n == 1);
    if (layers[kZLayer].IsPresent()) position_.CodeHeight(layers[kZLayer], last_, record, r, n);

    CodeByte(layers[kClassLayer], classes_[2 * (last_[kClass] & 31) + (order == 3)], kClass,
             record);
    CodeFlags(layers[kFlagsLayer], channel, record[kFlags]);
    if (Coder& coder = layers[kIntensityLayer]; coder.IsPresent()) {
      u16& remembered = intensities_[2 * order + timed_];
      remembered = CodeWord(coder, intensity_, remembered, kIntensity, record, order);
    }
    CodeByte(layers[kUserDataLayer], user_data_[last_[kUserData] / 4], kUserData, record);
    if (Coder& coder = layers[kAngleLayer]; changes & kNewAngle && coder.IsPresent()) {
      CodeWord(coder, angle_, Load<u16>(last_ + kAngle), kAngle, record, timed_);
    }
    if (Coder& coder = layers[kSourceLayer]; changes & kNewSource && coder.IsPresent()) {
      CodeWord(coder, source_, Load<u16>(last_ + kSource), kSource, record, 0);
    }
    if (Coder& coder = layers[kTimeLayer]; timed_ && coder.IsPresent()) {
      coder.NoteChange(true);
      Store(last_ + kTime, time_.Code(coder, Load<u64>(record + kTime)));
    }
  }

 private:
  static u32 KindOf(u32 r, u32 n) {
    static constexpr u64 kKinds[16] = {
        0x0123453445555555, 0x1013333333333333, 0x2124444444433333, 0x3345444444444444,
        0x4344544444444444, 0x5344454444444444, 0x3344445444444444, 0x4344444544444444,
        0x4344444454444444, 0x5344444445444444, 0x5344444444544444, 0x5334444444455444,
        0x5334444444455544, 0x5334444444445554, 0x5334444444444555, 0x5334444444444455};
    return static_cast<u32>(kKinds[n] >> (60 - 4 * r) & 15);
  }

  template <class Coder>
  THALWEG_INLINE void CodeReturns(Coder& coder, u32 changes, u32 returns) {
    u32 r = last_[kReturns] & 15, n = last_[kReturns] >> 4;
    if (changes & kNewCount) n = coder.Symbol(counts_[n], 16, returns >> 4);
    if ((changes & 3) != 3) {
      r += (changes & 1) + 15 * (changes >> 1 & 1);
    } else if (timed_) {
      r = coder.Symbol(numbers_[r], 16, returns & 15);
    } else {
      r += 2 + coder.Symbol(leaps_, 13, (returns - r - 2) & 15);
    }
    last_[kReturns] = static_cast<u8>(n << 4 | (r & 15));
  }

  template <class Coder>
  THALWEG_INLINE void CodeFlags(Coder& coder, u32 channel, u32 given) {
    const auto without_channel = [](u32 byte) { return (byte >> 6) << 4 | (byte & 15); };
    u32 flags = without_channel(last_[kFlags]);
    if (coder.IsPresent()) {
      coder.NoteChange(without_channel(given) != flags);
      flags = coder.Symbol(flags_[flags], 64, without_channel(given));
    }
    last_[kFlags] = static_cast<u8>((flags >> 4) << 6 | channel << 4 | (flags & 15));
  }

  template <class Coder>
  THALWEG_INLINE void CodeByte(Coder& coder, SymbolModel& model, Place at, const u8* record) {
    if (!coder.IsPresent()) return;
    coder.NoteChange(record[at] != last_[at]);
    last_[at] = static_cast<u8>(coder.Symbol(model, 256, record[at]));
  }

  template <class Coder, class Numbers>
  THALWEG_INLINE u16 CodeWord(Coder& coder, Numbers& numbers, u16 predicted, Place at,
                              const u8* record, u32 context) {
    coder.NoteChange(Load<u16>(record + at) != Load<u16>(last_ + at));
    const u16 value =
        static_cast<u16>(numbers.Code(coder, predicted, Load<u16>(record + at), context));
    Store(last_ + at, value);
    return value;
  }

  u8 last_[kBytes];
  // Whether the last point's time differed from the one before it.
  u32 timed_ = 0;
  std::array<u16, 8> intensities_;
  std::array<SymbolModel, 8> changes_;
  SymbolModel channel_, leaps_;
  std::array<SymbolModel, 16> counts_, numbers_;
  std::array<SymbolModel, 64> classes_, flags_, user_data_;
  IntegerCoder<16, 4> intensity_;
  IntegerCoder<16, 2> angle_;
  IntegerCoder<16, 1> source_;
  PositionCoder position_;
  TimeCoder<false> time_;
};

class LayeredPoints {
 public:
  LayeredPoints(const Shape& shape, const u8* first)
      : shape_(shape), channel_(ChannelCore::ChannelOf(first)), slot_(channel_) {
    cores_[channel_] = std::make_unique<ChannelCore>(first);
    slots_[slot_] = std::make_unique<Slot>(shape, first);
  }

  // `layers` has a coder for each `Layer`, and then one for each further extra byte. Gives the
  // record that they hold. A decoder does not look at `record`.
  template <class Coder>
  const u8* Code(Coder* layers, const u8* record) {
    const bool switched = CodeCore(layers, record);
    u8* const last = EnterSlot(switched || shape_.plain_channels ? channel_ : 0);
    Slot& slot = *slots_[slot_];
    const auto code = [&](auto& item, Layer layer, std::size_t at) {
      if (at && layers[layer].IsPresent()) item.Code(layers[layer], last + at, record + at);
    };
    code(slot.colour, kColourLayer, shape_.colour_at);
    code(slot.infrared, kInfraredLayer, shape_.infrared_at);
    code(slot.waveform, kWaveformLayer, shape_.waveform_at);
    for (std::size_t i = 0, at = shape_.extra_at; at < shape_.length; ++i, ++at) {
      Coder& coder = layers[kExtraLayers + i];
      if (!coder.IsPresent()) continue;
      coder.NoteChange(record[at] != last[at]);
      last[at] = ByteAgainst(coder, slot.extra[i], last[at], record[at]);
    }
    std::memcpy(last, cores_[channel_]->last(), ChannelCore::kBytes);
    return last;
  }

 private:
  // The models of the items after the core.
  struct Slot {
    Slot(const Shape& shape, const u8* first)
        : last(first, first + shape.length), extra(shape.length - shape.extra_at) {}
    std::vector<u8> last;
    ColourCoder colour;
    InfraredCoder infrared;
    WaveformCoder waveform;
    std::vector<SymbolModel> extra;
  };

  // Gives whether the channel has changed.
  template <class Coder>
  THALWEG_INLINE bool CodeCore(Coder* layers, const u8* record) {
    ChannelCore& before = *cores_[channel_];
    const u32 wanted = ChannelCore::ChannelOf(record);
    u32 changes = 0;
    if constexpr (Coder::kEncodes) {
      changes = (cores_[wanted] ? *cores_[wanted] : before).ChangesTo(record);
      if (wanted != channel_) changes |= ChannelCore::kNewChannel;
    }
    changes = before.CodeChanges(layers[kPlanLayer], changes);
    const bool switched = (changes & ChannelCore::kNewChannel) != 0;
    if (switched) {
      channel_ = before.CodeChannel(layers[kPlanLayer], channel_, wanted);
      if (!cores_[channel_]) cores_[channel_] = std::make_unique<ChannelCore>(before.last());
    }
    cores_[channel_]->Code(layers, changes, channel_, record);
    return switched;
  }

  // Gives the record to predict from. In version 3 of the items, a point that comes back to a slot
  // takes its models, but the last record of the slot that it came from. Files depend on that.
  u8* EnterSlot(u32 next) {
    u8* const before = slots_[slot_]->last.data();
    slot_ = next;
    if (slots_[next] && !shape_.plain_channels) return before;
    if (!slots_[next]) slots_[next] = std::make_unique<Slot>(shape_, before);
    return slots_[next]->last.data();
  }

  const Shape shape_;
  u32 channel_, slot_;
  std::array<std::unique_ptr<ChannelCore>, 4> cores_;
  std::array<std::unique_ptr<Slot>, 4> slots_;
};

}  // namespace thalweg::laz
