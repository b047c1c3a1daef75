// Packs and unpacks the chunks of a LAZ file, and their table. Nothing here knows of Node, so a
// test can build it alone, under a sanitizer.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace thalweg::laz {

// Where the items of a record start. One that the format lacks is at 0.
struct Shape {
  // Throws `std::invalid_argument` for an unknown format, or a length too short for it.
  Shape(std::size_t format, std::size_t record_length);

  bool layered;
  std::size_t length, extra_at;
  std::size_t time_at = 0, colour_at = 0, infrared_at = 0, waveform_at = 0;
  // The items are of version 4, in which each follows the scanner channel plainly.
  bool plain_channels = false;
};

// The streams of formats 6 to 10, in the order of the file. Each extra byte has one.
enum Layer {
  kPlanLayer,
  kZLayer,
  kClassLayer,
  kFlagsLayer,
  kIntensityLayer,
  kAngleLayer,
  kUserDataLayer,
  kSourceLayer,
  kTimeLayer,
  kColourLayer,
  kInfraredLayer,
  kWaveformLayer,
  kExtraLayers
};

using Bytes = std::vector<std::uint8_t>;

// `points` must be above 0.
Bytes EncodeChunk(const Shape& shape, const std::uint8_t* records, std::size_t points);

struct Decoded {
  // Fewer than were asked for if the bytes ran out or make no sense.
  std::size_t points, bytes;
};

// `records` has room for `points`. A layer whose bit is set in `skipped_layers` keeps the values of
// the first point.
Decoded DecodeChunk(const Shape& shape, const std::uint8_t* packed, std::size_t size,
                    std::uint32_t skipped_layers, std::uint8_t* records, std::size_t points);

Bytes EncodeTable(const std::uint32_t* chunk_bytes, std::size_t chunks);

// `chunk_points` is null unless the chunks vary in size. Gives false if the bytes run out.
bool DecodeTable(const std::uint8_t* packed, std::size_t size, std::uint32_t* chunk_bytes,
                 std::uint32_t* chunk_points, std::size_t chunks);

}  // namespace thalweg::laz
