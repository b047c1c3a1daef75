#include "laz/chunk.h"

#include <stdexcept>

#include "laz/layered_points.h"
#include "laz/legacy_points.h"

namespace thalweg::laz {
namespace {

// The layers that a chunk of this shape stores.
std::vector<std::size_t> LayersOf(const Shape& shape) {
  std::vector<std::size_t> layers;
  for (std::size_t layer = 0; layer <= kTimeLayer; ++layer) layers.push_back(layer);
  if (shape.colour_at) layers.push_back(kColourLayer);
  if (shape.infrared_at) layers.push_back(kInfraredLayer);
  if (shape.waveform_at) layers.push_back(kWaveformLayer);
  for (std::size_t i = 0; i < shape.length - shape.extra_at; ++i)
    layers.push_back(kExtraLayers + i);
  return layers;
}

std::size_t CoderCount(const Shape& shape) { return kExtraLayers + shape.length - shape.extra_at; }

void Append(Bytes& bytes, const Bytes& more) {
  bytes.insert(bytes.end(), more.begin(), more.end());
}

void AppendWord(Bytes& bytes, std::size_t value) {
  bytes.resize(bytes.size() + 4);
  Store(bytes.data() + bytes.size() - 4, static_cast<u32>(value));
}

void EncodeLegacy(const Shape& shape, const u8* records, std::size_t points, Bytes& chunk) {
  const auto models = std::make_unique<LegacyPoints>(shape, records);
  Encoder encoder;
  for (std::size_t i = 1; i < points; ++i) models->Code(encoder, records + i * shape.length);
  Append(chunk, encoder.Finish());
}

void EncodeLayered(const Shape& shape, const u8* records, std::size_t points, Bytes& chunk) {
  LayeredPoints models(shape, records);
  std::vector<Encoder> encoders(CoderCount(shape));
  for (std::size_t i = 1; i < points; ++i) models.Code(encoders.data(), records + i * shape.length);
  AppendWord(chunk, points);
  Bytes streams;
  for (const std::size_t layer : LayersOf(shape)) {
    const std::size_t before = streams.size();
    if (layer <= kZLayer || encoders[layer].HasChanged()) Append(streams, encoders[layer].Finish());
    AppendWord(chunk, streams.size() - before);
  }
  Append(chunk, streams);
}

Decoded DecodeLegacy(const Shape& shape, const u8* packed, std::size_t size, u8* records,
                     std::size_t points) {
  const auto models = std::make_unique<LegacyPoints>(shape, packed);
  Decoder decoder(packed + shape.length, size - shape.length);
  for (std::size_t i = 1; i < points; ++i) {
    const u8* record = models->Code(decoder, packed);
    if (decoder.HasFailed()) return {i, size};
    std::memcpy(records + i * shape.length, record, shape.length);
  }
  return {points, size - decoder.BytesLeft()};
}

Decoded DecodeLayered(const Shape& shape, const u8* packed, std::size_t size, u32 skipped_layers,
                      u8* records, std::size_t points) {
  const std::vector<std::size_t> layers = LayersOf(shape);
  std::size_t at = shape.length + 4 + 4 * layers.size();
  if (at > size) return {1, size};
  std::vector<Decoder> decoders(CoderCount(shape));
  std::vector<const Decoder*> used;
  for (std::size_t i = 0; i < layers.size(); ++i) {
    const std::size_t length = Load<u32>(packed + shape.length + 4 + 4 * i), layer = layers[i];
    if (length > size - at) return {1, size};
    const bool skipped = skipped_layers >> std::min<std::size_t>(layer, kExtraLayers) & 1;
    if (layer == kPlanLayer || (length > 0 && !skipped)) {
      used.push_back(&(decoders[layer] = Decoder(packed + at, length)));
    }
    at += length;
  }

  LayeredPoints models(shape, packed);
  for (std::size_t i = 1; i < points; ++i) {
    std::memcpy(records + i * shape.length, models.Code(decoders.data(), packed), shape.length);
    if (decoders[kPlanLayer].HasFailed()) return {1, size};
  }
  for (const Decoder* decoder : used) {
    if (decoder->HasFailed()) return {1, size};
    at -= decoder->BytesLeft();
  }
  return {points, at};
}

}  // namespace

Shape::Shape(std::size_t format, std::size_t record_length)
    : layered(format >= 6), length(record_length), extra_at(layered ? ChannelCore::kBytes : 20) {
  const auto place = [&](std::size_t& at, std::size_t bytes, u32 formats) {
    if (format > 10 || !(formats >> format & 1)) return;
    at = extra_at;
    extra_at += bytes;
  };
  // Format f is bit f.
  place(time_at, 8, 0b000'0011'1010);
  place(colour_at, 6, 0b101'1010'1100);
  place(infrared_at, 2, 0b101'0000'0000);
  place(waveform_at, WaveformCoder::kBytes, 0b110'0011'0000);
  if (format > 10 || length < extra_at || length > 0xFFFF) {
    throw std::invalid_argument("no LAS point format has such records");
  }
}

Bytes EncodeChunk(const Shape& shape, const u8* records, std::size_t points) {
  Bytes chunk(records, records + shape.length);
  (shape.layered ? EncodeLayered : EncodeLegacy)(shape, records, points, chunk);
  return chunk;
}

Decoded DecodeChunk(const Shape& shape, const u8* packed, std::size_t size, u32 skipped_layers,
                    u8* records, std::size_t points) {
  if (points == 0 || size < shape.length) return {0, 0};
  std::memcpy(records, packed, shape.length);
  return shape.layered ? DecodeLayered(shape, packed, size, skipped_layers, records, points)
                       : DecodeLegacy(shape, packed, size, records, points);
}

Bytes EncodeTable(const u32* chunk_bytes, std::size_t chunks) {
  Encoder encoder;
  IntegerCoder<32, 2> numbers;
  u32 before = 0;
  for (std::size_t i = 0; i < chunks; ++i)
    before = numbers.Code(encoder, before, chunk_bytes[i], 1);
  return encoder.Finish();
}

bool DecodeTable(const u8* packed, std::size_t size, u32* chunk_bytes, u32* chunk_points,
                 std::size_t chunks) {
  Decoder decoder(packed, size);
  IntegerCoder<32, 2> numbers;
  u32 points = 0, bytes = 0;
  for (std::size_t i = 0; i < chunks && !decoder.HasFailed(); ++i) {
    if (chunk_points) chunk_points[i] = points = numbers.Code(decoder, points, 0, 0);
    chunk_bytes[i] = bytes = numbers.Code(decoder, bytes, 0, 1);
  }
  return !decoder.HasFailed();
}

}  // namespace thalweg::laz
